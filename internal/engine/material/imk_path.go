package material

import "math"

// imkState is where an IMK hinge stands. An excursion runs from one zero of the force to the next, and is described
// in its own direction: x = sign·deformation, f = sign·force ≥ 0. Every branch is straight and a step is walked from
// corner to corner. Only the energy depends on the size of the steps, being summed by the trapezoidal rule.
type imkState struct {
	sign       float64 // 0 until first yield
	x, f       float64 // the furthest point of this excursion
	slope, end float64 // the loading branch that runs on from there, and the x at which it ends
	unloaded   float64 // 1 if the hinge is on the unloading line through (x, f)
	failed     float64 // 1 once it carries nothing
	stiffness  float64 // of unloading
	last       progress
	heading    float64 // +1 or −1: whether x rose or fell in the last step, for the classic wear of unloading
	exhausted  float64 // 1 once a bilinear hinge has turned on its residual branch or, if classic, is worn down to it
	spent      float64 // dissipated in earlier excursions
	hardening  line    // of this excursion
	pinch      float64 // x of this excursion's break point
	sides      [2]imkSide
}

// residualHardening is the slope, over the elastic one, of a classic bilinear hinge worn down to its residual force.
const residualHardening = 1e-4

// imkSide is what a hinge remembers of one direction.
type imkSide struct {
	yield, hardening float64
	softeningAt0     float64
	peak             float64 // where reloading joins the backbone
	turnX, turnF     float64 // where unloading last began
}

// StateSize implements Law.
func (IMK) StateSize() int { return sizeOf[imkState]() }

// InitialTangent implements Law.
func (m IMK) InitialTangent() float64 { return m.K }

// Init implements Law.
func (m IMK) Init(state []float64) {
	s := view[imkState](state)
	s.stiffness = m.K
	for i, b := range [...]IMKBackbone{m.Positive, m.Negative} {
		x := b.Yield / m.K
		s.sides[i] = imkSide{
			yield: b.Yield, hardening: b.hardening(), peak: x, turnX: x, turnF: b.Yield,
			softeningAt0: b.softening() * (x + b.Plastic + b.PostCap),
		}
	}
}

// Trial implements Law.
func (m IMK) Trial(committed, trial []float64, in Input) Output {
	s := begin[imkState](committed, trial)
	out := Output{Stress: m.K * in.Strain, Tangent: m.K}
	switch {
	case s.failed != 0:
		return Output{}
	case in.Strain > m.Positive.Ultimate || -in.Strain > m.Negative.Ultimate:
		s.failed = 1
		return Output{}
	case s.sign == 0:
		if out.Stress > m.Positive.Yield || -out.Stress > m.Negative.Yield {
			m.firstYield(s, math.Copysign(1, out.Stress))
			out = m.walk(s, in.Strain)
		}
	default:
		x := s.sign * in.Strain
		if m.wearsAtEveryReversal() {
			m.reverse(s, x)
		}
		if f := s.f + s.stiffness*(x-s.x); s.unloaded != 0 && x <= s.x && f >= 0 {
			out = Output{Stress: s.sign * f, Tangent: s.stiffness}
		} else {
			out = m.walk(s, in.Strain)
		}
	}
	s.last.moveTo(in.Strain, out.Stress)
	return out
}

// Coast implements Coaster: before first yield, on the unloading line, and after failure.
func (m IMK) Coast(committed []float64) Stretch {
	s := view[imkState](committed)
	var r Stretch
	switch {
	case s.failed != 0:
		return Stretch{Low: math.Inf(-1), High: math.Inf(1)}
	case s.sign == 0:
		r = Stretch{Low: -m.Negative.Yield / m.K, High: m.Positive.Yield / m.K, Slope: m.K}
	case s.unloaded != 0 && !m.wearsAtEveryReversal():
		zero, turn := s.sign*(s.x-s.f/s.stiffness), s.sign*s.x
		r = Stretch{Low: min(zero, turn), High: max(zero, turn), At0: s.sign * (s.f - s.stiffness*s.x), Slope: s.stiffness}
	}
	r.Low, r.High = max(r.Low, -m.Negative.Ultimate), min(r.High, m.Positive.Ultimate)
	return r
}

