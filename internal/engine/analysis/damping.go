package analysis

import (
	"errors"
	"fmt"
	"math"

	"github.com/larzeh/larzeh/internal/engine/model"
	"github.com/larzeh/larzeh/internal/engine/sparse"
)

// Rayleigh returns the factors on mass and on stiffness that give a damping ratio at two periods.
func Rayleigh(ratio, period1, period2 float64) (onMass, onStiffness float64) {
	w1, w2 := 2*math.Pi/period1, 2*math.Pi/period2
	return 2 * ratio * w1 * w2 / (w1 + w2), 2 * ratio / (w1 + w2)
}

// dampingPlan is the part of the damping that never changes, and that clones share.
type dampingPlan struct {
	asked                   model.Damping
	inertia, supportInertia []inertia
	modes                   []dampedMode
	following               []followingTerm
	secants                 []secantTerm
	turning                 []turningBeam
	current                 bool // some term follows the trial stiffness
}

// followingTerm is a term whose damping follows its stiffness.
type followingTerm struct {
	term, entry, entries      int // in the matrix: one on the diagonal, two off it
	fixed, committed, current float64
}

// dampedMode adds rate·(M·φ)·(M·φ)ᵀ to the damping matrix, with rate = 2·ζ·ω and φᵀ·M·φ = 1.
type dampedMode struct {
	shape            []float64
	weighted         sparse.Vector // M·φ
	eigenvalue, rate float64
}

type damping struct {
	*dampingPlan
	byTerm []float64
	matrix sparse.Matrix // the same, from rates to forces by slot
	// lastSecants are those of the last step, in the order of the plan's.
	lastSecants []float64
}

func (s *System) noDamping() *dampingPlan {
	return &dampingPlan{inertia: s.inertia, supportInertia: s.supportInertia}
}

func (d *damping) copyFrom(other *damping) {
	d.dampingPlan = other.dampingPlan
	copy(d.byTerm, other.byTerm)
	d.matrix.CopyFrom(&other.matrix)
	d.lastSecants = append(d.lastSecants[:0], other.lastSecants...)
}

// SetDamping replaces the viscous damping.
func (r *Run) SetDamping(asked model.Damping) error {
	s := r.system
	if err := s.checkDamping(asked); err != nil {
		return err
	}
	d := damping{dampingPlan: &dampingPlan{asked: asked}}
	d.inertia, d.supportInertia = s.inertiaOf(asked.Mass)
	d.planStiffness(s)
	for _, secant := range d.secants {
		d.lastSecants = append(d.lastSecants, r.now.Stiffness[secant.term])
	}
	if len(asked.Modal) > 0 {
		pairs, err := r.eigenpairs(len(asked.Modal))
		if err != nil {
			return err
		}
		for i, pair := range pairs {
			d.modes = append(d.modes, s.dampMode(pair, asked.Modal[i]))
		}
	}
	r.damping = d
	r.tangent.forget()
	return nil
}

func (s *System) checkDamping(asked model.Damping) error {
	outside := func(indices []int, n int) bool {
		for _, i := range indices {
			if i < 0 || i >= n {
				return true
			}
		}
		return false
	}
	bad := false
	for _, part := range asked.Mass {
		bad = bad || outside(part.Nodes, len(s.model.Nodes)) || outside(part.Elements, len(s.model.Elements))
	}
	for _, part := range asked.Stiffness {
		bad = bad || outside(part.Elements, len(s.model.Elements))
	}
	for _, place := range asked.Secants {
		bad = bad || outside([]int{place.Element}, len(s.model.Elements)) || outside([]int{place.Law}, countLaws(s.model.Elements[place.Element]))
	}
	if bad {
		return errors.New("the damping names a node, an element or a law that is not in the model")
	}
	for _, ratio := range asked.Modal {
		if !(ratio >= 0) {
			return fmt.Errorf("a mode cannot have the damping ratio %g", ratio)
		}
	}
	return nil
}

func (d *damping) planStiffness(s *System) {
	set := s.elements
	factors := make([]followingTerm, len(set.Terms))
	for _, part := range d.asked.Stiffness {
		for _, e := range part.Elements {
			initial := part.Initial
			if first, ok := set.SpaceChordTerms(e); ok && part.Turning && initial != 0 {
				d.turning, d.current = append(d.turning, turningBeam{element: e, term: first, factor: initial}), true
				initial = 0
			}
			for term := set.Parts[e].Terms.First; term < set.Parts[e].Terms.End; term++ {
				f := &factors[term]
				if set.Terms[term].Constant {
					f.fixed += (initial + part.Committed + part.Current) * set.Initial[term]
				} else {
					f.fixed, f.committed, f.current = f.fixed+initial*set.Initial[term], f.committed+part.Committed, f.current+part.Current
				}
			}
		}
	}
	for _, term := range set.Relaxing {
		factors[term] = followingTerm{}
	}
	apart := d.setApart(set, factors)
	d.byTerm = make([]float64, len(set.Terms))
	for term, f := range factors {
		t := set.Terms[term]
		if !t.Assembled || f == (followingTerm{}) && apart[term] == nil {
			continue
		}
		d.byTerm[term], f.term, f.entry = f.fixed, term, d.matrix.Len()
		d.matrix.Add(t.A, t.B, f.fixed)
		if t.A != t.B {
			d.matrix.Add(t.B, t.A, f.fixed)
		}
		if f.entries = d.matrix.Len() - f.entry; f.committed != 0 || f.current != 0 || apart[term] != nil {
			if place := apart[term]; place != nil {
				*place = len(d.following)
			}
			d.following, d.current = append(d.following, f), d.current || f.current != 0
		}
	}
	if d.following == nil {
		d.matrix.Pack()
	}
}

// follow takes the damping from the committed and the trial stiffness.
func (d *damping) follow(committed, current []float64) {
	for _, f := range d.following {
		value := f.fixed + f.committed*committed[f.term] + f.current*current[f.term]
		d.byTerm[f.term] = value
		d.matrix.Set(f.entry, value)
		d.matrix.Set(f.entry+f.entries-1, value)
	}
}

func (s *System) dampMode(pair eigenpair, ratio float64) dampedMode {
	mode := dampedMode{shape: pair.vector, eigenvalue: pair.value, rate: 2 * ratio * math.Sqrt(math.Abs(pair.value))}
	weighted := make([]float64, s.n)
	s.addMassTimes(weighted, 1, pair.vector)
	for i, value := range weighted {
		if value != 0 {
			mode.weighted = append(mode.weighted, sparse.Coefficient{Index: i, Value: value})
		}
	}
	return mode
}

// addModalForces adds the forces of modal damping at scale times a velocity.
func (d *dampingPlan) addModalForces(forces []float64, scale float64, velocity []float64) {
	for i := range d.modes {
		mode := &d.modes[i]
		mode.weighted.AddTo(forces, scale*mode.rate*mode.weighted.Dot(velocity))
	}
}
