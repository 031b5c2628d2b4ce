package opensees

import (
	"slices"

	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

// rayleigh holds the factors on mass, and on the current, initial and last committed stiffness.
type rayleigh struct{ mass, current, initial, committed float64 }

type region struct {
	nodes    []*node
	elements []*element
}

func readRayleigh(a *args) rayleigh {
	return rayleigh{a.float("alphaM"), a.float("betaK"), a.float("betaKinit"), a.float("betaKcomm")}
}

// setRayleigh replaces the damping of what is in a region now. What is defined later has none.
func (s *Session) setRayleigh(r region, factors rayleigh) {
	for _, n := range r.nodes {
		n.massDamping = factors.mass
	}
	for _, e := range r.elements {
		e.rayleigh = factors
	}
	s.dampingChanged = true
}

func (s *Session) rayleigh(a *args) {
	if factors := readRayleigh(a); a.err == nil {
		s.setRayleigh(region{inOrder(s.nodes), inOrder(s.elements)}, factors)
	}
}

func (s *Session) elementRayleigh(a *args) {
	if e, factors := s.element(a), readRayleigh(a); a.err == nil {
		s.setRayleigh(region{elements: []*element{e}}, factors)
	}
}

// listed reads tags, and returns those that exist. Regions and recorders often list more than there is.
func listed[T any](a *args, byTag map[int]T) []T {
	var found []T
	for _, tag := range a.ints("a tag") {
		if value, ok := byTag[tag]; ok {
			found = append(found, value)
		}
	}
	return found
}

func (s *Session) addRegion(a *args) {
	a.splitLists()
	tag := a.int("the tag")
	var r region
	var factors *rayleigh
	withNodes, withElements := false, false
	for a.more() {
		switch {
		case a.flag("-ele"):
			r.elements, withNodes = append(r.elements, listed(a, s.elements)...), true
		case a.flag("-eleOnly"):
			r.elements = append(r.elements, listed(a, s.elements)...)
		case a.flag("-eleRange"):
			r.elements, withNodes = append(r.elements, inRange(a, s.elements)...), true
		case a.flag("-eleOnlyRange"):
			r.elements = append(r.elements, inRange(a, s.elements)...)
		case a.flag("-node"):
			r.nodes, withElements = append(r.nodes, listed(a, s.nodes)...), true
		case a.flag("-nodeOnly"):
			r.nodes = append(r.nodes, listed(a, s.nodes)...)
		case a.flag("-nodeRange"):
			r.nodes, withElements = append(r.nodes, inRange(a, s.nodes)...), true
		case a.flag("-nodeOnlyRange"):
			r.nodes = append(r.nodes, inRange(a, s.nodes)...)
		case a.flag("-rayleigh"):
			factors = new(readRayleigh(a))
		default:
			a.unknownOption()
		}
	}
	if a.err != nil {
		return
	}
	if r.nodes, r.elements = distinct(r.nodes), distinct(r.elements); withNodes {
		r.nodes = nodesOf(r.elements)
	} else if withElements {
		r.elements = s.elementsWithin(r.nodes)
	}
	if s.regions[tag] = r; factors != nil {
		if *factors == (rayleigh{}) && r.isDamped() {
			s.warn("region: OpenSees %s ignores -rayleigh 0 0 0 0, and keeps the damping; Larzeh takes it away, so the two will differ", followedVersion)
		}
		s.setRayleigh(r, *factors)
	}
}

func (r region) isDamped() bool {
	return slices.ContainsFunc(r.nodes, func(n *node) bool { return n.massDamping != 0 }) ||
		slices.ContainsFunc(r.elements, func(e *element) bool { return e.takesRayleigh && e.rayleigh != rayleigh{} })
}

// distinct keeps the first of each.
func distinct[T comparable](all []T) (kept []T) {
	seen := map[T]bool{}
	for _, x := range all {
		if !seen[x] {
			kept, seen[x] = append(kept, x), true
		}
	}
	return kept
}

func nodesOf(elements []*element) []*node {
	var nodes []*node
	for _, e := range elements {
		nodes = append(nodes, e.ends[:]...)
	}
	return distinct(nodes)
}

// elementsWithin returns the elements that have both ends among the nodes.
func (s *Session) elementsWithin(nodes []*node) []*element {
	among := map[*node]bool{}
	for _, n := range nodes {
		among[n] = true
	}
	return slices.DeleteFunc(inOrder(s.elements), func(e *element) bool { return !among[e.ends[0]] || !among[e.ends[1]] })
}

func (s *Session) modalDamping(a *args) {
	a.splitLists()
	s.modalRatios, s.dampingChanged = append([]float64{a.float("the damping ratio")}, a.floats("a damping ratio")...), true
	n := len(s.modes)
	if len(s.modalRatios) == 1 && n > 0 { // the last 0 keeps this a list, so the modes that a later eigen adds stay undamped
		s.modalRatios = append(slices.Repeat(s.modalRatios, n), 0)
	}
	if n > 0 && s.modes[n-1].twin {
		s.warn("modalDamping: modes %d and %d have one period, so chance decides which shape is damped; ask eigen for both", n, n+1)
	}
}

// secantLaws returns the laws of a spring or truss whose tangent in OpenSees is the secant of the last step.
func (s *Session) secantLaws(e *element) (places []model.LawPlace) {
	note := func(i int, law material.Law, possible bool) {
		some, all := secantTangent(law)
		if some && all && possible {
			places = append(places, model.LawPlace{Element: e.index, Law: i})
		} else if some {
			s.warn("OpenSees %s damps an IMK law on the step's secant; in a corotTruss, or joined with another nonlinear law, Larzeh "+
				"damps it on the tangent, so with betaK or betaKcomm drifts can differ by 2%% and single forces by more", followedVersion)
		}
	}
	switch shape := e.shape.(type) {
	case model.Spring:
		for i, l := range shape.Laws {
			note(i, l.Law, true)
		}
	case model.Truss:
		note(0, shape.Law, shape.Geometry != model.Corotational)
	}
	return places
}

// damping gathers the nodes and elements that have the same Rayleigh factors.
func (s *Session) damping() model.Damping {
	var d model.Damping
	type stiffnessKind struct {
		rayleigh
		turning bool
	}
	byMass, byStiffness := map[float64]int{}, map[stiffnessKind]int{}
	massGroup := func(factor float64) *model.MassDamping {
		if _, ok := byMass[factor]; !ok {
			byMass[factor], d.Mass = len(d.Mass), append(d.Mass, model.MassDamping{Factor: factor})
		}
		return &d.Mass[byMass[factor]]
	}
	for _, n := range inOrder(s.nodes) {
		if n.massDamping != 0 {
			group := massGroup(n.massDamping)
			group.Nodes = append(group.Nodes, n.index)
		}
	}
	for _, e := range inOrder(s.elements) {
		if !e.takesRayleigh {
			continue
		}
		factors := e.rayleigh
		if factors.mass != 0 {
			group := massGroup(factors.mass)
			group.Elements = append(group.Elements, e.index)
		}
		if factors.mass = 0; factors == (rayleigh{}) {
			continue
		}
		if factors.current != 0 || factors.committed != 0 {
			d.Secants = append(d.Secants, s.secantLaws(e)...)
		}
		// OpenSees turns the initial stiffness of these two with a corotational chord, and that of no other beam.
		kind := stiffnessKind{factors, e.class == "ElasticBeam3d" || e.class == "DispBeamColumn3d"}
		if _, ok := byStiffness[kind]; !ok {
			byStiffness[kind] = len(d.Stiffness)
			d.Stiffness = append(d.Stiffness,
				model.StiffnessDamping{Initial: factors.initial, Committed: factors.committed, Current: factors.current, Turning: kind.turning})
		}
		group := &d.Stiffness[byStiffness[kind]]
		group.Elements = append(group.Elements, e.index)
	}
	return d
}
