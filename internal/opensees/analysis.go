package opensees

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/larzeh/larzeh/internal/engine/analysis"
	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

// stepFailed is what analyze returns for a step that finds no equilibrium.
const stepFailed = -3

// procedure is all that the command wipeAnalysis forgets.
type procedure struct {
	defined, transient bool
	variable           bool   // the analysis is VariableTransient
	implied            bool   // by eigen, which in OpenSees' Tcl leaves a transient analysis where there was none
	handler            string // of constraints; empty for Plain
	handlerChosen      bool
	penalty            [2]float64 // the factors of that handler, on supports and on ties
	norm               string     // the type of the test
	settings           analysis.Settings
	static             staticIntegrator
	// matrixOnly holds the factors on mass, damping and stiffness of the integrator GimmeMCK, which takes no steps.
	matrixOnly *[3]float64
	// lacking holds, by whether it is transient, why the last integrator cannot be used.
	lacking    map[bool]error
	dt         float64 // of the last step
	iterations int     // of the last step
}

// staticIntegrator is LoadControl or, if it has a node, DisplacementControl.
type staticIntegrator struct {
	node              *node
	dof               model.DOF
	step, least, most float64
	// wanted is the number of iterations that the step is adjusted towards, within least and most.
	wanted, taken int
}

func newProcedure() procedure {
	return procedure{static: staticIntegrator{step: 1, least: 1, most: 1, wanted: 1, taken: 1}, lacking: map[bool]error{}}
}

func (s *Session) wipeAnalysis(*args) {
	s.loadsChanged = s.loadsChanged || s.handler != ""
	s.procedure = newProcedure()
}

func ignore(_ *Session, a *args) { a.skipRest() }

func (s *Session) analysis(a *args) {
	switch kind := a.text("the type"); kind {
	case "Static":
		s.defined, s.transient = true, false
	case "Transient", "VariableTransient", "VariableTimeStepTransient", "TransientWithVariableTimeStep":
		s.defined, s.transient, s.variable = true, true, kind != "Transient"
	default:
		a.unsupported("the analysis %s", kind)
	}
	a.skipRest()
}

// chooseHandler is the command constraints. It changes only a node that is fixed after it has moved: Plain holds it
// where it is, and the others take it back to zero.
func (s *Session) chooseHandler(a *args) {
	a.splitLists()
	handler := ""
	if a.more() && !a.flag("Plain") {
		handler = a.text("the type")
	}
	if s.defined && !s.fromTcl && handler != s.handler {
		s.warn("constraints: as in OpenSeesPy, the handler stays as it is until wipeAnalysis")
		a.skipRest()
		return
	}
	if s.handlerChosen = true; handler == "Penalty" && a.numbersAhead() >= 2 {
		s.penalty = [2]float64{a.float("alphaS"), a.float("alphaM")}
	}
	s.handler, s.loadsChanged = handler, s.loadsChanged || handler != s.handler
	a.skipRest()
}

func (s *Session) algorithm(a *args) {
	a.splitLists()
	s.settings.Linear, s.settings.Initial, s.settings.Once = a.text("the type") == "Linear", false, false
	for s.settings.Linear && a.more() {
		switch {
		case a.flag("-initial"):
			s.settings.Initial = true
		case a.flag("-factorOnce"):
			s.settings.Once = true
		default:
			a.unknownOption()
		}
	}
	if s.run != nil {
		s.run.ForgetMatrix()
	}
	a.skipRest()
}

// test can only tighten the engine's own tolerance. Its limit on iterations is a hint.
func (s *Session) test(a *args) {
	a.splitLists()
	kind := a.text("the type")
	asked := &s.settings
	s.norm = kind
	asked.DispTolerance, asked.ForceTolerance, asked.EnergyTolerance = 0, 0, 0
	switch kind {
	case "NormDispIncr", "NormDispOrUnbalance":
		asked.DispTolerance = a.float("tol")
	case "NormUnbalance":
		asked.ForceTolerance = a.float("tol")
	case "EnergyIncr":
		asked.EnergyTolerance = a.float("tol")
	case "NormDispAndUnbalance":
		asked.DispTolerance, asked.ForceTolerance = a.float("tolIncr"), a.float("tolR")
	default:
		if strings.HasPrefix(kind, "Relative") {
			asked.EnergyTolerance = math.SmallestNonzeroFloat64 // solves to round-off, which meets any ratio
		}
	}
	a.skipRest()
}

// testNorms has a value for each iteration that testIter counts. The engine's iterations are not OpenSees', so each is the
// measure of the test at the step's end.
func (s *Session) testNorms(a *args) {
	if a.result = []float64{}; s.run == nil || s.iterations == 0 {
		return
	}
	norm, move, energy := s.run.Remainder()
	if strings.Contains(s.norm, "Disp") {
		norm = move
	} else if strings.Contains(s.norm, "Energy") {
		norm = energy
	}
	a.result = slices.Repeat([]float64{norm}, s.iterations)
}

