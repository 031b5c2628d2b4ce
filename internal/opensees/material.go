package opensees

import (
	"math"

	"github.com/larzeh/larzeh/internal/engine/material"
)

// materialTypes reads the arguments that follow "uniaxialMaterial TYPE TAG". A reader reports a fault through its args
// (fail, or unsupported for an option that we lack), and its result is then dropped. Session.law reads the tag of
// another material, and gives nil after a fault.
var materialTypes = map[string]func(*Session, *args) material.Law{
	"Bilin":              readOldIMK(material.BilinearLoops),
	"Concrete01":         readConcrete01,
	"Concrete02":         readConcrete02,
	"Concrete04":         readConcrete04,
	"Elastic":            readElastic,
	"ElasticMultiLinear": readElasticMultiLinear,
	"ElasticPP":          readElasticPP,
	"ElasticPPGap":       readElasticPPGap,
	"ENT":                readENT,
	"Fatigue":            readFatigue,
	"Hardening":          readHardening,
	"Hysteretic":         readHysteretic,
	"IMKBilin":           readIMK(material.BilinearLoops),
	"IMKPeakOriented":    readIMK(material.PeakOrientedLoops),
	"IMKPinching":        readIMK(material.PinchedLoops),
	"InitStrain":         readInitStrain,
	"InitStrainMaterial": readInitStrain,
	"InitStress":         readInitStress,
	"InitStressMaterial": readInitStress,
	"MinMax":             readMinMax,
	"ModIMKPeakOriented": readOldIMK(material.PeakOrientedLoops),
	"Parallel":           readParallel,
	"Pinching4":          readPinching4,
	"SelfCentering":      readSelfCentering,
	"Series":             readSeries,
	"Steel01":            readSteel01,
	"Steel02":            readSteel02,
	"Viscous":            readViscous,
	"ViscousDamper":      readViscousDamper,
}

// valid records a fault if a parameter of the law is outside its range.
func valid(a *args, law material.Law) material.Law {
	if a.err == nil && cost(law) > maxMaterialCost {
		a.fail("it is built of too many other materials; the limit is about %d, and fewer in series", maxMaterialCost)
	}
	if a.err == nil {
		a.err = material.Validate(law)
	}
	return law
}

func readElasticPP(_ *Session, a *args) material.Law {
	e, tension := a.float("E"), math.Abs(a.float("epsyP"))
	compression := math.Abs(a.floatOr("epsyN", tension))
	law := valid(a, material.Elastoplastic{E: e, Fy: e * tension, FyCompression: e * compression})
	if start := a.floatOr("eps0", 0); start != 0 {
		return material.Prestrained{Law: law, Strain: -start}
	}
	return law
}

func readElasticPPGap(_ *Session, a *args) material.Law {
	m := material.Gap{E: a.float("E"), Fy: a.float("Fy"), Gap: a.float("gap"), Hardening: a.floatOr("eta", 0)}
	if m.Fy < 0 {
		m.Compression, m.Fy, m.Gap = true, -m.Fy, -m.Gap
	}
	m.Permanent = !a.flag("noDamage") && a.flag("damage")
	return valid(a, m)
}

func readElastic(_ *Session, a *args) material.Law {
	m := material.Elastic{E: a.float("E"), Viscosity: a.floatOr("eta", 0)}
	if m.ECompression = a.floatOr("Eneg", m.E); m.ECompression == m.E {
		return m
	}
	// At rest it has the slope of tension, in periods and in damping, where a contact would have that of compression.
	return material.Multilinear{Points: []material.Point{{Strain: -1, Stress: -m.ECompression}, {}, {Strain: 1, Stress: m.E}}, Viscosity: m.Viscosity}
}

func readENT(_ *Session, a *args) material.Law {
	return material.Elastic{ECompression: a.float("E")}
}

func readHardening(_ *Session, a *args) material.Law {
	m := material.Elastoplastic{E: a.float("E"), Fy: a.float("sigmaY"), Isotropic: a.float("H_iso"), Kinematic: a.float("H_kin")}
	m.FyCompression = m.Fy
	if a.floatOr("eta", 0) != 0 {
		a.unsupported("the viscosity eta of Hardening")
	}
	return valid(a, m)
}

func readElasticMultiLinear(_ *Session, a *args) material.Law {
	m := material.Multilinear{Viscosity: a.floatOr("eta", 0)}
	var strains, stresses []float64
	for a.more() {
		switch {
		case a.flag("-strain"):
			strains = a.floats("a strain")
		case a.flag("-stress"):
			stresses = a.floats("a stress")
		default:
			a.unknownOption()
		}
	}
	if len(strains) != len(stresses) {
		a.fail("there are %d strains but %d stresses", len(strains), len(stresses))
		return nil
	}
	for i, strain := range strains {
		m.Points = append(m.Points, material.Point{Strain: strain, Stress: stresses[i]})
	}
	return valid(a, m)
}

func readSelfCentering(_ *Session, a *args) material.Law {
	m := material.Flag{
		K: a.float("k1"), KActive: a.float("k2"), Activation: a.float("sigAct"), Height: a.float("beta"),
		SlipStrain: a.floatOr("epsSlip", 0), BearingStrain: a.floatOr("epsBear", 0),
	}
	m.KBearing = m.K * a.floatOr("rBear", 0)
	return valid(a, m)
}

func readViscous(_ *Session, a *args) material.Law {
	m := material.Dashpot{C: a.float("C"), Exponent: a.float("alpha")}
	a.floatOr("minVel", 0) // a hint: in OpenSees it bounds the slope for the iterations, and leaves the force alone
	return valid(a, m)
}

func readViscousDamper(_ *Session, a *args) material.Law {
	m := material.Maxwell{K: a.float("K"), C: a.float("Cd"), Exponent: a.float("alpha")}
	if a.floatOr("LGap", 0) != 0 {
		a.unsupported("the gap LGap of ViscousDamper")
	}
	a.floats("NM, RelTol, AbsTol and MaxHalf") // hints: we integrate our own way
	return valid(a, m)
}
