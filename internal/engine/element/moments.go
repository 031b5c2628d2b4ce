package element

import "gonum.org/v1/gonum/spatial/r3"

// AddTurningMoments adds to a state's tangent the symmetric part of the stiffness that end moments give as a structure
// sways. Periods need it. The iterations do without, since the symmetric part alone can be singular where the whole is not.
func (s *Set) AddTurningMoments(to *State) {
	for _, p := range s.endMoments {
		to.Stiffness[p.term] = p.share * to.Force[p.axial] / 2
	}
	for _, c := range s.corotational[spaceChord] {
		x, y, z, length := c.line(to.Gauge, false)
		f := to.Force[c.gauge:]
		turnMoments((*[SpaceChordSize]float64)(to.Stiffness[c.term:]), r3.Unit(r3.Vec{X: x, Y: y, Z: z}), length, vec([3]float64(f[3:])), vec([3]float64(f[6:])))
	}
}

// turnMoments adds the stiffness that lets a bent beam buckle sideways. The end moments m turn with the frame, whose spin is
// ω = n × d/L + φ·n for a shift d and a mean twist φ. That does the work Σ (ω × m)·w − φ·(Σ m)·d/L on the ends' spins w. The
// part that is not symmetric cancels at a node where the moments of such beams balance each other.
func turnMoments(k *[SpaceChordSize]float64, n r3.Vec, length float64, atI, atJ r3.Vec) {
	for j := range 9 {
		unit := triad{{X: 1}, {Y: 1}, {Z: 1}}[j%3]
		spin, twisting := r3.Scale(r3.Dot(n, unit)/2, n), r3.Vec{}
		if j < 3 {
			spin, twisting = r3.Scale(1/length, r3.Cross(n, unit)), r3.Scale(-r3.Dot(r3.Add(atI, atJ), unit)/(2*length), n)
		}
		onI, onJ := r3.Add(r3.Cross(spin, atI), twisting), r3.Add(r3.Cross(spin, atJ), twisting)
		for row, change := range [6]float64{onI.X, onI.Y, onI.Z, onJ.X, onJ.Y, onJ.Z} {
			if i := 3 + row; i == j {
				k[triangle(j, j)] += change
			} else {
				k[triangle(min(i, j), max(i, j))] += change / 2
			}
		}
	}
}
