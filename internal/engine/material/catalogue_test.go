package material

import (
	"math"
	"math/rand/v2"
)

// specimen is a law, with the range of strain over which it shows all of its behaviour.
type specimen struct {
	name      string
	law       Law
	amplitude float64
	// tangentSlack is for a law whose deterioration in a step depends on that step, which its tangent leaves out.
	tangentSlack float64
	stored       float64 // energy that it holds before any loading
}

var (
	steel    = MenegottoPinto{Fy: 400, E: 2e5, Hardening: 0.01, R0: 18, CR1: 0.925, CR2: 0.15}
	growing  = Isotropic{CompressionGain: 0.02, CompressionStrain: 1, TensionGain: 0.03, TensionStrain: 2}
	tendon   = Gap{E: 195000, Fy: 1500, Hardening: 0.02, Permanent: true}
	positive = IMKBackbone{Yield: 60, CapRatio: 1.3, ResidualRatio: 0.3, Plastic: 0.03, PostCap: 0.1, Ultimate: 0.2}
	slipping = PinchingSide{
		Envelope: Envelope{{0.002, 30}, {0.008, 60}, {0.03, 80}, {0.08, 20}}, ReloadStrain: 0.5, ReloadStress: 0.25, UnloadStress: 0.05,
	}
	negative = IMKBackbone{Yield: 50, CapRatio: 1.2, ResidualRatio: 0.2, Plastic: 0.025, PostCap: 0.12, Ultimate: 0.2}
)

func hinge(loops Loops, capacity float64) IMK {
	wear := Deterioration{Capacity: capacity, Exponent: 1}
	m := IMK{Loops: loops, K: 9000, Positive: positive, Negative: negative, Strength: wear, PostCap: wear, Unloading: wear}
	if loops != BilinearLoops {
		m.Reloading = wear
	}
	if loops == PinchedLoops {
		m.PinchForce, m.PinchDeformation = 0.4, 0.3
	}
	return m
}

func classic(m IMK) IMK {
	m.Classic = true
	return m
}

