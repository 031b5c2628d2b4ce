package analysis

import (
	"fmt"
	"math"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// MechanismError says that part of a structure can move with nothing to resist it.
type MechanismError struct {
	Node string
	DOF  model.DOF
}

func (e *MechanismError) Error() string {
	return fmt.Sprintf("the structure is a mechanism: nothing holds node %s in %v", e.Node, e.DOF)
}

func (r *Run) factoriseStatic() {
	r.tangent.setBlend(blend{})
	r.factorise(r.now)
}

// weakPivot is a pivot of the static tangent that is very small beside its unknown's own stiffness. That alone is no proof
// of a mechanism, since a very stiff spring beside a soft one gives it too. So its movement is put through the elements.
type weakPivot struct {
	value, energy, noise float64
	move                 []float64 // valid until the next pivot
}

func (r *Run) weakPivots(yield func(weakPivot) bool) {
	s := r.system
	r.factoriseStatic()
	for j, floor := range s.floor {
		p := weakPivot{value: r.tangent.factor.Pivot(j)}
		if math.Abs(p.value) > 1e-9*floor/smallestPivot {
			continue
		}
		p.move = r.pivotMove(j)
		p.energy, p.noise = r.energyOf(p.move)
		for i, m := range p.move {
			p.noise += 1e-19 * s.floor[i] / smallestPivot * m * m
		}
		if !yield(p) {
			return
		}
	}
}

// checkMechanism looks for a movement that takes no energy.
func (r *Run) checkMechanism() error {
	for p := range r.weakPivots {
		if math.Abs(p.energy) <= p.noise {
			node, dof := r.system.name(r.system.largest(p.move))
			return &MechanismError{node, dof}
		}
	}
	return nil
}

// LosesDigits reports whether round-off notably changes the stiffness of some movement. Iterations make up for that, and
// Settings.Linear does not.
func (r *Run) LosesDigits() bool {
	for p := range r.weakPivots {
		if math.Abs(p.energy) > p.noise && math.Abs(p.value/p.energy-1) > NotableRoundOff {
			return true
		}
	}
	return false
}

// energyOf returns moveᵀ·K·move, summed over the elements, and the round-off of that sum.
func (r *Run) energyOf(move []float64) (energy, noise float64) {
	s, gauge := r.system, r.step.bySlot
	clear(gauge)
	s.gauges.MulAdd(gauge, move)
	for term, t := range s.elements.Terms {
		if part := r.now.Stiffness[term] * gauge[t.A] * gauge[t.B]; t.Assembled {
			if t.A != t.B {
				part *= 2
			}
			energy, noise = energy+part, noise+1e-15*math.Abs(part)
		}
	}
	return energy, noise
}

// checkStable refuses an equilibrium from which the structure would fall away.
func (r *Run) checkStable() error {
	r.factoriseStatic()
	for j := range r.system.n {
		if r.tangent.factor.Pivot(j) < 0 {
			node, dof := r.system.name(r.system.largest(r.pivotMove(j)))
			return fmt.Errorf("the structure buckles or crushes under its gravity load, most at node %s in %v", node, dof)
		}
	}
	return nil
}

// pivotMove returns the movement whose stiffness is the j-th pivot.
func (r *Run) pivotMove(j int) []float64 {
	move := r.step.response
	clear(move)
	move[j] = 1
	r.tangent.factor.Backward(move)
	return move
}

// largest returns the unknown with the largest translation in a movement, or the largest rotation if it has no translation to speak of.
func (s *System) largest(move []float64) (best int) {
	size := 0.0
	for i, m := range move {
		if model.DOF(s.owner[i]%6) >= model.RX {
			m *= 1e-6
		}
		if math.Abs(m) > size {
			best, size = i, math.Abs(m)
		}
	}
	return best
}

func (s *System) name(unknown int) (node string, dof model.DOF) {
	return s.model.Nodes[s.owner[unknown]/6].Name, model.DOF(s.owner[unknown] % 6)
}