// side returns the parameters and the memory of the excursion's direction.
func (m *IMK) side(s *imkState) (*IMKBackbone, *imkSide) {
	if s.sign > 0 {
		return &m.Positive, &s.sides[0]
	}
	return &m.Negative, &s.sides[1]
}

func (m *IMK) firstYield(s *imkState, sign float64) {
	s.sign = sign
	b, side := m.side(s)
	s.x, s.f = side.peak, b.Yield
	s.hardening = through(s.x, s.f, side.hardening)
	m.nextBranch(s)
}

func (m *IMK) bound(s *imkState) imkBound {
	b, side := m.side(s)
	residual := b.ResidualRatio * b.Yield
	softening := line{side.softeningAt0, -b.softening()}
	if m.Loops == BilinearLoops && residual < b.Yield {
		// The softening branch flattens as the yield force nears the residual force.
		pivot := 0.0
		if m.Classic {
			pivot = s.hardening.meets(softening)
		}
		softening = through(pivot, softening.at(pivot), m.worn(softening.slope, max(side.yield-residual, 0)/(b.Yield-residual)))
	}
	hollow := b.hardening() < -b.softening()
	if capX := b.Yield/m.K + b.Plastic; hollow && softening.at(capX) > s.hardening.at(capX) {
		softening = through(capX, s.hardening.at(capX), softening.slope) // or it would hide the wear of the strength
	}
	return imkBound{
		hardening: s.hardening, softening: softening, residual: line{at0: residual},
		virginYield: line{at0: b.Yield}, virginHardening: through(b.Yield/m.K, b.Yield, b.hardening()),
		overshoots:   m.Overshoots,
		lateResidual: m.Classic && m.Loops == BilinearLoops, hollow: hollow && s.hardening.slope < softening.slope,
	}
}

// walk follows the loops from the committed point to a deformation.
func (m *IMK) walk(s *imkState, deformation float64) Output {
	x := s.sign * deformation
	if x < s.x {
		_, side := m.side(s)
		before := *side
		if s.unloaded == 0 {
			m.turn(s)
		}
		// A hinge that fails on turning still unloads in this step, and is slack from the next. Were it slack at
		// once, the force would jump at the committed point and the step might have no equilibrium.
		if f := s.f + s.stiffness*(x-s.x); f >= 0 {
			return Output{Stress: s.sign * f, Tangent: s.stiffness}
		}
		if m.Classic {
			// A reversal short of the peak is not remembered if its first step passes zero.
			if s.x < before.peak {
				side.turnX, side.turnF = before.turnX, before.turnF
			}
			return m.crossClassic(s, deformation)
		}
		// As in OpenSees, the work up to the last step before the zero stands for that at the zero.
		if m.cross(s, s.last.work); s.failed != 0 {
			return Output{}
		}
		x = -x
	} else if s.unloaded != 0 {
		s.unloaded = 0
		if m.Loops != BilinearLoops {
			m.nextBranch(s)
		}
	}
	m.load(s, x)
	if b, _ := m.side(s); !m.Classic && s.slope == 0 && b.ResidualRatio == 0 && math.IsInf(s.end, 1) {
		s.failed = 1
		return Output{}
	}
	return Output{Stress: s.sign * s.f, Tangent: s.slope}
}

// load goes on from the furthest point, from corner to corner.
func (m *IMK) load(s *imkState, x float64) {
	for x > s.end && s.failed == 0 {
		s.advance(s.end)
		m.nextBranch(s)
	}
	s.advance(x)
}

// advance loads along the present branch.
func (s *imkState) advance(x float64) {
	s.x, s.f = x, s.f+s.slope*(x-s.x)
}

// dissipated is the work done so far, less what unloading would give back.
func (s *imkState) dissipated() float64 {
	return s.last.work - s.last.stress*s.last.stress/(2*s.stiffness)
}

