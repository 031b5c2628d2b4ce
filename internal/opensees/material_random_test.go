package opensees

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/larzeh/larzeh/internal/testenv"
)

// materialDriver fills in the stresses of a list of traces.
const materialDriver = `
import json, sys
import openseespy.opensees as ops

def word(text):
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text

traces = json.load(sys.stdin)
for trace in traces:
    ops.wipe()
    for command in trace["commands"]:
        words = [word(w) for w in command.split()[1:]]
        ops.uniaxialMaterial(*words)
    ops.testUniaxialMaterial(words[1])
    trace["stress"] = []
    for strain in trace["strain"]:
        ops.setStrain(strain)
        trace["stress"].append(ops.getStress())
json.dump(traces, sys.stdout)
`

const (
	randomSteel    = "Steel02 1 <200,500> 2e5 <0.001,0.03> <15,20> 0.925 0.15"
	randomBackbone = " <0.01,0.04> <0.05,0.2> 0.3 <50,70> <1.05,1.3> <0.1,0.4>"
	randomIMK      = " 1 <8000,40000>" + randomBackbone + randomBackbone
	randomOldIMK   = " 1 <8000,40000> <0.002,0.02> <0.002,0.02> <50,70> -<50,70> <1,3> <1,3> <1,3> <1,3> 1 1 1 1" +
		" <0.01,0.04> <0.01,0.04> <0.05,0.2> <0.05,0.2> <0.1,0.4> <0.1,0.4> 0.3 0.3 1 1"
)

// randomMaterials has commands in which <a,b> is drawn from that range, and the strain that they are taken to.
var randomMaterials = []struct {
	commands  string
	amplitude float64
}{
	{"Steel01 1 <200,500> 2e5 <0.001,0.05> <0,0.04> 1 <0,0.04> 1", 0.02},
	{randomSteel + " <0,0.04> 1 <0,0.04> 1", 0.02},
	{"Concrete01 1 -<20,50> -<0.002,0.003> -<0,10> -<0.004,0.01>", 0.008},
	{"Concrete02 1 -<20,50> -<0.002,0.003> -<2,10> -<0.005,0.01> <0.1,0.3> <1,3> <500,3000>", 0.008},
	{"Concrete04 1 -<20,40> -<0.002,0.003> -<0.005,0.02> <27000,35000> <1,3> <0.0005,0.002>", 0.008},
	{"ElasticPP 1 2e5 <0.001,0.003> -<0.001,0.003> <0,0.0005>", 0.01},
	{"ElasticPPGap 1 2e5 <200,500> <0,0.003> <0,0.05>", 0.01},
	{"ElasticPPGap 1 2e5 -<200,500> -<0,0.003> <0,0.05> damage", 0.01},
	{"ElasticMultiLinear 1 0 -strain -<0.005,0.01> 0 <0.001,0.004> 0.02 -stress -<1,2> 0 <1,3> <2,5>", 0.02},
	{"Hardening 1 2e5 <200,500> <0,2000> <0,5000>", 0.02},
	{"SelfCentering 1 2e5 <1000,20000> <200,500> <0.1,1>", 0.01},
	{"Hysteretic 1 <50,70> <0.003,0.006> <70,90> <0.02,0.04> <10,60> 0.08 -<50,70> -<0.003,0.006> -<70,90> -<0.02,0.04> -<10,60> -0.08" +
		" <0.2,1> <0.2,1> <0,0.01> <0,0.05> <0,0.4>", 0.09},
	{"Pinching4 1 <25,35> 0.002 <50,65> 0.008 <70,90> <0.02,0.04> <10,40> 0.08 -<25,35> -0.002 -<50,65> -0.008 -<70,90> -<0.02,0.04> -<10,40> -0.08" +
		" <0.1,0.8> <0.1,0.6> <-0.1,0.1> <0.1,0.8> <0.1,0.6> <-0.1,0.1>" +
		" <0,1> <0,0.3> 0.3 0.2 0.9 <0,0.5> <0,0.5> 2 2 0.5 <0,1> <0,0.3> 1 1 0.9 10 energy", 0.09},
	{"IMKBilin" + randomIMK + " <1,3> <1,3> <1,3> 1 1 1 1 1", 0.08},
	{"IMKPeakOriented" + randomIMK + " <1,3> <1,3> <1,3> <1,3> 1 1 1 1 1 1", 0.08},
	{"IMKPinching" + randomIMK + " <1,3> <1,3> <1,3> <1,3> 1 1 1 1 1 1 <0.2,0.8> <0.2,0.8>", 0.08},
	{"Bilin" + randomOldIMK, 0.08},
	{"ModIMKPeakOriented" + randomOldIMK, 0.08},
	{randomSteel + "; MinMax 2 1 -min -<0.01,0.03> -max <0.01,0.03>", 0.02},
	{randomSteel + "; Fatigue 2 1 -E0 <0.05,0.2> -m -<0.3,0.5>", 0.04},
	{randomSteel + "; InitStrainMaterial 2 1 <-0.003,0.003>", 0.02},
	{randomSteel + "; ENT 2 <1000,9000>; Parallel 3 1 2 -factors <0.5,2> <0.5,2>", 0.02},
	{randomSteel + "; Elastic 2 <1e5,9e5>; Series 3 1 2", 0.02},
	// An envelope that stiffens, a slab that hastens wear, minus signs, and a spring worn down to its residual force.
	{"Hysteretic 1 <5,15> 0.01 <70,90> 0.03 95 0.06 -<5,15> -0.01 -<70,90> -0.03 -95 -0.06 <0.2,1> <0.2,1> 0 0", 0.07},
	{"IMKBilin 1 2e4" + randomBackbone + " 0.02 0.1 0.3 -60 1.1 0.3 <1,3> <1,3> <1,3> 1 1 1 1.15 1", 0.08},
	{"Bilin 1 2000 0.03 0.03 60 -60 <0.2,0.4> 2 0 2 1 1 1 1 0.03 0.03 0.2 0.2 0.5 0.5 0.4 0.4 1 1 10", 0.04},
	// Rates and pinching beyond the manual's range, and rarer options.
	{"Bilin 1 2e4 0.01 0.01 60 -60 <2,4> <2,4> 1 <2,4> 1 1 1 1 0.02 0.02 0.15 0.15 0.2 0.2 0.4 0.4 3 3", 0.05},
	{"Hysteretic 1 60 0.003 70 0.03 20 0.06 -60 -0.003 -70 -0.03 -20 -0.06 <1,1.3> <1,1.2> 0 0", 0.07},
	{randomSteel + "; InitStressMaterial 2 1 <-190,190>", 0.02},
	{randomSteel + "; Fatigue 2 1 -Dmax <0.1,0.9> -E0 <0.1,0.3>", 0.04},
	// Strong hardening, which reloading lifts above the monotonic curve.
	{"IMKBilin 1 3e4 0.01 0.2 0.3 60 <1.4,1.6> <0.3,0.6> 0.01 0.2 0.3 60 <1.4,1.6> <0.3,0.6> 0 0 0 1 1 1 1 1", 0.05},
}