func (s *Session) numFact(a *args) {
	if a.result = 0; s.run != nil {
		a.result = s.run.Stats().Factorisations
	}
}

// staticIntegrators are those of OpenSees that we lack. Any other unknown one is taken to be transient.
var staticIntegrators = []string{"ArcLength", "ArcLength1", "MinUnbalDispNorm", "HSConstraint", "LoadPath", "ParallelDisplacementControl", "EQPath"}

func (s *Session) integrator(a *args) {
	a.splitLists()
	kind := a.text("the type")
	transient := !slices.Contains(staticIntegrators, kind)
	switch kind {
	case "LoadControl":
		transient = false
		s.readStatic(a, staticIntegrator{})
	case "DisplacementControl":
		transient = false
		n := s.node(a, "the node")
		s.readStatic(a, staticIntegrator{node: n, dof: n.dof(a)})
	case "Newmark":
		method := analysis.Integrator{Gamma: a.positive("gamma"), Beta: a.float("beta")}
		if a.flag("-form") {
			a.word("the form") // which unknown is solved for does not change the answer
		}
		s.setTransient(a, method)
	case "NewmarkHSFixedNumIter": // which differs only in how it iterates
		s.setTransient(a, analysis.Integrator{Gamma: a.positive("gamma"), Beta: a.float("beta")})
	case "NewmarkExplicit":
		s.setTransient(a, analysis.Integrator{Gamma: a.positive("gamma")})
	case "CentralDifference":
		s.setTransient(a, analysis.Integrator{Gamma: 0.5})
	case "HHT":
		alpha := a.positive("alpha")
		method := analysis.Integrator{Alpha: alpha, Gamma: 1.5 - alpha, Beta: (2 - alpha) * (2 - alpha) / 4}
		if a.numbersAhead() == 2 {
			method.Gamma, method.Beta = a.positive("gamma"), a.positive("beta")
		}
		s.setTransient(a, method)
	case "GeneralizedAlpha":
		onMass, alpha := a.positive("alphaM"), a.positive("alphaF")
		method := analysis.Integrator{AlphaM: onMass, Alpha: alpha, Gamma: 0.5 + onMass - alpha, Beta: (1 + onMass - alpha) * (1 + onMass - alpha) / 4}
		own := a.numbersAhead() == 2
		if own {
			method.Gamma, method.Beta = a.positive("gamma"), a.positive("beta")
		}
		if onMass != 1 || own {
			s.warn("integrator: OpenSees %s leaves alphaM out of the inertia, and reads beta before gamma; Larzeh follows its manual, so the two will differ", followedVersion)
		}
		s.setTransient(a, method)
	case "GimmeMCK":
		s.matrixOnly = new(a.vector("a factor", 3))
		if a.floatOr("ki", 0) != 0 {
			a.unsupported("a factor on the initial stiffness in GimmeMCK")
		}
	default:
		a.unsupported("the integrator %s", kind)
	}
	if _, lacking := errors.AsType[unsupportedError](a.err); lacking || a.err == nil {
		s.lacking[transient], a.err = a.err, nil
		a.skipRest()
	}
}

func (s *Session) readStatic(a *args, c staticIntegrator) {
	c.step = a.float("the increment")
	c.wanted, c.least, c.most = 1, c.step, c.step
	if a.numbersAhead() >= 3 {
		c.wanted, c.least, c.most = a.int("numIter"), a.float("the least increment"), a.float("the largest increment")
	}
	if c.taken = c.wanted; a.err == nil {
		s.static = c
	}
}

// next adjusts the step to the iterations that the last one took.
func (c *staticIntegrator) next() float64 {
	if c.taken > 0 {
		c.step *= float64(c.wanted) / float64(c.taken)
	}
	if c.step < c.least {
		c.step = c.least
	} else if c.step > c.most {
		c.step = c.most
	}
	return c.step
}

// explicitBeta stands for the β of 0 that makes Newmark's method explicit. It lengthens periods by (ω·Δt)²·β/2 of themselves.
const explicitBeta = 1e-6

func (s *Session) setTransient(a *args, method analysis.Integrator) {
	if method.Beta < 0 {
		a.fail("beta must not be negative")
	}
	method.Beta = max(method.Beta, explicitBeta)
	if a.numbersAhead() == 4 { // scripts for OpenSees 1 give their damping here
		s.warn("integrator: OpenSees %s no longer takes Rayleigh factors here; Larzeh does, so the two will differ", followedVersion)
		s.rayleigh(a)
	}
	if a.err == nil {
		s.settings.Integrator, s.matrixOnly = method, nil
	}
}