// loss returns β for the present excursion, given the energy dissipated so far. It marks the hinge as failed if the mode's capacity is used up.
func (m *IMK) loss(s *imkState, d *Deterioration, total float64) float64 {
	capacity := d.energy(&m.Positive)
	if capacity == 0 {
		return 0
	}
	if m.Classic && s.exhausted != 0 { // nothing wears any more, but the capacity for unloading can still run out
		if d == &m.Unloading && total >= capacity {
			s.failed = 1
		}
		return 0
	}
	excursion, left := max(total-s.spent, 0), capacity-total
	switch {
	case excursion >= left:
		s.failed = 1
		return 0
	case d.Exponent == 1:
		return excursion / left
	}
	return math.Pow(excursion/left, d.Exponent)
}

// losses returns β of the modes that act at a zero of the force. A classic bilinear hinge whose strength is used up falls
// to its residual force, and does not fail.
func (m *IMK) losses(s *imkState, total float64) (strength, postCap, reloading float64) {
	trial := *s
	if strength = m.loss(&trial, &m.Strength, total); trial.failed > s.failed && m.Classic && m.Loops == BilinearLoops {
		return 1, m.loss(&trial, &m.PostCap, total), 0
	}
	s.failed = trial.failed
	return strength, m.loss(s, &m.PostCap, total), m.loss(s, &m.Reloading, total)
}

// turn starts unloading from the furthest point.
func (m *IMK) turn(s *imkState) {
	_, side := m.side(s)
	s.unloaded = 1
	side.turnX, side.turnF = s.x, s.f
	onBackbone := s.x >= side.peak
	side.peak = max(side.peak, s.x)
	if m.Loops == BilinearLoops && !onBackbone {
		return
	}
	if m.Loops == BilinearLoops && !m.Classic && (s.exhausted != 0 || math.IsInf(s.end, 1)) {
		s.exhausted = 1
		s.stiffness = m.K / 2
		return
	}
	s.stiffness = m.worn(s.stiffness, 1-m.loss(s, &m.Unloading, s.dissipated()))
}

// worn returns the hinge's slope once that of the hinge and its member together has been cut to a share.
func (m *IMK) worn(slope, share float64) float64 {
	return slope * share / (1 + (1-share)*m.Flexibility*slope)
}

func (m *IMK) wearsAtEveryReversal() bool {
	return m.Classic && m.Loops != BilinearLoops && m.Unloading.energy(&m.Positive) != 0
}

// reverse wears the stiffness if a step to x turns back on the unloading line, and notes where unloading begins again.
// The line pivots about the last point,
// and so meets the loading branch further on.
func (m *IMK) reverse(s *imkState, x float64) {
	lastX, lastF, before := s.sign*s.last.strain, s.sign*s.last.stress, s.heading
	if math.Abs(x-lastX) <= roundOff*m.Positive.Yield/m.K {
		return
	}
	if s.heading = math.Copysign(1, x-lastX); s.unloaded == 0 || s.heading == before {
		return
	}
	next := *s
	pivoted := through(lastX, lastF, m.worn(s.stiffness, 1-m.loss(&next, &m.Unloading, s.dissipated())))
	if x > s.x {
		return
	}
	if _, side := m.side(&next); s.heading < 0 && pivoted.at(x) >= 0 {
		side.turnX, side.turnF = lastX, lastF
	}
	for m.nextBranch(&next); pivoted.slope > next.slope; m.nextBranch(&next) {
		if meeting := pivoted.meets(through(next.x, next.f, next.slope)); meeting <= next.end {
			next.advance(meeting)
			next.stiffness = pivoted.slope
			*s = next
			return
		}
		next.advance(next.end)
	}
}

// crossClassic makes a step past a zero of the force. The classic rules first make it with no deterioration, and
// take the energy from there. Bilinear loops then gain no hardening in this one step.
func (m *IMK) crossClassic(s *imkState, deformation float64) Output {
	x, unworn := -s.sign*deformation, *s
	s.heading = 1
	m.cross(&unworn, s.spent)
	m.load(&unworn, x)
	unworn.last.moveTo(deformation, unworn.sign*unworn.f)
	if m.cross(s, unworn.last.work); s.failed != 0 {
		return Output{}
	}
	if m.Loops != BilinearLoops && x < min(s.end, unworn.end) && x < s.sides[sideOf(s.sign)].peak {
		s.x, s.f = x, unworn.f
		m.nextBranch(s)
		return Output{Stress: s.sign * s.f, Tangent: unworn.slope}
	}
	yield := s.slope * (s.end - s.x)
	if m.load(s, x); m.Loops == BilinearLoops && s.f > yield {
		return Output{Stress: s.sign * yield}
	}
	return Output{Stress: s.sign * s.f, Tangent: s.slope}
}