// randomBounds is the share of the peak by which a law may differ, if by more than round-off. docs/materials.md gives
// the causes: OpenSees' force jumps for a step in the first three, and is out of balance in Series.
var randomBounds = map[string]float64{"Bilin": 0.0015, "ModIMKPeakOriented": 0.001, "Pinching4": 0.02, "Series": 0.015}

// medianBound keeps a wide bound, which is there for a rare step, from hiding a fault in every case.
const medianBound = 3e-4

var materialCount = flag.Int("materials", 20, "how many random cases of each material to compare with OpenSeesPy")

var randomRange = regexp.MustCompile(`<([^,]+),([^>]+)>`)

// randomTrace draws parameters, and a history of large and small cycles that grow towards the amplitude.
func randomTrace(r *rand.Rand, commands string, amplitude float64) (c materialTrace) {
	for command := range strings.SplitSeq(commands, "; ") {
		c.Commands = append(c.Commands, "uniaxialMaterial "+randomRange.ReplaceAllStringFunc(command, func(text string) string {
			ends := randomRange.FindStringSubmatch(text)
			low, _ := strconv.ParseFloat(ends[1], 64)
			high, _ := strconv.ParseFloat(ends[2], 64)
			return fmt.Sprintf("%.5e", low+(high-low)*r.Float64())
		}))
	}
	const reversals = 16
	x, direction := 0.0, float64(1-2*r.IntN(2))
	for i := range reversals {
		share := r.Float64()
		peak := x + direction*amplitude*(0.02+2*share*share*float64(i+2)/reversals)
		peak = max(-amplitude, min(peak, amplitude)) * (1 - 0.01*r.Float64())
		steps := math.Ceil(200 * math.Abs(peak-x) / amplitude)
		for k := 1.0; k <= steps; k++ {
			c.Strain = append(c.Strain, x+(peak-x)*k/steps)
		}
		x, direction = peak, -direction
	}
	return c
}

func TestRandomMaterialsMatchOpenSees(t *testing.T) {
	each := *materialCount
	r := rand.New(rand.NewPCG(1, 9))
	var traces []materialTrace
	for _, m := range randomMaterials {
		for range each {
			traces = append(traces, randomTrace(r, m.commands, m.amplitude))
		}
	}
	question, err := json.Marshal(traces)
	if err != nil {
		t.Fatal(err)
	}
	driver := exec.Command(testenv.Python(t), "-c", materialDriver)
	driver.Stdin = bytes.NewReader(question)
	answer, err := driver.Output()
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(answer, &traces); err != nil {
		t.Fatal(err)
	}
	for group := range slices.Chunk(traces, each) {
		var differences []float64
		agree := 0
		for _, c := range group {
			d := c.difference(t)
			if differences = append(differences, d); d <= 0.01 {
				agree++
			}
		}
		slices.Sort(differences)
		t.Logf("%-19s %d of %d within 1%%; median %.0e, worst %.0e", group[0].kind(), agree, each, differences[each/2], differences[each-1])
		bound, departs := randomBounds[group[0].kind()]
		if !departs {
			bound = 1e-6
		}
		if !(differences[each-1] <= bound && differences[each/2] <= medianBound) {
			t.Errorf("%s differs from OpenSees", group[0].kind())
		}
	}
}
