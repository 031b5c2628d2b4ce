// Package element turns deformations into forces and tangents, for all of a model's elements at once.
//
// Elements do not see nodes. Each reads a few gauges: fixed linear combinations of nodal movements, such as a stretch
// or an end rotation from the chord. It answers with the forces that do work on them, and with terms of a tangent
// between them. So supports, constraints, rigid arms and axes all fold into one sparse matrix G, with
//
//	gauges = G·u,   nodal forces = Gᵀ·forces,   K = Gᵀ·k·G
//
// A corotational element derives its basic deformations from its gauges, and keeps them in slots of their own.
package element

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/larzeh/larzeh/internal/engine/model"
	"github.com/larzeh/larzeh/internal/engine/section"
	"github.com/larzeh/larzeh/internal/engine/sparse"
)

// Set is a model's elements, compiled. It is immutable.
type Set struct {
	// Rows gives each slot in terms of nodal movements, indexed by 6·node + direction. The first Derived are nil.
	Rows    []sparse.Vector
	Derived int
	// Terms are the places of the tangent k, and Initial its values for the virgin, unloaded structure.
	Terms   []Term
	Initial []float64
	// Switches are the terms of springs, which often change alone.
	Switches []int
	// Relaxing are the terms of Maxwell dampers. Their slope depends on the length of the step, so it serves the
	// iterations, and counts in neither damping nor periods.
	Relaxing []int
	Parts    []Part

	plane             bool
	elastic           sparse.Matrix // forces of the constant terms
	springs           []spring
	forceBeams        []fibreBeam
	ganged, gangWidth int // the first so many forceBeams go in gangs of this size
	gangKernels       [2]gangKernels
	shapes            []shapes // by block of places
	displBeams        []fibreBeam
	stations          []station
	shears            []shear
	leaning           []leaning
	endMoments        []endMoment
	corotational      [chordKinds][]chord
	bank              *section.Bank
	lawStates         int
}

// Term is one value of the symmetric tangent, between slots A and B.
type Term struct {
	A, B int
	// Assembled is false for a term that is always zero, and for one between derived slots.
	Assembled bool
	Constant  bool
}

// Span is the indices from First up to, but not including, End.
type Span struct{ First, End int }

func (s Span) len() int { return s.End - s.First }

// Part is where one of the model's elements is in a Set.
type Part struct {
	Gauges, Terms Span
	// Mass is lumped at each of the two nodes.
	Mass float64
	// SpreadMass is what a consistent mass matrix adds to that.
	SpreadMass []MassEntry
	// Folded marks a 3D beam that is integrated in one plane, since its floor keeps it from bending in the other.
	Folded bool

	basic, stations, shears, laws Span
	isBeam, carriesLoad           bool // the second: its basic forces follow the load by themselves
	frame                         frame
	pins                          [2]model.Pins
}

// State is the elements at one trial deformation.
type State struct {
	// Gauge, its Rate and Force are by slot.
	Gauge, Rate, Force []float64
	// Stiffness and Viscous, the tangents of force on gauge and on rate, are by term.
	Stiffness, Viscous []float64
	// Imbalance is twice the energy by which the sections of force-based beams are out of equilibrium.
	Imbalance float64

	stations []stationStates // by block of places
	shears   []shearState
}

// NewState returns the undeformed state, with the initial tangent.
func (s *Set) NewState() State {
	slots, terms := len(s.Rows), len(s.Terms)
	return State{
		Gauge: make([]float64, slots), Rate: make([]float64, slots), Force: make([]float64, slots),
		Stiffness: slices.Clone(s.Initial), Viscous: make([]float64, terms),
		stations: section.Aligned[stationStates](s.bank.Blocks()), shears: make([]shearState, len(s.shears)),
	}
}

// CopyFrom takes another state of the same set.
func (s *State) CopyFrom(other *State) {
	copy(s.Gauge, other.Gauge)
	copy(s.Rate, other.Rate)
	copy(s.Force, other.Force)
	copy(s.Stiffness, other.Stiffness)
	copy(s.Viscous, other.Viscous)
	copy(s.stations, other.stations)
	copy(s.shears, other.shears)
	s.Imbalance = other.Imbalance
}

// Memory is what one run's materials remember.
type Memory struct {
	committed, trial []float64 // of springs, shear laws and 3D corotational beams
	sections         *section.Memory
	rates            []spaceRates // of the state being evaluated
	// Scratch space: the imbalance of each force-based beam, a gang's sums, and the steps of the sections of one that settles.
	imbalances []float64
	work       *gangWork
	steps      [][3]float64
}

