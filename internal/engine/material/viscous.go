package material

import "math"

// Dashpot is a viscous damper: stress = C·|rate|^Exponent, with the sign of the rate.
type Dashpot struct{ C, Exponent float64 }

// linearBelow is the rate below which a Dashpot is linear, so that its slope stays finite.
const linearBelow = 1e-11

// Validate reports the first parameter that is outside its valid range.
func (m Dashpot) Validate() error {
	var c checker
	c.positive("the exponent", m.Exponent)
	return c.err
}

// StateSize implements Law.
func (Dashpot) StateSize() int { return 0 }

// Init implements Law.
func (Dashpot) Init([]float64) {}

// InitialTangent implements Law.
func (Dashpot) InitialTangent() float64 { return 0 }

// Trial implements Law.
func (m Dashpot) Trial(_, _ []float64, in Input) Output {
	speed := math.Abs(in.Rate)
	secant := m.C * math.Pow(max(speed, linearBelow), m.Exponent-1)
	out := Output{Stress: secant * in.Rate, Viscous: secant}
	if speed > linearBelow {
		out.Viscous *= m.Exponent
	}
	return out
}

// Maxwell is a spring in series with a nonlinear dashpot:
//
//	dσ/dt = K·(rate − sign(σ)·(|σ|/C)^(1/Exponent))
//
// A static step is infinitely slow, so it carries nothing there.
type Maxwell struct{ K, C, Exponent float64 }

type maxwellState struct{ strain, rate, stress float64 }

// Validate reports the first parameter that is outside its valid range.
func (m Maxwell) Validate() error {
	var c checker
	c.positive("the stiffness", m.K)
	c.positive("the damping coefficient", m.C)
	c.positive("the exponent", m.Exponent)
	return c.err
}

// StateSize implements Law.
func (Maxwell) StateSize() int { return sizeOf[maxwellState]() }

// Init implements Law.
func (Maxwell) Init([]float64) {}

// InitialTangent implements Law.
func (Maxwell) InitialTangent() float64 { return 0 }

// Trial implements Law. The rate varies linearly over the step, about the mean that the strains give. The equation
// is stiff, so it is integrated by Alexander's (1977) L-stable two-stage rule, which also carries the derivatives.
func (m Maxwell) Trial(committed, trial []float64, in Input) Output {
	s := begin[maxwellState](committed, trial)
	out := Output{}
	if in.Step > 0 {
		const parts, gamma = 4, 1 - math.Sqrt2/2
		h, mean := in.Step/parts, (in.Strain-s.strain)/in.Step
		stage := func(from Output, time float64) Output {
			k, offset := gamma*h*m.K, time/parts-0.5
			stress, slope := m.relax(from.Stress+k*(mean+offset*(in.Rate-s.rate)), k)
			return Output{Stress: stress, Tangent: slope * (from.Tangent + k/in.Step), Viscous: slope * (from.Viscous + k*offset)}
		}
		out.Stress = s.stress
		for i := range parts {
			first := stage(out, float64(i)+gamma)
			const w = (1 - gamma) / gamma
			out = stage(Output{
				Stress:  out.Stress + w*(first.Stress-out.Stress),
				Tangent: out.Tangent + w*(first.Tangent-out.Tangent),
				Viscous: out.Viscous + w*(first.Viscous-out.Viscous),
			}, float64(i+1))
		}
	}
	*s = maxwellState{in.Strain, in.Rate, out.Stress}
	return out
}

// relax solves σ + k·flow(σ) = elastic, and returns σ and ∂σ/∂elastic.
func (m *Maxwell) relax(elastic, k float64) (stress, slope float64) {
	size, n := math.Abs(elastic), 1/m.Exponent
	if size == 0 {
		return 0, 1 / (1 + k*n*math.Pow(0, n-1)/m.C)
	}
	// Each term alone bounds the root from above. In ln σ the equation is convex, so Newton's method falls to it.
	stress = min(size, m.C*math.Pow(size/k, m.Exponent))
	for range 50 {
		flow := k * math.Pow(stress/m.C, n)
		slope = stress / (stress + n*flow)
		step := (stress + flow - size) / (stress + n*flow)
		stress *= math.Exp(-step)
		if !(math.Abs(step) > 1e-9) {
			break
		}
	}
	return math.Copysign(stress, elastic), slope
}
