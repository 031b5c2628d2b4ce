package opensees

import (
	"slices"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// doubtConstraints warns where OpenSees' handler would not meet a constraint, as the engine always does.
func (s *Session) doubtConstraints(handler string) {
	var fault string
	var at *node
	switch handler {
	case "":
		fault, at = s.faultOfPlain()
	case "Transformation":
		fault, at = s.faultOfTransformation()
	}
	if at != nil {
		s.warn("in OpenSees %s, constraints %s, as at node %d; Larzeh meets every constraint, so the two can differ", followedVersion, fault, at.tag)
	}
}

// doubtModes warns likewise for the command eigen, which takes Transformation if the script has chosen nothing yet.
func (s *Session) doubtModes() {
	if s.defined || s.handlerChosen {
		s.doubtConstraints(s.handler)
	} else {
		s.doubtConstraints("Transformation")
	}
}

// doubtPenalty warns where the springs that stand for constraints in OpenSees would hold over 1% of the strain energy.
// It looks only at steps 1, 2, 4, 8 and so on.
func (s *Session) doubtPenalty() {
	if n := s.run.Stats().Steps; s.handler != "Penalty" || n&(n-1) != 0 || min(s.penalty[0], s.penalty[1]) <= 0 {
		return
	}
	held := 0.0
	add := func(n *node, dof model.DOF, stiffness float64) {
		force := s.run.Reaction(n.index, dof)
		held += force * force / stiffness
	}
	for _, n := range s.nodes {
		for _, dof := range n.dofs {
			if n.Fixed[dof] {
				add(n, dof, s.penalty[0])
			}
		}
	}
	for _, c := range s.constraints {
		for _, dof := range c.dofs {
			add(c.follower, dof, s.penalty[1])
		}
	}
	if held > 0.01*s.run.EnergyScale() {
		s.warn("in OpenSees, supports and ties give under constraints Penalty %g %g; Larzeh holds them rigid, so the two will differ", s.penalty[0], s.penalty[1])
	}
}

func (s *Session) faultOfPlain() (string, *node) {
	leaders := map[nodeDirection]*node{}
	for _, c := range s.constraints {
		if c.rigid && len(c.dofs) > 1 && c.leader.At != c.follower.At {
			return "Plain ignores a rigidLink beam or a rigidDiaphragm", c.follower
		}
		for _, dof := range c.dofs {
			own := nodeDirection{c.follower, dof}
			if other := leaders[own]; other != nil && other != c.leader {
				return "Plain mishandles a direction that follows two nodes", c.follower
			}
			leaders[own] = c.leader
		}
	}
	for _, c := range s.constraints { // it takes followers in the order of their tags
		for _, dof := range c.dofs {
			if leaders[nodeDirection{c.leader, dof}] != nil && c.leader.tag > c.follower.tag {
				return "Plain fixes a node whose leader has a higher tag and follows another", c.follower
			}
		}
	}
	for _, p := range s.allPatterns() {
		for _, move := range p.imposed {
			if move.value != 0 {
				return "Plain holds an sp or an imposedMotion at zero", move.node
			}
		}
	}
	return "", nil
}

// isRenumbered reports whether a direction of a follower changes its place when Transformation lists the tied ones last.
func isRenumbered(c constraint, dof model.DOF) bool {
	own := slices.DeleteFunc(slices.Clone(c.follower.dofs), func(d model.DOF) bool { return slices.Contains(c.dofs, d) })
	return slices.Index(append(own, c.dofs...), dof) != slices.Index(c.follower.dofs, dof)
}

// partlyHeld reports whether a constraint's leader is fixed in some of the tied directions, and free in others.
func partlyHeld(c constraint) bool {
	held := func(dof model.DOF) bool { return c.leader.Fixed[dof] }
	free := func(dof model.DOF) bool { return !held(dof) }
	return slices.ContainsFunc(c.dofs, held) && slices.ContainsFunc(c.dofs, free)
}

func (s *Session) faultOfTransformation() (string, *node) {
	ties := map[*node]constraint{}
	for _, c := range s.constraints {
		if other, ok := ties[c.follower]; ok && (other.leader != c.leader || !slices.Equal(other.dofs, c.dofs)) {
			return "Transformation meets only one of the constraints on a node", c.follower
		}
		ties[c.follower] = c
	}
	for _, c := range s.constraints {
		if _, ok := ties[c.leader]; ok {
			return "Transformation mishandles a node whose leader follows another", c.follower
		}
		if slices.ContainsFunc(c.dofs, func(dof model.DOF) bool { return c.follower.Fixed[dof] && !c.leader.Fixed[dof] }) {
			return "Transformation mishandles a direction that is both fixed and tied", c.follower
		}
	}
	if c, ok := ties[s.static.node]; ok && !s.transient && isRenumbered(c, s.static.dof) {
		return "Transformation lets DisplacementControl push the wrong direction of a node that follows another", s.static.node
	}
	for _, p := range inOrder(s.patterns) {
		for _, move := range p.imposed {
			if slices.Contains(ties[move.node].dofs, move.dof) {
				return "Transformation does not pass an sp on to the node's leader", move.node
			}
			if s.transient && !p.held && move.value != 0 {
				return "Transformation gives an sp no velocity, which changes the damping forces", move.node
			}
		}
	}
	if i := slices.IndexFunc(s.constraints, partlyHeld); i >= 0 {
		return "Transformation can mishandle a leader that is held in only some of the tied directions", s.constraints[i].leader
	}
	return "", nil
}
