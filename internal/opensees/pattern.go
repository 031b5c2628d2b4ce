package opensees

import (
	"math"
	"slices"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// pattern is a set of loads, or a movement of the ground, with its factor in time.
type pattern struct {
	tag    int
	series series
	scale  float64
	// Of an imposedMotion, whose series is its displacement. They are nil if the script gives none.
	velocity, acceleration func(t float64) float64
	// applied is its factor at the end of the last analysis. The command loadConst holds it there.
	applied float64
	held    bool
	acted   bool // in some step

	nodal   []nodalLoad
	onBeams []beamLoad
	imposed []imposed

	ground   [6]float64     // UniformExcitation: 1 in its direction
	motions  map[int]motion // MultipleSupport: each groundMotion
	supports []*pattern     // MultipleSupport: one pattern for each imposedMotion
}

// motion is a groundMotion. What cannot be had by integration has no function.
type motion struct {
	displacement, velocity, acceleration series
	factor                               float64
}

type nodalLoad struct {
	node  *node
	force [6]float64
}

type imposed struct {
	node  *node
	dof   model.DOF
	value float64
}

func (p *pattern) factor(t float64) float64 {
	if p.held {
		return p.applied
	}
	return p.scale * p.series.at(t)
}

// scaleConstantLoads lets DisplacementControl push with the Constant loads not yet applied, if no load varies with time.
// OpenSees finds the same displacements and element forces, since its test on displacements overlooks the unbalanced load.
func (s *Session) scaleConstantLoads() {
	var fresh []*pattern
	for _, p := range s.patterns {
		switch {
		case p.held:
		case !p.series.constant:
			return
		case p.applied == 0 && len(p.imposed) == 0:
			fresh = append(fresh, p)
		}
	}
	start := s.run.Time()
	for _, p := range fresh {
		value := p.series.at(start)
		p.series = series{at: func(t float64) float64 { return value * (t - start) }}
		s.warn("DisplacementControl has no load that varies with time, so a new pattern's Constant series is taken as Linear; "+
			"in OpenSees %s the time is then not the load factor", followedVersion)
	}
}

// doubtPush warns of a push that starts with a new load already at work, as it is after loadConst without -time 0.
func (s *Session) doubtPush() {
	for _, p := range s.acting {
		if !p.acted && !p.held && !p.series.constant && len(p.nodal)+len(p.onBeams) > 0 && math.Abs(p.factor(s.run.Time())) > 1e-6 {
			s.warn("DisplacementControl starts at a time when pattern %d is not zero; in OpenSees %s the time then need not be the load factor", p.tag, followedVersion)
		}
	}
}

// timeToMove serves DisplacementControl of a direction that an sp moves. It returns the change of time that takes the
// direction a step on, which is exact for a Linear series; and false if no sp moves it.
func (s *Session) timeToMove(n *node, dof model.DOF, step float64) (float64, bool) {
	now := s.run.Time()
	interval := 1e-4 * max(1, math.Abs(now))
	var place, rate float64
	for _, p := range s.acting {
		for _, move := range p.imposed {
			if move.node == n && move.dof == dof { // the last one counts
				place = move.value * p.factor(now)
				rate = move.value * (p.factor(now+interval) - p.factor(now)) / interval
			}
		}
	}
	if rate == 0 {
		return 0, false
	}
	return (s.run.Displacement(n.index, dof) + step - place) / rate, true
}

func (s *Session) addPattern(a *args) {
	kind := a.text("the type")
	p := &pattern{tag: a.int("the tag"), scale: 1}
	if s.patterns[p.tag] != nil {
		a.fail("there is already a pattern %d", p.tag)
	}
	switch kind {
	case "Plain":
		p.series = s.useSeries(a)
		p.scale = readFactor(a)
	case "UniformExcitation":
		s.readExcitation(a, p)
	case "MultipleSupport", "MultiSupport", "MultipleSupportExcitation":
		p.motions, p.series = map[int]motion{}, series{at: func(float64) float64 { return 0 }}
	default:
		a.unsupported("the pattern %s", kind)
	}
	if a.err == nil {
		s.patterns[p.tag], s.openPattern, s.loadsChanged = p, p, true
	}
}

func (s *Session) readExcitation(a *args, p *pattern) {
	s.needModel(a)
	if a.err != nil {
		return
	}
	dofs := directions[[2]int{s.ndm, s.ndf}]
	dof := dofs[a.intIn("dir", 1, len(dofs))-1]
	if dof > model.Z {
		a.unsupported("a rotation of the ground")
	}
	p.ground[dof] = 1
	for _, e := range s.elements {
		if beam, ok := e.shape.(model.Beam); ok && beam.MassPerLength != 0 && e.class == "ElasticBeam2d" {
			s.warn("OpenSees %s shakes the -mass of a 2D elasticBeamColumn twice over; Larzeh shakes it once, so the two will differ", followedVersion)
			break
		}
	}
	for a.more() {
		switch {
		case a.flag("-accel", "-acceleration"):
			p.series = s.useSeries(a)
		case a.flag("-fact", "-factor"):
			p.scale = a.float("cFactor")
		case a.flag("-vel0", "-initialVel"):
			if v := a.float("vel0"); v != 0 {
				for _, n := range s.nodes {
					s.give(ownVelocity, n, dof, v)
				}
			}
		case a.flag("-vel", "-disp", "-velocity", "-displacement"):
			s.useSeries(a) // only the acceleration loads the structure
		case a.flag("-int", "-integrator"):
			a.word("the integrator")
		default:
			a.unknownOption()
		}
	}
	if p.series.at == nil {
		a.fail("-accel is missing")
	}
}

// loadedPattern reads the options that may end a load, and returns the pattern that takes it, or nil after a fault.
func (s *Session) loadedPattern(a *args) *pattern {
	p := s.openPattern
	for a.more() {
		if a.flag("-pattern") {
			p = s.patterns[a.int("patternTag")]
		} else {
			a.unknownOption()
		}
	}
	if p == nil || p.motions != nil || p.ground != [6]float64{} {
		a.fail("it must belong to a pattern Plain")
	}
	if a.err != nil {
		return nil
	}
	s.loadsChanged = true
	return p
}

func (s *Session) load(a *args) {
	a.splitLists()
	n := s.node(a, "the node")
	if given := a.numbersAhead(); given != len(n.dofs) && a.err == nil {
		s.warn("load: node %d has %d degrees of freedom, and was given %d values; OpenSees %s leaves such a load out, and Larzeh applies it",
			n.tag, len(n.dofs), given, followedVersion)
	}
	force := n.byDirection(a, "the load")
	if p := s.loadedPattern(a); p != nil {
		p.nodal = append(p.nodal, nodalLoad{n, force})
	}
}

func (s *Session) sp(a *args) {
	n := s.node(a, "the node")
	move := imposed{n, n.dof(a), a.float("the value")}
	if p := s.loadedPattern(a); p != nil {
		p.imposed, s.modelChanged = append(p.imposed, move), true
	}
}

// inRange reads two tags, and returns what there is from the first to the second.
func inRange[T any](a *args, byTag map[int]T) []T {
	first, last := a.int("the first tag"), a.int("the last tag")
	first, last = min(first, last), max(first, last)
	found := map[int]T{}
	if last-first < len(byTag) {
		for tag := first; tag <= last; tag++ {
			if value, ok := byTag[tag]; ok {
				found[tag] = value
			}
		}
	} else {
		for tag, value := range byTag {
			if first <= tag && tag <= last {
				found[tag] = value
			}
		}
	}
	return inOrder(found)
}

func (s *Session) supportPattern(a *args) *pattern {
	if s.openPattern == nil || s.openPattern.motions == nil {
		a.fail("it must belong to a pattern MultipleSupport")
	}
	return s.openPattern
}

func (s *Session) groundMotion(a *args) {
	p, tag := s.supportPattern(a), a.int("the tag")
	if !a.flag("Plain", "Series") {
		a.unsupported("the ground motion %s", a.text("the type"))
	}
	var displacement, velocity, acceleration series
	factor, step := 1.0, 0.01
	for a.more() {
		switch {
		case a.flag("-disp", "-displacement"):
			displacement = s.useSeries(a)
		case a.flag("-vel", "-velocity"):
			velocity = s.useSeries(a)
		case a.flag("-accel", "-acceleration"):
			acceleration = s.useSeries(a)
		case a.flag("-fact", "-factor"):
			factor = a.float("cFactor")
		case a.flag("-dtInt", "-dtIntegrator", "-deltaT"):
			step = a.positive("dtInt")
		case a.flag("-int", "-integrator"):
			if !a.flag("Trapezoidal") {
				a.unsupported("the series integrator %s", a.text("the integrator"))
			}
		default:
			a.unknownOption()
		}
	}
	if velocity.at == nil && (displacement.at == nil || acceleration.duration > 0) {
		velocity = acceleration.integral(a, step)
	}
	if displacement.at == nil {
		displacement = velocity.integral(a, step)
	}
	if a.err == nil {
		p.motions[tag] = motion{displacement, velocity, acceleration, factor}
	}
}

// integral integrates a series by the trapezoidal rule.
func (f series) integral(a *args, step float64) series {
	const maxPoints = 50_000_000
	if f.at == nil || f.duration <= 0 || f.duration/step > maxPoints {
		a.fail("it needs -disp, or a -vel or -accel series that ends within %d steps", maxPoints)
		return series{}
	}
	p := path{values: make([]float64, int(f.duration/step+1)), step: step, factor: 1, useLast: true}
	for i := 1; i < len(p.values); i++ {
		p.values[i] = p.values[i-1] + step/2*(f.at(float64(i-1)*step)+f.at(float64(i)*step))
	}
	return series{at: p.atEvenSteps, duration: f.duration}
}

func (s *Session) imposedMotion(a *args) {
	p, n := s.supportPattern(a), s.node(a, "the node")
	dof, tag := n.dof(a), a.int("gMotionTag")
	if a.err != nil {
		return
	}
	m, ok := p.motions[tag]
	if !ok {
		a.fail("there is no groundMotion %d", tag)
		return
	}
	p.supports = append(p.supports, &pattern{
		series: m.displacement, velocity: m.velocity.at, acceleration: m.acceleration.at, scale: 1, imposed: []imposed{{n, dof, m.factor}},
	})
	s.modelChanged = true
}

// allPatterns lists the patterns by tag, each followed by the movements of its supports.
func (s *Session) allPatterns() []*pattern {
	var all []*pattern
	for _, p := range inOrder(s.patterns) {
		all = append(append(all, p), p.supports...)
	}
	return all
}

// imposedDirections says where some pattern prescribes the movement, which makes a support of it.
func (s *Session) imposedDirections() map[*node][6]bool {
	all := map[*node][6]bool{}
	for _, p := range s.allPatterns() {
		for _, move := range p.imposed {
			dofs := all[move.node]
			dofs[move.dof] = true
			all[move.node] = dofs
		}
	}
	return all
}

// overridden finds the movements that do not count. As under OpenSees' Transformation, only a direction's last one does.
func (s *Session) overridden(patterns []*pattern) map[*imposed]bool {
	taken, earlier := map[nodeDirection]bool{}, map[*imposed]bool{}
	for _, p := range slices.Backward(patterns) {
		for i, move := range slices.Backward(p.imposed) {
			place := nodeDirection{move.node, move.dof}
			if taken[place] {
				earlier[&p.imposed[i]] = true
				s.warn("node %d is moved in one direction by more than one sp or imposedMotion; only the last counts, as under OpenSees' Transformation", move.node.tag)
			}
			taken[place] = true
		}
	}
	return earlier
}

// addTo adds the pattern's loads, times a factor. Loads on what has been removed are left out.
func (s *Session) addTo(loads *model.Loads, p *pattern, factor float64, overridden map[*imposed]bool) {
	for _, l := range p.nodal {
		if s.nodes[l.node.tag] == l.node {
			for i := range l.force {
				l.force[i] *= factor
			}
			loads.Nodal = append(loads.Nodal, model.NodalLoad{Node: l.node.index, Force: l.force})
		}
	}
	for _, l := range p.onBeams {
		if s.elements[l.element.tag] != l.element {
			continue
		}
		if l.Element, l.Start, l.End = l.element.index, scaled(l.Start, factor), scaled(l.End, factor); l.uniform() {
			loads.Uniform = append(loads.Uniform, model.UniformLoad{Element: l.Element, Local: l.Start})
		} else {
			loads.Span = append(loads.Span, l.SpanLoad)
		}
	}
	for i, l := range p.imposed {
		if s.nodes[l.node.tag] == l.node && !overridden[&p.imposed[i]] {
			loads.Imposed = append(loads.Imposed, model.Imposed{Node: l.node.index, DOF: l.dof, Value: factor * l.value})
		}
	}
}