// NewMemory returns the virgin materials.
func (s *Set) NewMemory() *Memory {
	longest := 0
	for _, b := range s.forceBeams {
		longest = max(longest, b.stations.len())
	}
	m := &Memory{
		committed: make([]float64, s.lawStates), trial: make([]float64, s.lawStates), sections: s.bank.NewMemory(),
		imbalances: make([]float64, len(s.forceBeams)), steps: make([][3]float64, longest), work: &section.Aligned[gangWork](1)[0],
		rates: make([]spaceRates, len(s.corotational[spaceChord])),
	}
	for _, p := range s.springs {
		p.law.Init(m.committed[p.state.First+coastSize : p.state.End])
	}
	for _, p := range s.shears {
		p.law.Init(m.committed[p.state.First:p.state.End])
	}
	return m
}

// Commit keeps the materials as the last Evaluate left them.
func (s *Set) Commit(m *Memory) {
	s.commitSprings(m)
	for i := range s.shears {
		state := s.shears[i].state
		copy(m.committed[state.First:state.End], m.trial[state.First:state.End])
	}
	for _, c := range s.corotational[spaceChord] {
		copy(m.committed[c.state:][:spaceStateSize], m.trial[c.state:])
	}
	m.sections.Commit()
}

// CopyFrom takes the committed materials of another memory of the same set.
func (m *Memory) CopyFrom(other *Memory) {
	copy(m.committed, other.committed)
	m.sections.CopyFrom(other.sections)
}

// LeastFloor is the Trial.Floor that changes least. It spares a force-based beam that is stable as it is.
const LeastFloor = residualStiffness

// Trial says how to evaluate a state.
type Trial struct {
	// Share is the part of the Newton step that the gauges took. Sections take the same part of their own correction.
	Share float64
	// Step is the time since the committed state, or 0 in a static analysis.
	Step float64
	// Floor, when positive, raises every material tangent to at least this part of its initial value. It changes the
	// way to equilibrium, and not the equilibrium.
	Floor float64
	// Slack is the energy of a change so small that sections may follow their tangents through it, all together.
	Slack float64
	// Settle, when positive, is the imbalance beyond which a force-based beam iterates alone.
	Settle float64
}

// Evaluate completes the state `to`, whose gauges and rates are set. The state `from` is the iterate before it.
func (s *Set) Evaluate(from, to *State, m *Memory, load *Loading, trial Trial) {
	s.deform(to, m)
	copy(to.Force, load.Preload)
	s.elastic.MulAdd(to.Force, to.Gauge)
	s.evaluateSprings(to, m, trial)
	if len(s.stations) > 0 {
		for i := 0; i < s.ganged; i += s.gangWidth {
			s.advanceGang(i, from, to, m, trial.Share)
		}
		for i := s.ganged; i < len(s.forceBeams); i++ {
			s.advanceSections(&s.forceBeams[i], from, to, m, trial.Share)
		}
		for i := range s.displBeams {
			s.interpolateSections(&s.displBeams[i], to, m)
		}
		m.sections.Integrate(trial.Slack / float64(len(s.stations)))
		s.evaluateShears(to, m, trial.Floor)
		s.respondBeams(to, m, load, trial.Floor)
		if trial.Settle > 0 && to.Imbalance > trial.Settle {
			s.settleBeams(to, m, load, trial.Settle)
		}
	}
	s.transform(to, m)
}

func (s *Set) respondBeams(to *State, m *Memory, load *Loading, floor float64) {
	i := 0
	for ; floor == 0 && i < s.ganged; i += s.gangWidth {
		s.balanceGang(i, to, m, load)
	}
	for ; i < len(s.forceBeams); i++ {
		m.imbalances[i] = s.balance(&s.forceBeams[i], to, m, load, floor)
	}
	to.Imbalance = floats.Sum(m.imbalances)
	for i := range s.displBeams {
		s.sumSections(&s.displBeams[i], to, m, floor)
	}
}

// CanBuckle reports whether any beam follows large rotations.
func (s *Set) CanBuckle() bool {
	return len(s.corotational[planeChord])+len(s.corotational[spaceChord]) > 0
}

// Cost is a rough time for Evaluate late in a step, in nanoseconds.
func (s *Set) Cost() float64 {
	chords := 0
	for _, list := range s.corotational {
		chords += len(list)
	}
	return s.bank.Cost()/2 + float64(s.elastic.Len()+5*len(s.springs)+40*len(s.stations)+40*chords)
}
