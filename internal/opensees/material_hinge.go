package opensees

import (
	"github.com/larzeh/larzeh/internal/engine/material"
)

// readIMK reads IMKBilin, IMKPeakOriented or IMKPinching.
func readIMK(loops material.Loops) func(*Session, *args) material.Law {
	return func(s *Session, a *args) material.Law {
		m := material.IMK{Loops: loops, K: a.float("Ke"), Overshoots: loops == material.BilinearLoops}
		m.Positive, m.Negative = readIMKBackbone(a, "_pos"), readIMKBackbone(a, "_neg")
		if loops == material.BilinearLoops {
			readDeterioration(a, "SCK", &m.Strength, &m.PostCap, &m.Unloading)
		} else {
			readDeterioration(a, "SCAK", &m.Strength, &m.PostCap, &m.Reloading, &m.Unloading)
		}
		if m.Strength.Exponent*m.PostCap.Exponent*m.Unloading.Exponent == 0 || loops != material.BilinearLoops && m.Reloading.Exponent == 0 {
			s.warn("with an exponent c of 0, an IMK law of OpenSees %s wears out in its first cycle, even if Lamda is 0; give c as 1", followedVersion)
		}
		m.Positive.RateReduction, m.Negative.RateReduction = 1-a.float("D_pos"), 1-a.float("D_neg")
		if loops == material.PinchedLoops {
			m.PinchForce, m.PinchDeformation = a.float("kappaF"), a.float("kappaD")
		}
		return valid(a, m)
	}
}

// secantTangent reports whether some part of a law, and whether all of it, has in OpenSees the secant of the last step for
// its tangent. The present IMK laws have, and a linear spring does not spoil that.
func secantTangent(law material.Law) (some, all bool) {
	var parts []material.Law
	switch m := law.(type) {
	case material.IMK:
		return !m.Classic, !m.Classic
	case material.Elastic:
		return false, m == material.Linear(m.E)
	case material.Prestrained:
		parts = append(parts, m.Law)
	case material.Limited:
		parts = append(parts, m.Law)
	case material.Fatigue:
		parts = append(parts, m.Law)
	case material.Series:
		parts = append(parts, m.First, m.Second)
	case material.Parallel:
		for _, part := range m {
			parts = append(parts, part.Law)
		}
	}
	all = parts != nil
	for _, part := range parts {
		someOfPart, allOfPart := secantTangent(part)
		some, all = some || someOfPart, all && allOfPart
	}
	return some, all
}

func readIMKBackbone(a *args, side string) material.IMKBackbone {
	return material.IMKBackbone{
		Plastic: magnitude(a, "dp"+side), PostCap: magnitude(a, "dpc"+side), Ultimate: magnitude(a, "du"+side),
		Yield: magnitude(a, "Fy"+side), CapRatio: a.float("FmaxFy" + side), ResidualRatio: a.float("FresFy" + side),
	}
}

// readDeterioration reads the capacities and then the exponents of the modes, which the manual names by one letter.
func readDeterioration(a *args, letters string, modes ...*material.Deterioration) {
	for i, mode := range modes {
		mode.Capacity = a.float("Lamda_" + letters[i:i+1])
	}
	for i, mode := range modes {
		mode.Exponent = a.float("c_" + letters[i:i+1])
	}
}

// readOldIMK reads Bilin or ModIMKPeakOriented.
func readOldIMK(loops material.Loops) func(*Session, *args) material.Law {
	return func(s *Session, a *args) material.Law {
		m := material.IMK{Loops: loops, K: a.float("K0"), Classic: true}
		p, n := &m.Positive, &m.Negative
		hardening, hardeningNegative := a.float("as_Plus"), a.float("as_Neg")
		p.Yield, n.Yield = a.float("My_Plus"), -a.float("My_Neg")
		if n.Yield <= 0 {
			a.fail("My_Neg must be below zero, not %g", -n.Yield)
		}
		readDeterioration(a, "SCAK", &m.Strength, &m.PostCap, &m.Reloading, &m.Unloading)
		if loops != material.BilinearLoops && m.PostCap.Capacity == 0 && a.err == nil {
			s.warn("with a Lamda_C of 0, ModIMKPeakOriented of OpenSees %s fails in its first cycle past yield; Larzeh's does not", followedVersion)
		}
		m.Unloading.Capacity *= 2 // these commands count it against twice the yield force
		p.Plastic, n.Plastic = a.float("theta_p_Plus"), a.float("theta_p_Neg")
		p.PostCap, n.PostCap = a.float("theta_pc_Plus"), a.float("theta_pc_Neg")
		p.ResidualRatio, n.ResidualRatio = a.float("Res_Pos"), a.float("Res_Neg")
		p.Ultimate, n.Ultimate = a.float("theta_u_Plus"), a.float("theta_u_Neg")
		p.RateReduction, n.RateReduction = 1-a.float("D_Plus"), 1-a.float("D_Neg")
		stiffening := a.floatOr("nFactor", 0)
		if stiffening != 0 && loops != material.BilinearLoops {
			s.warn("ModIMKPeakOriented with nFactor: past the cap, OpenSees reloads towards a point beyond the last peak, and Larzeh towards that peak")
		}
		finishOldIMK(p, m.K, hardening, stiffening)
		finishOldIMK(n, m.K, hardeningNegative, stiffening)
		m.K *= 1 + stiffening
		m.Flexibility = stiffening / m.K
		if loops == material.BilinearLoops {
			m.Reloading = material.Deterioration{}
		}
		return valid(a, m)
	}
}

// finishOldIMK sets the cap from the hardening ratio. The slopes given are those of a whole member of stiffness k, and
// become those of a spring that is n times stiffer than the member's elastic part (Ibarra and Krawinkler 2005).
func finishOldIMK(b *material.IMKBackbone, k, hardening, n float64) {
	spring := func(ratio float64) float64 { return (1 + n) * k * ratio / (1 + n*(1-ratio)) }
	if b.Plastic == 0 {
		b.Plastic = 1e-6 * b.Yield / k // keeps the hardening slope, which reloading still follows
	}
	b.CapRatio = 1 + spring(hardening)*b.Plastic/b.Yield
	if capForce := b.CapRatio * b.Yield; n != 0 && b.PostCap > 0 {
		b.PostCap = -capForce / spring(-capForce/b.PostCap/k)
	}
}
