package material

import (
	"math"
	"strings"
	"testing"
)

var allLoops = []Loops{BilinearLoops, PeakOrientedLoops, PinchedLoops}

// backbone is the monotonic curve, from its definition.
func backbone(k float64, b IMKBackbone, x float64) float64 {
	yield := b.Yield / k
	rising := b.Yield * (1 + (b.CapRatio-1)*max(x-yield, 0)/b.Plastic)
	falling := b.CapRatio * b.Yield * (1 - (x-yield-b.Plastic)/b.PostCap)
	return max(min(rising, falling), b.ResidualRatio*b.Yield)
}

func TestIMKFollowsItsBackboneToTheUltimate(t *testing.T) {
	b := IMKBackbone{Yield: 923.6, Plastic: 17.3, PostCap: 40.1, Ultimate: 95, CapRatio: 1.075, ResidualRatio: 0.02}
	for _, loops := range allLoops {
		for _, sign := range []float64{1, -1} {
			p := newSample(IMK{Loops: loops, K: 80, Positive: b, Negative: b})
			for _, x := range between(0.01, 95) {
				if got, want := sign*p.step(sign*x), min(80*x, backbone(80, b, x)); math.Abs(got-want) > 1e-8 {
					t.Fatalf("loops %d at %g: force %g, want %g", loops, sign*x, got, want)
				}
			}
			if past, back := p.step(sign*95.01), p.step(0); past != 0 || back != 0 {
				t.Errorf("loops %d carry %g and %g after fracture", loops, past, back)
			}
		}
	}
}

func TestIMKPassesThroughACapFarBelowYield(t *testing.T) {
	b := IMKBackbone{Yield: 100, Plastic: 2, PostCap: 10, Ultimate: 40, CapRatio: 0.6, ResidualRatio: 0.2}
	for _, loops := range allLoops {
		p := newSample(IMK{Loops: loops, K: 100, Positive: b, Negative: b})
		for _, point := range [][2]float64{{1, 100}, {2, 80}, {3, 60}, {8, 30}, {20, 20}} {
			if got := p.step(point[0]); math.Abs(got-point[1]) > 1e-9 {
				t.Errorf("loops %d at %g: force %g, want %g", loops, point[0], got, point[1])
			}
		}
	}
}

func TestAHollowBackboneLosesStrength(t *testing.T) {
	b := IMKBackbone{Yield: 100, Plastic: 0.03, PostCap: 1, Ultimate: 1, CapRatio: 0.95, ResidualRatio: 0.2}
	p := newSample(IMK{Loops: PeakOrientedLoops, K: 1e4, Positive: b, Negative: b, Strength: Deterioration{Capacity: 0.5, Exponent: 1}})
	for i := range 1226 {
		p.step(0.03 * math.Sin(2*math.Pi*float64(i)/100))
	}
	if force := p.step(0.03); force > 80 {
		t.Errorf("after twelve cycles it still carries %g", force)
	}
}

func TestIMKStaysInsideItsBackbone(t *testing.T) {
	for _, loops := range allLoops {
		m := hinge(loops, 0)
		for seed := range uint64(100) {
			p, last, least, most := newSample(m), 0.0, 0.0, 0.0
			for _, x := range randomHistory(seed, 0.19) {
				move := math.Abs(x - p.strain)
				f := p.step(x)
				least, most = min(least, x), max(most, x)
				above, below := backbone(m.K, m.Positive, x), backbone(m.K, m.Negative, -x)
				if loops != BilinearLoops && x > least && x < most { // the way to an old peak may cut across the yield corner
					above, below = positive.CapRatio*positive.Yield, negative.CapRatio*negative.Yield
				}
				if f > above+1e-9 || -f > below+1e-9 {
					t.Fatalf("loops %d, seed %d: force %g at %g is outside the backbone", loops, seed, f, x)
				}
				if math.Abs(f-last) > 2*m.K*move { // from a break point, reloading may be a little steeper than K
					t.Fatalf("loops %d, seed %d: the force jumps from %g to %g at %g", loops, seed, last, f, x)
				}
				last = f
			}
		}
	}
}

func TestIMKLosesNothingToSmallCycles(t *testing.T) {
	for _, loops := range allLoops {
		m := hinge(loops, 0.5)
		for _, centre := range []float64{0, 0.018} { // before yield, and on the unloading line after it
			p := newSample(m)
			for _, x := range between(1e-4, centre/0.9) {
				p.step(x)
			}
			for i := range 2000 {
				p.step(centre + 0.001*math.Sin(float64(i)))
			}
			if got, want := p.step(0.03), backbone(m.K, m.Positive, 0.03); math.Abs(got-want) > 1e-9 {
				t.Errorf("loops %d about %g: strength %g, want %g", loops, centre, got, want)
			}
		}
	}
}

func TestIMKConventionsForCapacity(t *testing.T) {
	byRotation, byMultiple := hinge(BilinearLoops, 0.9), hinge(BilinearLoops, 0.9)
	byMultiple.Strength = Deterioration{PlasticMultiple: 0.9 / positive.Plastic, Exponent: 1}
	a, b := newSample(byRotation), newSample(byMultiple)
	for _, x := range randomHistory(1, 0.05) {
		if f, g := a.step(x), b.step(x); math.Abs(f-g) > 1e-9 {
			t.Fatalf("Λ gives %g, and λ = Λ/θp gives %g", f, g)
		}
	}
	byMultiple.Strength.Capacity = 0.9
	if err := Validate(byMultiple); err == nil || !strings.Contains(err.Error(), "not both") {
		t.Errorf("giving both: %v", err)
	}
}

func TestIMKRefusesMinusSigns(t *testing.T) {
	for i := range 6 {
		m := hinge(PeakOrientedLoops, 1)
		n := &m.Negative
		*[]*float64{&n.Yield, &n.Plastic, &n.PostCap, &n.Ultimate, &n.CapRatio, &n.ResidualRatio}[i] *= -1
		if err := Validate(m); err == nil || !strings.Contains(err.Error(), "minus sign") || !strings.Contains(err.Error(), "must be") {
			t.Errorf("value %d: %v", i, err)
		}
	}
}

func TestAClassicHingeKeepsItsResidualForceWhenItsStrengthIsUsedUp(t *testing.T) {
	b := IMKBackbone{Yield: 60, Plastic: 0.1, PostCap: 1, Ultimate: 1, CapRatio: 1.1, ResidualRatio: 0.2}
	for classic, want := range map[bool]float64{true: -12, false: 0} {
		p := newSample(IMK{K: 2e4, Positive: b, Negative: b, Strength: Deterioration{Capacity: 0.08, Exponent: 1}, Classic: classic})
		for i := range 61 {
			p.step(0.001 * float64(i))
		}
		if p.step(0.057); math.Abs(p.step(0.05)-want) > 0.02*12 {
			t.Errorf("classic %v: force %g, want %g", classic, p.step(0.05), want)
		}
	}
}