// catalogue has every law of the package; TestCatalogueIsComplete sees to that.
var catalogue = []specimen{
	{name: "elastic", law: Elastic{E: 3, ECompression: 5, Viscosity: 0.01}, amplitude: 1},
	{name: "contact", law: Elastic{ECompression: 5}, amplitude: 1},
	{name: "bilinear", law: Bilinear{Fy: 400, E: 2e5, Hardening: 0.02}, amplitude: 0.02},
	{name: "bilinear isotropic", law: Bilinear{Fy: 400, E: 2e5, Hardening: 0.02, Isotropic: growing}, amplitude: 0.02},
	{name: "menegotto-pinto", law: steel, amplitude: 0.02},
	{name: "kent-park", law: KentPark{Fc: 30, PeakStrain: 0.002, Residual: 6, ResidualStrain: 0.006}, amplitude: 0.008},
	{name: "softening concrete", amplitude: 0.008, law: SofteningConcrete{
		Fc: 30, PeakStrain: 0.002, Residual: 6, ResidualStrain: 0.006, Unloading: 0.1, Ft: 3, TensionSoftening: 1500,
	}},
	{name: "limited", law: Limited{Law: steel, Min: -0.018, Max: 0.015}, amplitude: 0.02},
	{name: "elastoplastic", law: Elastoplastic{E: 2e5, Fy: 400, FyCompression: 300, Isotropic: 1000, Kinematic: 3000}, amplitude: 0.02},
	{name: "scaled", law: Scaled{Law: hinge(BilinearLoops, 1.1), Strain: 2, Stress: 0.5}, amplitude: 0.3},
	{name: "ratchet", law: Gap{E: 2e5, Fy: 400, Gap: 0.001, Hardening: 0.05, Compression: true}, amplitude: 0.01},
	{name: "tendon", law: Prestrained{Law: tendon, Strain: 0.004}, amplitude: 0.01, stored: 195000 * 0.004 * 0.004 / 2},
	{name: "fatigue", law: Fatigue{Law: steel, Strain: 0.1, Exponent: -0.458}, amplitude: 0.06},
	{name: "popovics", amplitude: 0.008, law: Popovics{
		Fc: 30, PeakStrain: 0.002, CrushingStrain: 0.007, E: 27400, Ft: 3, TensionStrain: 0.001, TensionResidual: 0.1,
	}},
	{name: "multilinear", law: Multilinear{Points: []Point{{-1, -2}, {0, 0}, {0.2, 3}, {0.6, 4}}, Viscosity: 0.01}, amplitude: 1},
	{name: "flag", law: Flag{K: 2e5, KActive: 5e3, Activation: 400, Height: 0.6}, amplitude: 0.01},
	{name: "flag that slips and bears", amplitude: 0.01, law: Flag{
		K: 2e5, KActive: 5e3, Activation: 400, Height: 1.2, SlipStrain: 0.005, BearingStrain: 0.008, KBearing: 1e5,
	}},
	{name: "dashpot", law: Dashpot{C: 100, Exponent: 0.4}, amplitude: 0.05},
	{name: "maxwell", law: Maxwell{K: 3e4, C: 100, Exponent: 0.3}, amplitude: 0.05},
	{name: "parallel", law: Parallel{{steel, 1}, {Elastic{ECompression: 1e4}, 0.5}}, amplitude: 0.02},
	{name: "series", law: Series{steel, Bilinear{Fy: 410, E: 1e5}}, amplitude: 0.02},
	{name: "series with a softening hinge", law: Series{Linear(2e4), hinge(PeakOrientedLoops, 1.1)}, amplitude: 0.15},
	{name: "hysteretic", amplitude: 0.1, law: Hysteretic{
		Positive: Envelope{{0.005, 60}, {0.03, 80}, {0.08, 20}}, Negative: Envelope{{0.004, 50}, {0.02, 70}, {0.07, 0}},
		PinchStrain: 0.6, PinchStress: 0.4, DuctilityDamage: 0.01, EnergyDamage: 0.02, Unloading: 0.2,
	}},
	{name: "pinching", amplitude: 0.1, law: Pinching{
		Positive: slipping, Negative: slipping, EnergyCapacity: 10,
		Unloading: DamageIndex{0.3, 0.3, 0.2, 0.2, 0.9}, Reloading: DamageIndex{0.5, 2, 0.5, 2, 0.5},
		Strength: DamageIndex{0.3, 1, 0.2, 1, 0.9},
	}},
	{name: "IMK classic bilinear", law: classic(hinge(BilinearLoops, 1.1)), amplitude: 0.15, tangentSlack: 9},
	{name: "IMK classic peak-oriented", law: classic(hinge(PeakOrientedLoops, 1.1)), amplitude: 0.15, tangentSlack: 9},
	{name: "IMK bilinear", law: hinge(BilinearLoops, 1.1), amplitude: 0.15},
	{name: "IMK peak-oriented", law: hinge(PeakOrientedLoops, 1.1), amplitude: 0.15},
	{name: "IMK pinched", law: hinge(PinchedLoops, 1.1), amplitude: 0.15},
}

// sample is one point of a law, as an element keeps it.
type sample struct {
	law              Law
	committed, trial []float64
	strain           float64
}

func newSample(law Law) *sample {
	s := &sample{law: law, committed: make([]float64, law.StateSize()), trial: make([]float64, law.StateSize())}
	law.Init(s.committed)
	return s
}

const timeStep = 0.01

func (s *sample) input(strain float64) Input {
	return Input{Strain: strain, Rate: (strain - s.strain) / timeStep, Step: timeStep}
}

func (s *sample) try(in Input) Output { return s.law.Trial(s.committed, s.trial, in) }

func (s *sample) commit(strain float64) {
	s.committed, s.trial, s.strain = s.trial, s.committed, strain
}

// step moves to a strain, and returns the stress.
func (s *sample) step(strain float64) float64 {
	out := s.try(s.input(strain))
	s.commit(strain)
	return out.Stress
}

// between returns the strains that lead from zero through the peaks, at most step apart.
func between(step float64, peaks ...float64) []float64 {
	var strains []float64
	from := 0.0
	for _, peak := range peaks {
		n := math.Ceil(math.Abs(peak-from) / step)
		for i := 1.0; i <= n; i++ {
			strains = append(strains, from+(peak-from)*i/n)
		}
		from = peak
	}
	return strains
}

// randomHistory returns a history of large and small cycles that grow towards the amplitude.
func randomHistory(seed uint64, amplitude float64) []float64 {
	r := rand.New(rand.NewPCG(seed, 1))
	peaks := make([]float64, 24)
	x, direction := 0.0, float64(1-2*r.IntN(2))
	for i := range peaks {
		share := r.Float64()
		x += direction * amplitude * (0.02 + 2*share*share*float64(i+2)/25)
		x = max(-amplitude, min(x, amplitude)) * (1 - 0.01*r.Float64())
		peaks[i], direction = x, -direction
	}
	return between(amplitude/100, peaks...)
}
