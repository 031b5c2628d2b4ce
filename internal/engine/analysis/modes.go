package analysis

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// Mode is a mode of free vibration. For one that is unstable, Omega and Period are negative: ω·|ω| is the eigenvalue.
type Mode struct {
	Period, Omega float64
	// Shape is by node and direction, with φᵀ·M·φ = 1 and its largest translation positive.
	Shape [][6]float64
	// Participation is φᵀ·M·r, and MassRatio its square over rᵀ·M·r, for a rigid movement r in each direction.
	// Rotations are about the centre of mass.
	Participation, MassRatio [6]float64
	// RoundOff is the share by which the eigenvalue differs from the energy of the shape, summed element by element. In
	// the matrix, a very stiff part drowns the digits of its neighbours.
	RoundOff float64
	// Twin reports that the next mode, whether it was asked for or not, has the same period.
	Twin bool
}

// NotableRoundOff is that of a mode whose period is off by about 1%.
const NotableRoundOff = 0.02

// Modes returns the first n modes about the present state, or all that there are if the masses allow fewer.
func (r *Run) Modes(n int) ([]Mode, error) {
	pairs, err := r.eigenpairs(n)
	if err != nil {
		return nil, err
	}
	s := r.system
	modes := make([]Mode, len(pairs))
	inertias, total := s.rigidInertias()
	for i, pair := range pairs {
		mode := &modes[i]
		mode.Omega = math.Copysign(math.Sqrt(math.Abs(pair.value)), pair.value)
		mode.Period, mode.Shape = 2*math.Pi/mode.Omega, make([][6]float64, len(s.model.Nodes))
		mode.RoundOff, mode.Twin = pair.roundOff, pair.twin
		for d, v := range s.movement {
			mode.Shape[d/6][d%6] = s.unknownsOf(v).Dot(pair.vector)
			for dof, force := range inertias[d] {
				mode.Participation[dof] += force * mode.Shape[d/6][d%6]
			}
		}
		for dof := range total {
			if total[dof] > 0 {
				mode.MassRatio[dof] = mode.Participation[dof] * mode.Participation[dof] / total[dof]
			}
		}
	}
	return modes, nil
}

// rigidInertias returns M·r by direction, and rᵀ·M·r, for the six rigid movements r of all that can move.
func (s *System) rigidInertias() (inertias [][6]float64, total [6]float64) {
	moves, centre := make([][6]float64, len(s.movement)), s.centreOfMass()
	for d, v := range s.movement {
		if len(s.unknownsOf(v)) > 0 {
			moves[d] = rigidMoves(s.model.Nodes[d/6].At, centre, model.DOF(d%6))
		}
	}
	inertias = make([][6]float64, len(moves))
	for d := range moves {
		for dof := range total {
			inertias[d][dof] = s.massTimes(d, func(d int) float64 { return moves[d][dof] })
			total[dof] += inertias[d][dof] * moves[d][dof]
		}
	}
	return inertias, total
}

func (s *System) centreOfMass() (centre [3]float64) {
	total := 0.0
	for d, mass := range s.nodeMass {
		if model.DOF(d%6) < model.RX && len(s.unknownsOf(s.movement[d])) > 0 {
			addScaled(centre[:], mass, s.model.Nodes[d/6].At[:])
			total += mass
		}
	}
	if total > 0 {
		floats.Scale(1/total, centre[:])
	}
	return centre
}

// rigidMoves returns a point's movement in one direction, under each of the six unit movements of a rigid body.
func rigidMoves(at, centre [3]float64, dof model.DOF) (moves [6]float64) {
	moves[dof] = 1
	if dof < model.RX {
		next, last := (dof+1)%3, (dof+2)%3
		moves[model.RX+next], moves[model.RX+last] = at[last]-centre[last], centre[next]-at[next]
	}
	return moves
}

type eigenpair struct {
	value    float64 // ω²
	vector   []float64
	roundOff float64
	twin     bool
}

// eigenpairs uses subspace iteration on K⁻¹·M (Bathe 1982), which finds repeated modes and ignores massless unknowns.
func (r *Run) eigenpairs(n int) ([]eigenpair, error) {
	s := r.system
	own := slices.Clone(r.now.Stiffness)
	defer func() {
		copy(r.now.Stiffness, own)
		r.tangent.usable = false
	}()
	s.elements.AddTurningMoments(&r.now.State)
	r.uncrack()
	for _, term := range s.elements.Relaxing {
		r.now.Stiffness[term] = 0
	}
	if err := r.checkMechanism(); err != nil {
		return nil, err
	}
	basis := s.orthonormal(s.randomMoves(min(max(2*n, n+8), s.n)))
	if len(basis) == 0 {
		return nil, errors.New("the structure has no mass that can move, so it has no modes")
	}
	n = max(0, min(n, len(basis)))
	for pass := 1; pass < 1000; pass++ {
		// Slow progress means a cluster of modes, such as those of equal braces, that reaches beyond the basis.
		if q := len(basis); pass%12 == 0 && q < 8*n+64 {
			basis = s.orthonormal(append(basis, s.randomMoves(min(2*q, s.n))[q:]...))
		}
		pairs, settled := r.improve(basis, n)
		if pairs == nil {
			break
		}
		for i := range basis {
			basis[i] = pairs[i].vector
		}
		if basis = s.orthonormal(basis); settled || len(basis) < n {
			for i, next := range pairs[1:] {
				pairs[i].twin = math.Abs(next.value/pairs[i].value-1) < 1e-6
			}
			pairs = pairs[:min(n, len(basis))]
			for i := range pairs {
				pairs[i].vector = s.upright(basis[i])
				energy, _ := r.energyOf(pairs[i].vector)
				pairs[i].roundOff = math.Abs(pairs[i].value/energy - 1)
			}
			slices.SortStableFunc(pairs, func(a, b eigenpair) int { return cmp.Compare(a.value, b.value) })
			return pairs, nil
		}
	}
	return nil, errors.New("the search for the modes did not converge")
}

