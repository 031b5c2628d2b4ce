package analysis

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/larzeh/larzeh/internal/engine/model"
	"github.com/larzeh/larzeh/internal/engine/sparse"
)

// Displacement control takes time as one more unknown, and one direction's move as known (Batoz and Dhatt 1979).

func (r *Run) controlVector() sparse.Vector {
	return r.system.unknownsOf(r.system.movement[r.step.controlled])
}

// takeControl chooses the direction to control.
func (r *Run) takeControl(node int, dof model.DOF) error {
	s, p := r.system, &r.step
	if err := s.checkDirection(node, dof); err != nil {
		return err
	}
	p.control = displacementControl
	if p.penalty > 0 && p.controlled == direction(node, dof) {
		return nil
	}
	p.controlled, p.penalty = direction(node, dof), 0
	if len(r.controlVector()) == 0 {
		return fmt.Errorf("node %s cannot move in %v, so it cannot be pushed that way", s.model.Nodes[node].Name, dof)
	}
	// The spring is ten times as stiff as the virgin structure is there.
	r.tangent.setBlend(blend{})
	copy(r.next.Stiffness, s.elements.Initial)
	r.factorise(r.next)
	r.tangent.usable = false
	clear(p.response)
	r.controlVector().AddTo(p.response, 1)
	p.penalty = 10 / r.tangent.factor.Forward(p.response)
	return nil
}

// findSlope finds how the residual grows with time, by a difference. That is exact for the usual linear factors.
func (r *Run) findSlope() {
	p, l := &r.step, &r.loads
	interval := 1e-4 * max(1, math.Abs(r.time))
	clear(p.slope)
	for _, sign := range [2]float64{1, -1} {
		r.applyLoads(r.time + max(sign, 0)*interval)
		addScaled(p.slope, sign/interval, l.nodal)
		if l.others {
			total := r.next.total
			clear(total)
			clear(p.bySlot)
			r.moveSupports(p.bySlot, r.now)
			r.addTangentTimes(total, p.bySlot, func(term int) float64 { return r.now.Stiffness[term] })
			addScaled(total, 1, l.beams.Preload)
			clear(p.response)
			r.system.resistance.MulAdd(p.response, total)
			addScaled(p.slope, sign/interval, p.response)
		}
	}
}

// steer adds to the correction the change of load that brings the controlled direction to its place.
func (r *Run) steer(from *iterate) {
	p, control := &r.step, r.controlVector()
	gap := p.size - control.Dot(from.move)
	if math.Abs(gap) > 1e-12*math.Abs(p.size) { // the spring's far end moves too
		clear(p.response)
		control.AddTo(p.response, p.penalty*gap)
		r.tangent.factor.Solve(p.response)
		addScaled(p.correction, 1, p.response)
	}
	copy(p.response, p.slope)
	r.tangent.factor.Solve(p.response)
	moved := control.Dot(p.response)
	if math.Abs(moved) < 1e-13*floats.Norm(p.response, math.Inf(1)) {
		moved = 0 // the loads move it by round-off alone, so the step must fail
	}
	change := (gap - control.Dot(p.correction)) / moved
	addScaled(p.correction, change, p.response)
	addScaled(from.residual, change, p.slope)
	p.time += change
	r.applyLoads(p.time)
}

// standsStill reports whether a push has no length, and the structure is in balance. Cyclic protocols have such steps. To
// solve one would move the fibres by round-off, which counts as a reversal in some of the steel and not in the rest.
func (r *Run) standsStill(increment float64) bool {
	if math.Abs(increment) > 1e-12*floats.Norm(r.u, math.Inf(1)) {
		return false
	}
	r.begin(0)
	r.factorise(r.now)
	r.predict()
	imbalance, n := r.imbalance(r.now), r.system.n
	inPlace := !r.loads.others || floats.EqualApprox(r.loads.supports[n:], r.u[n:], 1e-12)
	return inPlace && r.converged(r.now, imbalance, imbalance, false)
}
