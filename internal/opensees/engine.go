package opensees

import (
	"slices"

	"github.com/larzeh/larzeh/internal/engine/analysis"
	"github.com/larzeh/larzeh/internal/engine/model"
)

// state is the engine's side of a session. A script may change its model at any time, so the engine is brought up to
// date only when something is asked of it.
type state struct {
	run           *analysis.Run // nil until it is first needed
	startTime     float64       // the time while there is no run
	stepped       bool          // since the patterns' factors were last noted
	appliedAt     float64       // the time of the last step
	modes         []mode
	given         givenMotion
	digitsChecked bool // for the algorithm Linear, since the model last changed
	// hopeless holds the steps that have failed from the present state. A script's own ladder asks for them again and again.
	hopeless map[attempt]error
}

// compile brings the engine's model up to date, and reports whether there is a run to ask.
func (s *Session) compile(a *args) bool {
	if a.err != nil || s.run != nil && !s.modelChanged {
		return a.err == nil
	}
	system, err := analysis.Compile(s.Model())
	if a.err = err; err != nil {
		return false
	}
	run := system.NewRun()
	if run.SetTime(s.startTime); s.run != nil {
		run.Adopt(s.run)
	}
	s.run, s.modelChanged, s.loadsChanged, s.dampingChanged = run, false, true, true
	s.digitsChecked = false
	// Reactions need the loads as they were at the last step.
	a.err = s.setPatterns(func(p *pattern) func(float64) float64 { return func(float64) float64 { return p.applied } })
	return a.err == nil
}

// prepare brings loads and damping up to date too.
func (s *Session) prepare(a *args) bool {
	if s.run == nil || s.modelChanged || s.loadsChanged || s.dampingChanged && s.transient {
		s.hopeless = nil
	}
	if s.compile(a) && s.loadsChanged {
		a.err = s.setPatterns(func(p *pattern) func(float64) float64 { return p.factor })
		s.loadsChanged, s.dampingChanged = a.err != nil, s.dampingChanged || s.modalRatios != nil
		if a.err == nil {
			a.err = s.handOverMotion()
		}
	}
	if a.err == nil && s.dampingChanged && s.transient {
		if a.err = s.run.SetDamping(s.damping()); a.err == nil {
			s.dampModes(a)
		}
		s.dampingChanged = a.err != nil
	}
	return a.err == nil
}

func (s *Session) setPatterns(factor func(*pattern) func(float64) float64) error {
	s.acting = s.allPatterns()
	overridden := s.overridden(s.acting)
	patterns := make([]analysis.Pattern, len(s.acting))
	for i, p := range s.acting {
		patterns[i] = analysis.Pattern{Ground: p.ground, Factor: factor(p), Steady: p.held, Rate: p.velocity, Acceleration: p.acceleration}
		s.addTo(&patterns[i].Loads, p, 1, overridden)
	}
	if s.handler != "" {
		patterns = append(patterns, s.lateSupports())
	}
	return s.run.SetPatterns(patterns)
}

// lateSupports takes the nodes that were fixed after they had moved back to zero.
func (s *Session) lateSupports() analysis.Pattern {
	p := analysis.Pattern{Factor: func(float64) float64 { return 0 }, Steady: true}
	for _, n := range s.nodes {
		for _, dof := range n.dofs {
			if n.Fixed[dof] && s.run.Displacement(n.index, dof) != 0 {
				p.Loads.Imposed = append(p.Loads.Imposed, model.Imposed{Node: n.index, DOF: dof})
			}
		}
	}
	return p
}

// notePatterns keeps each pattern's factor at the last step, for loadConst and getLoadFactor.
func (s *Session) notePatterns() {
	if s.stepped {
		for _, p := range s.acting {
			p.applied, p.acted = p.factor(s.appliedAt), true
		}
	}
	s.stepped = false
}

func (s *Session) time() float64 {
	if s.run == nil {
		return s.startTime
	}
	return s.run.Time()
}

