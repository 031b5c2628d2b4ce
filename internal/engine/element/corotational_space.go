package element

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

// Rotations in space do not add. Each step's change of a node's three rotations is a spin about the fixed axes, which
// is compounded with the attitude that the node had. So an end remembers its gauges, and then its attitude as a unit
// quaternion less 1, which is zero at the start.
const (
	endStateSize   = 7
	spaceStateSize = 2 * endStateSize
)

// triad is three unit axes.
type triad [3]r3.Vec

// turnEnd returns the axes of an end whose rotation gauges have reached the given values, and notes them in trial.
func turnEnd(gauges, committed, trial []float64) triad {
	spin := r3.Sub(vec([3]float64(gauges)), vec([3]float64(committed)))
	q := quat.Mul(quat.Exp(quat.Number{Imag: spin.X / 2, Jmag: spin.Y / 2, Kmag: spin.Z / 2}),
		quat.Number{Real: 1 + committed[3], Imag: committed[4], Jmag: committed[5], Kmag: committed[6]})
	w, x, y, z := q.Real, q.Imag, q.Jmag, q.Kmag
	*(*[endStateSize]float64)(trial) = [endStateSize]float64{gauges[0], gauges[1], gauges[2], w - 1, x, y, z}
	two := 2 / (w*w + x*x + y*y + z*z)
	return triad{
		{X: 1 - two*(y*y+z*z), Y: two * (x*y + w*z), Z: two * (x*z - w*y)},
		{X: two * (x*y - w*z), Y: 1 - two*(x*x+z*z), Z: two * (y*z + w*x)},
		{X: two * (x*z + w*y), Y: two * (y*z - w*x), Z: 1 - two*(x*x+y*y)},
	}
}

// rotationTo returns the rotation vector that takes t to other, in t's axes.
func (t *triad) rotationTo(other *triad) r3.Vec {
	skew := func(i, j int) float64 { return (r3.Dot(t[i], other[j]) - r3.Dot(t[j], other[i])) / 2 }
	v := r3.Vec{X: skew(2, 1), Y: skew(0, 2), Z: skew(1, 0)}
	sin, cos := r3.Norm(v), (r3.Dot(t[0], other[0])+r3.Dot(t[1], other[1])+r3.Dot(t[2], other[2])-1)/2
	if sin < 1e-8 {
		return v
	}
	return r3.Scale(math.Atan2(sin, cos)/sin, v)
}

// outward turns a vector in t's axes into one in the axes that t is given in.
func (t *triad) outward(v r3.Vec) r3.Vec {
	return r3.Add(r3.Scale(v.X, t[0]), r3.Add(r3.Scale(v.Y, t[1]), r3.Scale(v.Z, t[2])))
}

// rateOfTurn returns how one component of a rotation vector θ grows with a spin: the row e of I − θ̃/2 + c·θ̃², where
// c = (1 − (θ/2)·cot(θ/2))/θ². Its series is good to 1e-6 up to one radian.
func rateOfTurn(theta, e r3.Vec) r3.Vec {
	side, square := r3.Cross(theta, e), r3.Norm2(theta)
	return r3.Add(e, r3.Add(r3.Scale(0.5, side), r3.Scale(1.0/12+square*(1.0/720+square/30240), r3.Cross(theta, side))))
}

// spaceRates is the change of each basic deformation of a 3D corotational beam with its gauges.
type spaceRates [6][9]float64