// uncrack gives their virgin stiffness to the beams that the loads have left alone. Concrete without tension
// would otherwise count as cracked or not by the sign of round-off.
func (r *Run) uncrack() {
	now := &r.now.State
	idle := r.system.elements.Idle(now)
	if len(idle) == 0 || r.now.heldEnergy() <= r.scale/2 { // after unloading, a beam at rest may be a damaged one
		return
	}
	virgin := &r.system.NewRun().now.State
	noise := 1e-9 * floats.Norm(now.Force, math.Inf(1))
	for _, p := range idle {
		if !p.Loaded(now, virgin, noise) {
			copy(now.Stiffness[p.Terms.First:p.Terms.End], virgin.Stiffness[p.Terms.First:])
		}
	}
}

// improve applies K⁻¹·M to a basis, and returns its Ritz pairs, lowest first, and whether the first n have settled.
func (r *Run) improve(basis [][]float64, n int) (pairs []eigenpair, settled bool) {
	s, q := r.system, len(basis)
	x, y, weighted := mat.NewDense(q, s.n, nil), mat.NewDense(q, s.n, nil), mat.NewDense(q, s.n, nil)
	for i, v := range basis {
		x.SetRow(i, v)
		s.addMassTimes(weighted.RawRowView(i), 1, v)
		y.SetRow(i, weighted.RawRowView(i))
		r.tangent.factor.Solve(y.RawRowView(i))
	}
	reduced := mat.NewSymDense(q, nil)
	for i := range q {
		for j := i; j < q; j++ {
			reduced.SetSym(i, j, dot(weighted.RawRowView(i), y.RawRowView(j)))
		}
	}
	var eigen mat.EigenSym
	if math.IsNaN(mat.Trace(reduced)) || !eigen.Factorize(reduced, true) {
		return nil, false
	}
	values, order := eigen.Values(nil), make([]int, q)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(values[b]), math.Abs(values[a])) })
	var mixes mat.Dense
	eigen.VectorsTo(&mixes)
	settled = true
	for rank, k := range order {
		image, miss := make([]float64, s.n), make([]float64, s.n)
		for i := range q {
			addScaled(image, mixes.At(i, k), y.RawRowView(i))
			addScaled(miss, -values[k]*mixes.At(i, k), x.RawRowView(i))
		}
		addScaled(miss, 1, image)
		if rank < n && s.massNorm(miss) > 1e-8*math.Abs(values[k])+1e-13*math.Abs(values[order[0]]) {
			settled = false
		}
		value := 1 / values[k]
		if math.Abs(values[k]) < 1e-13*math.Abs(values[order[0]]) {
			value = math.Abs(value) // a mode of almost no mass, whose sign is that of round-off
		}
		pairs = append(pairs, eigenpair{value: value, vector: image})
	}
	return pairs, settled
}

// randomMoves returns movements in which light masses count as much as heavy ones.
func (s *System) randomMoves(count int) [][]float64 {
	random, moves := rand.New(rand.NewPCG(1, 2)), make([][]float64, count)
	for i := range moves {
		moves[i] = make([]float64, s.n)
		for _, e := range s.inertia {
			if e.row == e.column {
				moves[i][e.row] = random.NormFloat64() / math.Sqrt(e.mass)
			}
		}
	}
	return moves
}

func (s *System) massNorm(x []float64) float64 {
	sum := 0.0
	for _, e := range s.inertia {
		sum += e.mass * x[e.row] * x[e.column]
	}
	return math.Sqrt(max(sum, 0))
}

// orthonormal applies Gram and Schmidt's method twice, in the norm of the mass. It drops what adds nothing.
func (s *System) orthonormal(vectors [][]float64) (basis [][]float64) {
	weighted := make([]float64, s.n)
	for _, v := range vectors {
		before := s.massNorm(v)
		for range 2 {
			clear(weighted)
			s.addMassTimes(weighted, 1, v)
			for _, other := range basis {
				addScaled(v, -dot(weighted, other), other)
			}
		}
		if after := s.massNorm(v); after > 1e-6*before {
			floats.Scale(1/after, v)
			basis = append(basis, v)
		}
	}
	return basis
}

// upright gives a mode the sign that makes its largest translation positive.
func (s *System) upright(vector []float64) []float64 {
	if vector[s.largest(vector)] < 0 {
		floats.Scale(-1, vector)
	}
	return vector
}