func (s *Session) setTime(a *args) {
	if t := a.float("the time"); a.err == nil {
		if s.startTime = t; s.run != nil {
			s.run.SetTime(t)
		}
	}
}

func (s *Session) loadConst(a *args) {
	for _, p := range s.allPatterns() {
		if !p.held && p.ground != [6]float64{} && !p.acted {
			s.warn("loadConst: it also holds pattern %d, which has not yet acted, so that will not shake the ground", p.tag)
		}
		p.held, s.loadsChanged = true, s.loadsChanged || !p.held
	}
	if a.flag("-time") {
		s.setTime(a)
	}
}

// reset returns to the start. The model stays, and the loads that are not held go back to their factors at time zero.
func (s *Session) reset(*args) {
	s.run, s.startTime, s.given = nil, 0, givenMotion{}
	for _, p := range s.allPatterns() {
		p.applied = p.factor(0)
	}
	for _, r := range s.recorders {
		r.extremes = [3][]extreme{}
	}
}

func (s *Session) initialize(a *args) {
	if s.defined {
		s.record(a)
	}
}

func (s *Session) remove(a *args) {
	switch kind := a.text("what to remove"); kind {
	case "element", "ele":
		delete(s.elements, a.int("the tag"))
		s.modelChanged = true
	case "node":
		s.removeNode(a)
	case "parameter":
		delete(s.parameters, a.int("the tag"))
	case "loadPattern", "loadpattern", "pattern":
		tag := a.int("the tag")
		if p := s.patterns[tag]; p != nil {
			s.modelChanged = s.modelChanged || len(p.imposed)+len(p.supports) > 0
			s.loadsChanged = true
			delete(s.patterns, tag)
		}
	case "timeSeries", "TimeSeries":
		delete(s.series, a.int("the tag"))
	case "recorders":
		a.err = s.closeRecorders(func(*recorder) bool { return true })
	case "recorder":
		if tag := a.int("the tag"); a.err == nil {
			a.err = s.closeRecorders(func(r *recorder) bool { return r.tag == tag })
		}
	case "sp", "SPconstraint":
		s.removeSupport(a)
	case "mp", "MPconstraint":
		n := s.node(a, "the constrained node")
		s.constraints, s.modelChanged = slices.DeleteFunc(s.constraints, func(c constraint) bool { return c.follower == n }), true
	default:
		a.unsupported("removing a %s", kind)
	}
}

func (s *Session) removeNode(a *args) {
	n := s.nodes[a.int("the tag")]
	if n == nil || a.err != nil {
		return
	}
	for _, e := range inOrder(s.elements) {
		if slices.Contains(e.ends[:], n) {
			s.warn("remove: element %d goes with its node %d", e.tag, n.tag)
			delete(s.elements, e.tag)
		}
	}
	delete(s.nodes, n.tag)
	s.constraints = slices.DeleteFunc(s.constraints, func(c constraint) bool { return c.follower == n || c.leader == n })
	s.modelChanged = true
}

func (s *Session) removeSupport(a *args) {
	if a.left() == 1 {
		a.unsupported("removing a support by its own number, without its node and dof,")
	}
	if s.skipsMissingNode(a, "remove") { // its supports went with it
		a.skipRest()
		return
	}
	n := s.node(a, "the node")
	dof := n.dof(a)
	if !a.more() {
		n.Fixed[dof] = n.Fixed[dof] && a.err != nil
	} else if p := s.patterns[a.int("patternTag")]; p != nil {
		for _, part := range append([]*pattern{p}, p.supports...) {
			part.imposed = slices.DeleteFunc(part.imposed, func(move imposed) bool { return move.node == n && move.dof == dof })
		}
	}
	s.modelChanged = true
}

// groundInertia is the force that accelerates a mass with the ground.
func (s *Session) groundInertia(mass float64, dof model.DOF) float64 {
	if mass == 0 {
		return 0
	}
	return mass * s.run.GroundAcceleration(dof)
}
