package element

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

// spring is one law on one slot: force = area·stress(gauge·perLength).
type spring struct {
	law             material.Law
	coaster         material.Coaster // nil for a law that is not one
	slot, term      int
	state           Span // a coast, then the law's own
	perLength, area float64
}

// linearModulus returns the stiffness of a law that is a plain linear spring.
func linearModulus(law material.Law) (float64, bool) {
	m, ok := law.(material.Elastic)
	return m.E, ok && m == material.Linear(m.E)
}

func (c *compiler) addLawState(size int) Span {
	c.lawStates += size
	return Span{c.lawStates - size, c.lawStates}
}

// addLaw puts a law on a slot, and returns its term.
func (c *compiler) addLaw(law material.Law, slot int, length, area float64) int {
	term := c.addBlock(slot, 1, 1)
	if modulus, ok := linearModulus(law); ok {
		c.setConstant(term, modulus*area/length)
		return term
	}
	c.Initial[term] = law.InitialTangent() * area / length
	coaster, _ := law.(material.Coaster)
	c.springs = append(c.springs, spring{law, coaster, slot, term, c.addLawState(coastSize + law.StateSize()), 1 / length, area})
	if c.Terms[term].Assembled {
		c.Switches = append(c.Switches, term)
	}
	if material.Is[material.Maxwell](law) {
		c.Relaxing = append(c.Relaxing, term)
	}
	return term
}

func (c *compiler) addTruss(e model.Truss, p *Part) (err error) {
	if e.Law == nil {
		return errors.New("it has no material")
	}
	if p.frame, err = c.lineFrame(e.Member, r3.Vec{}, r3.Vec{}, across(c.span(e.Member))); err != nil {
		return err
	}
	p.Mass = e.MassPerLength * p.frame.length / 2
	if e.ConsistentMass {
		c.spreadMass(p, 0)
	}
	if e.Geometry == model.Corotational {
		p.basic = c.addDerived(1)
	} else {
		p.basic = c.addGauges(p.frame.shift(0))
	}
	term := c.addLaw(e.Law, p.basic.First, p.frame.length, e.Area)
	switch e.Geometry {
	case model.PDelta:
		c.addLeaning(p)
	case model.Corotational:
		c.addChord(p, term)
	}
	if material.Is[material.Maxwell](e.Law) { // the terms of its geometry take that slope too
		for later := term + 1; later < len(c.Terms); later++ {
			c.Relaxing = append(c.Relaxing, later)
		}
	}
	return nil
}

func (c *compiler) addSprings(e model.Spring, p *Part) error {
	if len(e.Laws) > 6 {
		return errors.New("it has more than six materials")
	}
	x, y := vec(e.LocalX), vec(e.LocalY)
	if x == (r3.Vec{}) {
		x.X = 1
	}
	if y == (r3.Vec{}) {
		y.Y = 1
	}
	z := r3.Cross(x, y)
	if !(r3.Norm(z) > 1e-9*r3.Norm(x)*r3.Norm(y)) {
		return errors.New("its local x and y axes lie along one line")
	}
	x, z = r3.Unit(x), r3.Unit(z)
	f := frame{nodes: [2]int{e.I, e.J}, axes: [3]r3.Vec{x, r3.Cross(z, x), z}, length: r3.Norm(c.span(e.Member))}
	p.frame, p.basic = f, Span{len(c.Rows), len(c.Rows) + len(e.Laws)}
	for _, law := range e.Laws {
		if law.Law == nil || law.DOF < model.X || law.DOF > model.RZ {
			return errors.New("one of its directions is unknown, or has no material")
		}
		axis := int(law.DOF) % 3
		row := f.shift(axis)
		if law.DOF >= model.RX {
			row = f.twist(axis)
		} else if e.Link && axis > 0 {
			// A rigid turn about z shifts J along +y, and one about y shifts it along −z.
			lever, at := float64(2*axis-3)*f.length, e.ShearAt[axis-1]
			row = row.Plus(lever*at, f.turn(0, 3-axis)).Plus(lever*(1-at), f.turn(1, 3-axis))
		}
		c.addLaw(law.Law, c.addGauges(row).First, 1, 1)
	}
	if p.Mass = e.Mass / 2; e.Link && e.PDelta {
		c.addLinkLeaning(e, p)
	}
	return nil
}

