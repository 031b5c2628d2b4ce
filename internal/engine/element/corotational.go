package element

import (
	"math"

	"github.com/larzeh/larzeh/internal/engine/sparse"
)

// The kinds of corotational element. Their gauges, all in the undeformed local axes, are the shift of J from I, then
// for a beam the rotations of I and of J.
const (
	trussChord = iota
	planeChord
	spaceChord
	chordKinds
)

// chord joins a corotational element's gauges to its basic slots.
type chord struct {
	gauge, term      int
	basic, basicTerm int
	state            int // of a 3D beam, among the laws' states
	length           float64
}

func (c *compiler) addChord(p *Part, basicTerm int) {
	f := &p.frame
	state := c.lawStates
	kind, rows := trussChord, []sparse.Vector{f.shift(0), f.shift(1), f.shift(2)}[:c.dimensions()]
	if p.isBeam && c.plane {
		kind, rows = planeChord, append(rows, f.turn(0, 2), f.turn(1, 2))
	} else if p.isBeam {
		kind, rows = spaceChord, append(rows, f.turn(0, 0), f.turn(0, 1), f.turn(0, 2), f.turn(1, 0), f.turn(1, 1), f.turn(1, 2))
		c.addLawState(spaceStateSize)
	}
	gauge := c.addGauges(rows...).First
	c.corotational[kind] = append(c.corotational[kind], chord{gauge, c.addBlock(gauge, len(rows), len(rows)), p.basic.First, basicTerm, state, f.length})
}

// line returns the present chord in the undeformed axes, and its length.
func (c *chord) line(gauge []float64, plane bool) (x, y, z, length float64) {
	x, y = c.length+gauge[c.gauge], gauge[c.gauge+1]
	if !plane {
		z = gauge[c.gauge+2]
	}
	return x, y, z, math.Sqrt(x*x + y*y + z*z)
}

// stretch is the change of length, written so that no digits cancel.
func (c *chord) stretch(gauge []float64, y, z, length float64) float64 {
	along := gauge[c.gauge]
	return (along*(2*c.length+along) + y*y + z*z) / (length + c.length)
}

// deform derives the basic deformations of the corotational elements.
func (s *Set) deform(to *State, m *Memory) {
	g := to.Gauge
	for i := range s.corotational[trussChord] {
		c := &s.corotational[trussChord][i]
		x, y, z, length := c.line(g, s.plane)
		g[c.basic] = c.stretch(g, y, z, length)
		rate := x*to.Rate[c.gauge] + y*to.Rate[c.gauge+1]
		if !s.plane {
			rate += z * to.Rate[c.gauge+2]
		}
		to.Rate[c.basic] = rate / length
	}
	for i := range s.corotational[planeChord] {
		c := &s.corotational[planeChord][i]
		x, y, _, length := c.line(g, true)
		angle := math.Atan2(y, x)
		if ahead := g[c.gauge+2] - angle; math.Abs(ahead) > math.Pi {
			angle += 2 * math.Pi * math.Round(ahead/(2*math.Pi))
		}
		g[c.basic], g[c.basic+1], g[c.basic+2] = c.stretch(g, y, 0, length), g[c.gauge+2]-angle, g[c.gauge+3]-angle
	}
	for i := range s.corotational[spaceChord] {
		s.corotational[spaceChord][i].deformSpace(to, m, &m.rates[i])
	}
}

// transform adds the effects of geometry to the forces and the tangent.
func (s *Set) transform(to *State, m *Memory) {
	for i := range s.leaning {
		p := &s.leaning[i]
		k := to.Force[p.axial] * p.perLength
		to.Force[p.slot], to.Stiffness[p.term] = k*to.Gauge[p.slot], k
	}
	for _, p := range s.endMoments {
		to.Force[p.slot] = p.share * to.Force[p.axial] * to.Gauge[p.shift]
	}
	for i := range s.corotational[trussChord] {
		s.corotational[trussChord][i].transformTruss(to, s.plane)
	}
	for i := range s.corotational[planeChord] {
		s.corotational[planeChord][i].transformPlane(to)
	}
	for i := range s.corotational[spaceChord] {
		s.corotational[spaceChord][i].transformSpace(to, &m.rates[i])
	}
}

// transformTruss gives the force N·n and the tangent k·n·nᵀ + (N/L)·(I − n·nᵀ), with n along the chord.
func (c *chord) transformTruss(to *State, plane bool) {
	x, y, z, length := c.line(to.Gauge, plane)
	inverse := 1 / length
	x, y, z = x*inverse, y*inverse, z*inverse
	force, viscous := to.Force[c.basic], to.Viscous[c.basicTerm]
	sideways := force * inverse
	along := to.Stiffness[c.basicTerm] - sideways
	f, k, v := to.Force[c.gauge:], to.Stiffness[c.term:], to.Viscous[c.term:]
	f[0], f[1] = force*x, force*y
	k[0], k[1], k[2] = along*x*x+sideways, along*x*y, along*y*y+sideways
	v[0], v[1], v[2] = viscous*x*x, viscous*x*y, viscous*y*y
	if !plane {
		f[2] = force * z
		k[3], k[4], k[5] = along*x*z, along*y*z, along*z*z+sideways
		v[3], v[4], v[5] = viscous*x*z, viscous*y*z, viscous*z*z
	}
}

// transformPlane follows Crisfield (1991, section 7.2): it works along and across the chord, then turns to the gauges.
func (c *chord) transformPlane(to *State) {
	x, y, _, length := c.line(to.Gauge, true)
	inverse := 1 / length
	cos, sin := x*inverse, y*inverse
	q, b := (*[3]float64)(to.Force[c.basic:]), (*[6]float64)(to.Stiffness[c.basicTerm:])
	shear := -(q[1] + q[2]) * inverse
	f, k := (*[4]float64)(to.Force[c.gauge:]), (*[10]float64)(to.Stiffness[c.term:])
	f[0], f[1], f[2], f[3] = cos*q[0]-sin*shear, sin*q[0]+cos*shear, q[1], q[2]

	acrossI, acrossJ := -(b[2]+b[4])*inverse, -(b[4]+b[5])*inverse
	mixed, across := -(b[1]+b[3]+shear)*inverse, (q[0]-acrossI-acrossJ)*inverse
	k[0] = cos*cos*b[0] - 2*cos*sin*mixed + sin*sin*across
	k[1] = cos*sin*(b[0]-across) + (cos*cos-sin*sin)*mixed
	k[2] = sin*sin*b[0] + 2*cos*sin*mixed + cos*cos*across
	k[3], k[4], k[5] = cos*b[1]-sin*acrossI, sin*b[1]+cos*acrossI, b[2]
	k[6], k[7], k[8], k[9] = cos*b[3]-sin*acrossJ, sin*b[3]+cos*acrossJ, b[4], b[5]
}