// deformSpace measures a 3D beam in a frame that follows it (Battini and Pacoste 2002). Its x is the chord, and its y
// leans to the mean of the ends' y. The rates are exact, so the end forces do the same work as the basic ones.
func (c *chord) deformSpace(to *State, m *Memory, b *spaceRates) {
	g := to.Gauge
	x, y, z, length := c.line(g, false)
	var own triad
	var ends [2]triad
	for end := range ends {
		state := c.state + end*endStateSize
		ends[end] = turnEnd(g[c.gauge+3+3*end:], m.committed[state:], m.trial[state:])
	}
	lean := r3.Add(ends[0][1], ends[1][1])
	own[0] = r3.Scale(1/length, r3.Vec{X: x, Y: y, Z: z})
	own[2] = r3.Unit(r3.Cross(own[0], lean))
	own[1] = r3.Cross(own[2], own[0])
	turns := [2]r3.Vec{own.rotationTo(&ends[0]), own.rotationTo(&ends[1])}
	i, j := turns[0], turns[1]
	*(*[6]float64)(g[c.basic:]) = [6]float64{c.stretch(g, y, z, length), i.Z, j.Z, i.Y, j.Y, j.X - i.X}

	*b = spaceRates{{own[0].X, own[0].Y, own[0].Z}}
	add := func(row, first int, scale float64, v r3.Vec) {
		b[row][first] += scale * v.X
		b[row][first+1] += scale * v.Y
		b[row][first+2] += scale * v.Z
	}
	// The frame spins about its y and z with the shift of J, and about its x so that z stays square to lean.
	leanX, leanY := r3.Dot(lean, own[0]), r3.Dot(lean, own[1])
	rolls := [2]r3.Vec{r3.Cross(ends[0][1], own[2]), r3.Cross(ends[1][1], own[2])}
	for end, theta := range turns {
		sign := float64(2*end - 1)
		for axis, row := range [3]int{5, 3 + end, 1 + end} {
			rate := rateOfTurn(theta, triad{{X: sign}, {Y: 1}, {Z: 1}}[axis])
			add(row, 0, 1/length, own.outward(r3.Vec{Y: -rate.Z, Z: rate.Y + rate.X*leanX/leanY}))
			add(row, 3+3*end, 1, own.outward(rate))
			add(row, 3, -rate.X/leanY, rolls[0])
			add(row, 6, -rate.X/leanY, rolls[1])
		}
	}
}

// transformSpace gives end forces that are in exact equilibrium on the deformed chord. The tangent has the turning of
// the axial force and the shears. That of the moments is left to AddTurningMoments.
func (c *chord) transformSpace(to *State, b *spaceRates) {
	_, _, _, length := c.line(to.Gauge, false)
	q, f, k := to.Force[c.basic:][:6], to.Force[c.gauge:][:9], (*[SpaceChordSize]float64)(to.Stiffness[c.term:])
	for j := range 9 {
		f[j] = b[0][j]*q[0] + b[1][j]*q[1] + b[2][j]*q[2] + b[3][j]*q[3] + b[4][j]*q[4] + b[5][j]*q[5]
	}
	b.turn(k, (*[16]float64)(to.Stiffness[c.basicTerm:]))
	n := b[0][:3]
	for j := range 3 {
		for i := 0; i <= j; i++ {
			shearI, shearJ := f[i]-q[0]*n[i], f[j]-q[0]*n[j]
			k[triangle(i, j)] -= (q[0]*n[i]*n[j] + n[i]*shearJ + shearI*n[j]) / length
		}
		k[triangle(j, j)] += q[0] / length
	}
}

// SpaceChordSize is the number of terms between the gauges of a 3D corotational beam.
const SpaceChordSize = 45

// turn takes a basic stiffness, in bending and then in torsion, to the gauges.
func (b *spaceRates) turn(k *[SpaceChordSize]float64, basic *[16]float64) {
	for j := range 9 {
		kb := [5]float64{b[0][j], b[1][j], b[2][j], b[3][j], b[4][j]}
		multiply5((*[15]float64)(basic[:]), &kb)
		for i := 0; i <= j; i++ {
			k[triangle(i, j)] = b[0][i]*kb[0] + b[1][i]*kb[1] + b[2][i]*kb[2] + b[3][i]*kb[3] + b[4][i]*kb[4] + b[5][i]*basic[15]*b[5][j]
		}
	}
}

// spaceChordOf returns the chord of an element, or nil if it is not a 3D corotational beam.
func (s *Set) spaceChordOf(element int) *chord {
	chords, terms := s.corotational[spaceChord], s.Parts[element].Terms
	i, found := slices.BinarySearchFunc(chords, terms.First, func(c chord, term int) int { return c.basicTerm - term })
	if !found || terms.len() == 0 {
		return nil
	}
	return &chords[i]
}

// SpaceChordTerms returns the first term between the gauges of an element, if it is a 3D corotational beam.
func (s *Set) SpaceChordTerms(element int) (first int, ok bool) {
	if c := s.spaceChordOf(element); c != nil {
		return c.term, true
	}
	return 0, false
}

// TurnedInitial returns those terms for the beam's initial stiffness, on its chord in a state. The state must be the
// committed one, or the one that was evaluated last.
func (s *Set) TurnedInitial(element int, at *State, m *Memory) (k [SpaceChordSize]float64) {
	var rates spaceRates
	c := s.spaceChordOf(element)
	c.deformSpace(at, m, &rates)
	rates.turn(&k, (*[16]float64)(s.Initial[c.basicTerm:]))
	return k
}
