package opensees

import "github.com/larzeh/larzeh/internal/engine/material"

// lawPoint reads one point of a material. Its tangent may be nil.
type lawPoint struct {
	law             material.Law
	before          prestrain
	read            func() (strain, stress float64)
	tangent, damage func() float64
}

func (p lawPoint) response(a *args) response {
	one := func(read func() float64) response {
		return func(values []float64) []float64 { return append(values, read()) }
	}
	strain := one(func() float64 {
		x, _ := p.read()
		return x + p.before.strain
	})
	stress := one(func() float64 {
		_, x := p.read()
		return x
	})
	switch name := a.text("the response"); {
	case name == "stress", name == "stresses", name == "force":
		return stress
	case name == "strain", name == "strains", name == "deformation":
		return strain
	case name == "stressStrain", name == "stressANDstrain", name == "stressAndStrain":
		return both(stress, strain)
	case name == "tangent" && p.tangent != nil:
		return one(p.tangent)
	case name == "stressStrainTangent" && p.tangent != nil:
		return both(both(stress, strain), one(p.tangent))
	case name == "damage" && material.Is[material.Fatigue](p.law):
		return one(p.damage)
	}
	return nil
}

// lawForce is that of the i-th law of a truss or a spring. A fracture by fatigue acts on the structure from the next
// step on, but OpenSees reports it at once.
func (s *Session) lawForce(e *element, i int) float64 {
	if s.run.LawDamage(e.index, i) >= 1 {
		return 0
	}
	return s.run.BasicForces(e.index)[i]
}

// pointOf is the i-th law of a truss or a spring.
func (s *Session) pointOf(e *element, i int, law material.Law, length, area float64) lawPoint {
	return lawPoint{
		law: law, before: e.prestrain(i),
		read: func() (strain, stress float64) {
			return s.run.BasicDeformations(e.index)[i] / length, s.lawForce(e, i) / area
		},
		tangent: func() float64 { return s.run.LawTangent(e.index, i) * length / area },
		damage:  func() float64 { return s.run.LawDamage(e.index, i) },
	}
}