// cross unloads to zero force, wears down the other direction, and starts an excursion in it.
func (m *IMK) cross(s *imkState, total float64) {
	strength, postCap, reloading := m.losses(s, total)
	s.spent = total
	s.sign, s.x, s.f, s.unloaded = -s.sign, s.f/s.stiffness-s.x, 0, 0

	b, side := m.side(s)
	rate := 1 - b.RateReduction
	side.yield *= max(1-rate*strength, 0)
	side.hardening = m.worn(side.hardening, max(1-rate*strength, 0))
	side.softeningAt0 *= max(1-rate*postCap, 0)
	if residual := b.ResidualRatio * b.Yield; m.Classic && m.Loops == BilinearLoops && side.yield < residual {
		side.yield, side.hardening = residual*m.K/(m.K+b.softening()), residualHardening*m.K
		s.exhausted = 1
	}
	if m.Classic {
		rate = 1 - m.Positive.RateReduction
	}
	if !m.Classic || side.peak > side.yield/m.K {
		side.peak *= 1 + rate*reloading
	}
	s.hardening = through(side.yield/m.K, side.yield, side.hardening)
	bound := m.bound(s)

	if m.Loops == BilinearLoops && !m.Classic {
		s.liftHardening(&bound, side)
	}
	if m.Loops == BilinearLoops || side.peak <= s.x {
		side.peak = bound.reachedBy(through(s.x, 0, s.stiffness), s.x)
		s.slope, s.end, s.pinch = s.stiffness, side.peak, s.x
		return
	}
	s.pinch = s.x
	peakForce := bound.at(side.peak)
	if peakForce <= 0 && !m.Classic {
		s.failed = 1
		return
	}
	if m.Loops == PinchedLoops {
		s.pinch = (1 - m.PinchDeformation) * (side.peak - peakForce/s.stiffness)
		if s.x < s.pinch {
			s.slope, s.end = m.PinchForce*peakForce/(side.peak-s.x), s.pinch
			return
		}
	}
	m.nextBranch(s)
}

// liftHardening keeps the residual strength available far on the other side of the origin, where the hardening line
// has dropped below it: the line is turned about the cap until elastic reloading meets it at the residual force.
func (s *imkState) liftHardening(b *imkBound, side *imkSide) {
	residual := b.residual.at0
	x, capX := s.x+residual/s.stiffness, b.hardening.meets(b.softening)
	if capForce := b.softening.at(capX); b.hardening.at(x) < residual && capX > x && capForce > residual {
		side.hardening = (capForce - residual) / (capX - x)
		b.hardening = through(capX, capForce, side.hardening)
		s.hardening = b.hardening
	}
}

// nextBranch picks the loading branch that starts at the furthest point. Short of the backbone it aims at the peak,
// or first at the point where unloading last began, if that lies above the direct way (Ibarra et al. 2005).
func (m *IMK) nextBranch(s *imkState) {
	_, side := m.side(s)
	bound := m.bound(s)
	if s.x >= side.peak {
		piece, end := bound.piece(s.x)
		s.slope, s.end = piece.slope, end
		return
	}
	if s.x < s.pinch {
		return
	}
	peakForce := bound.at(side.peak)
	s.slope, s.end = (peakForce-s.f)/(side.peak-s.x), side.peak
	highest := peakForce * (1 - roundOff)
	if m.Classic {
		highest = peakForce * (1 + roundOff) // a turn on the residual branch counts too
	}
	if side.turnX > s.x && side.turnX < side.peak && side.turnF < highest {
		if slope := (side.turnF - s.f) / (side.turnX - s.x); slope > s.slope {
			s.slope, s.end = slope, side.turnX
		}
	}
}