// endMoment is a link's share of N·Δ at one end, by slots. Its term is zero but for AddTurningMoments.
type endMoment struct {
	axial, shift, slot, term int
	share                    float64
}

func (c *compiler) addLinkLeaning(e model.Spring, p *Part) {
	find := func(dof model.DOF) int {
		return slices.IndexFunc(e.Laws, func(law model.SpringLaw) bool { return law.DOF == dof })
	}
	if find(model.X) < 0 {
		return
	}
	axial := p.basic.First + find(model.X)
	for axis := 1; axis < c.dimensions(); axis++ {
		if find(model.DOF(axis)) < 0 {
			continue
		}
		shift, shares := c.addGauges(p.frame.shift(axis)).First, e.EndShares[axis-1]
		c.leaning = append(c.leaning, leaning{axial, shift, c.addBlock(shift, 1, 1), (1 - shares[0] - shares[1]) / p.frame.length})
		for end, share := range shares {
			if share != 0 && find(model.RX+model.DOF(3-axis)) >= 0 {
				slot := c.addGauges(p.frame.turn(end, 3-axis)).First
				c.endMoments = append(c.endMoments, endMoment{axial, shift, slot, len(c.Terms), float64(3-2*axis) * share})
				c.Terms, c.Initial = append(c.Terms, Term{A: shift, B: slot, Assembled: true}), append(c.Initial, 0)
			}
		}
	}
}

// A spring's state begins with the straight line that it is coasting along, if any, and the strains that it has
// reached on it. Its law hears nothing until it leaves the line.
const (
	coastLow = iota
	coastHigh
	coastAt0
	coastSlope
	coastCommitted
	coastTrial
	coastSize
)

func (p *spring) states(m *Memory) (committed, trial []float64) {
	return m.committed[p.state.First+coastSize : p.state.End], m.trial[p.state.First+coastSize : p.state.End]
}

func (s *Set) evaluateSprings(to *State, m *Memory, trial Trial) {
	gauge, force, stiffness := to.Gauge, to.Force, to.Stiffness
	for i := range s.springs {
		p := &s.springs[i]
		strain, scale, coast := gauge[p.slot]*p.perLength, p.area*p.perLength, (*[coastSize]float64)(m.committed[p.state.First:])
		if coast[coastLow] < strain && strain < coast[coastHigh] {
			coast[coastTrial] = strain
			force[p.slot], stiffness[p.term] = (coast[coastAt0]+coast[coastSlope]*strain)*p.area, coast[coastSlope]*scale
			continue
		}
		committed, next := p.states(m)
		if coast[coastLow] < coast[coastHigh] {
			p.law.Trial(committed, next, material.Input{Strain: coast[coastCommitted]})
			copy(committed, next)
			coast[coastHigh] = coast[coastLow]
		}
		coast[coastTrial] = strain
		out := p.law.Trial(committed, next, material.Input{Strain: strain, Rate: to.Rate[p.slot] * p.perLength, Step: trial.Step})
		force[p.slot], stiffness[p.term], to.Viscous[p.term] = out.Stress*p.area, out.Tangent*scale, out.Viscous*scale
	}
	if trial.Floor > 0 {
		for _, p := range s.springs {
			stiffness[p.term] = max(stiffness[p.term], trial.Floor*s.Initial[p.term])
		}
	}
}

func (s *Set) commitSprings(m *Memory) {
	for i := range s.springs {
		p := &s.springs[i]
		coast := (*[coastSize]float64)(m.committed[p.state.First:])
		coast[coastCommitted] = coast[coastTrial]
		if coast[coastLow] < coast[coastHigh] {
			continue
		}
		committed, next := p.states(m)
		copy(committed, next)
		if p.coaster != nil {
			line := p.coaster.Coast(committed)
			coast[coastLow], coast[coastHigh], coast[coastAt0], coast[coastSlope] = line.Low, line.High, line.At0, line.Slope
		}
	}
}