func (s *Session) analyze(a *args) {
	steps := a.int("the number of steps")
	if !s.defined && s.implied {
		s.defined, s.transient = true, true
	}
	switch {
	case !s.defined:
		a.fail("the command analysis must come first")
	case s.transient:
		s.dt = a.float("dt")
	}
	if s.transient && s.variable && a.numbersAhead() > 1 {
		a.float("dtMin") // the engine shortens a step itself when it must
		if longest := a.positive("dtMax"); a.err == nil && longest < s.dt {
			steps, s.dt = int(math.Ceil(float64(steps)*s.dt/longest-1e-9)), longest
		}
	}
	a.skipRest()
	if a.err == nil {
		a.err = s.lacking[s.transient]
	}
	if s.modelChanged || s.loadsChanged {
		s.doubtConstraints(s.handler)
		s.doubtDampers()
	}
	if a.result = 0; !s.prepare(a) || s.transient && s.matrixOnly != nil {
		return
	}
	if s.run.Settings = s.settings; s.transient && s.settings.Integrator.Beta == explicitBeta {
		// The forces must be those at the step's end, whatever the algorithm, and 1/β magnifies every error.
		s.run.Settings.Linear, s.run.Settings.EnergyTolerance = false, math.SmallestNonzeroFloat64
	}
	if s.run.Settings.Linear && !s.digitsChecked {
		if s.digitsChecked = true; s.run.LosesDigits() {
			s.warn("algorithm Linear: round-off may spoil the results; make the stiffest springs and links softer, or use Newton")
		}
	}
	// A test of increments measures a correction that OpenSees has already made. Without it, a pin shows a small moment.
	// A dynamic step is spared the cost, since what it leaves joins the next step's load.
	s.run.Settings.Confirm = !s.transient && strings.HasSuffix(s.norm, "Incr")
	if !s.transient && s.static.node != nil {
		s.scaleConstantLoads()
		s.doubtPush()
	}
	for range steps {
		before := s.run.Stats().Iterations
		if err := s.step(); err != nil {
			s.warn("analyze: %v, in the step after time %g", err, s.run.Time())
			if a.result = stepFailed; s.modelOnly && !s.holdsLoads() {
				a.fail("the model does not stand under its gravity load: %v", err)
				return
			}
			break
		}
		s.iterations = s.run.Stats().Iterations - before + 1 // OpenSees counts the one that confirms convergence
		if !s.transient {
			if s.static.taken = s.iterations; s.static.node != nil {
				s.static.taken-- // the first solution of DisplacementControl is not counted
			}
		}
		s.stepped, s.appliedAt = true, s.run.Time()
		s.doubtPenalty()
		if a.err = s.recordAll(); a.err != nil {
			return
		}
	}
	s.notePatterns()
	a.err = s.flushIfEager()
}

// doubtDampers warns that under HHT, OpenSees' ViscousDamper acts about as if its spring were alpha times as stiff.
func (s *Session) doubtDampers() {
	for _, d := range s.materials {
		if _, isDamper := d.value.(material.Maxwell); isDamper && s.transient && s.settings.Integrator.Filled().Alpha < 1 {
			s.warn("under HHT, OpenSees %s advances a ViscousDamper by only a part of each step; Larzeh does not, so the two will differ", followedVersion)
		}
	}
}

// attempt is all that decides a step, beside the model and its state.
type attempt struct {
	time, size float64
	transient  bool
	node       *node
	dof        model.DOF
	settings   analysis.Settings
}

// step takes one step, unless that very step has already failed on the whole of the engine's ladder.
func (s *Session) step() error {
	next := attempt{time: s.run.Time(), size: s.dt, transient: s.transient, settings: s.run.Settings}
	if c := &s.static; !s.transient {
		next.size, next.node, next.dof = c.next(), c.node, c.dof
	}
	if err := s.hopeless[next]; err != nil {
		return err
	}
	err := s.take(next)
	if err == nil {
		s.hopeless = nil
		return nil
	}
	if s.hopeless == nil {
		s.hopeless = map[attempt]error{}
	}
	s.hopeless[next] = err
	return err
}

func (s *Session) take(step attempt) error {
	switch {
	case step.transient:
		return s.run.StepTime(step.size)
	case step.node == nil:
		return s.run.StepLoad(step.size)
	case s.nodes[step.node.tag] != step.node:
		return errors.New("the node of DisplacementControl has been removed")
	}
	if interval, ok := s.timeToMove(step.node, step.dof, step.size); ok {
		return s.run.StepLoad(interval)
	}
	return s.run.StepDisplacement(step.node.index, step.dof, step.size)
}
