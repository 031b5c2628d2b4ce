package opensees

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A cantilever of the section with the tag 1, pushed past yield. Its commands are split at "; ".
const (
	cantileverStart = "model basic -ndm 2 -ndf 3; node 1 0. 0.; node 2 0. 3.; fix 1 1 1 1; geomTransf Linear 1; " +
		"uniaxialMaterial Elastic 1 2e5; uniaxialMaterial Steel01 2 200. 2e5 0.1; uniaxialMaterial Steel01 3 0.5 100. 0.2"
	cantileverPush = "timeSeries Linear 1; pattern Plain 1 1; load 2 0.3 -1. 0.; constraints Plain; numberer RCM; system BandGeneral; " +
		"test NormDispIncr 1e-10 50; algorithm Newton; integrator LoadControl 0.1; analysis Static; analyze 10; nodeDisp 2"
	forceBased        = "beamIntegration Lobatto 1 1 4; element forceBeamColumn 1 1 2 1 1"
	displacementBased = "beamIntegration Lobatto 1 1 4; element dispBeamColumn 1 1 2 1 1"
	solidSection      = "section Fiber 1; patch rect 2 8 1 -0.2 -0.1 0.2 0.1"
)

// Each case is something that OpenSees takes and its manual leaves unsaid.
func TestOddSectionsAndRecordersMatchOpenSees(t *testing.T) {
	cases := map[string][]string{
		"bars round a whole circle": {"section Fiber 1; layer circ 1 6 0.01 0. 0. 0.15 30. 390.", forceBased},
		"bars on an arc":            {"section Fiber 1; layer circ 1 6 0.01 0. 0. 0.15 0. 350.", forceBased},
		"a clockwise rectangle":     {solidSection, "patch rect 1 4 1 0.1 -0.05 -0.1 0.05", forceBased},
		"a clockwise quadrilateral": {solidSection, "patch quad 1 4 2 -0.1 0.05 0.1 0.06 0.1 -0.05 -0.1 -0.05", forceBased},
		"a clockwise ring":          {solidSection, "patch circ 1 8 2 0. 0. 0. 0.08 360. 0.", forceBased},
		"a 3D section in 2D":        {"section Elastic 1 2e5 0.1 0.001 0.002 8e4 0.003", forceBased},
		"bending twice, in series":  {"section Elastic 2 2e5 0.1 0.001; section Aggregator 1 3 Mz -section 2", forceBased},
		"bending twice, in parallel": {
			"section Fiber 2; patch rect 2 8 1 -0.1 -0.1 0.1 0.1; section Aggregator 1 3 Mz -section 2", displacementBased,
		},
		"a prestressed bar":             {"uniaxialMaterial InitStressMaterial 4 2 210.", solidSection, "fiber 0.1 0. 0.005 4", displacementBased},
		"a recorder that names no node": {solidSection, forceBased, "recorder Node -file n -dof 1 2 disp"},
		"a word without its dash":       {solidSection, forceBased, "node 3 1. 1. top; fix 3 1 1 1; recorder Node -file n time -node 2 -dof 1 disp"},
	}
	// A spring at the tip, whose two sides differ: its slope at rest sets the period and the damping.
	for _, law := range []string{
		"Elastic 4 700. 0. 300.", "Elastic 4 300. 0. 700.", "ENT 4 700.", "ElasticMultiLinear 4 -strain -1. 0. 1. -stress -300. 0. 700.",
		"Pinching4 4 3. 0.01 4. 0.1 5. 0.2 6. 0.3 -7. -0.01 -8. -0.1 -9. -0.2 -9. -0.3 0.5 0.3 0. 0.5 0.3 0." + strings.Repeat(" 0.", 15) + " 10. energy",
	} {
		cases[law] = []string{
			solidSection, forceBased, "uniaxialMaterial " + law, "node 3 0. 3.; fix 3 1 1 1; mass 2 1. 1. 0.",
			"element zeroLength 2 3 2 -mat 4 -dir 1 -doRayleigh 1; eigen -fullGenLapack 1; rayleigh 0. 0. 0.02 0.",
			"timeSeries Constant 2; pattern Plain 2 2; load 2 1. 0. 0.; test NormDispIncr 1e-10 50; integrator Newmark 0.5 0.25",
			"analysis Transient; analyze 5 0.02; nodeDisp 2; wipeAnalysis",
		}
	}
	root, scripts := t.TempDir(), map[string][]string{}
	for name, parts := range cases {
		scripts[filepath.Join(root, name)] = strings.Split(strings.Join(slices.Concat([]string{cantileverStart}, parts, []string{cantileverPush}), "; "), "; ")
	}
	replayInOpenSees(t, scripts)
	for folder, lines := range scripts {
		if worst, where := compareWithOpenSees(t, folder, lines); !(worst <= 1e-3) {
			t.Errorf("%s: differs by %.2g%% in %s", filepath.Base(folder), 100*worst, where)
		}
	}
}

// pair is two cantilevers from one support.
const (
	pair = "node 1 0 0; node 2 0 1; node 3 1 1; fix 1 1 1 1; geomTransf Linear 1; element elasticBeamColumn 1 1 2 1 1 1 1; " +
		"element elasticBeamColumn 2 1 3 1 1 1 1; "
	pushPair = "pattern Plain 1 Linear {load 3 1 0 0}; integrator DisplacementControl 3 1 0.1; analysis Static; analyze 1"
)

func stiffBesideSoft(stiffness string) string {
	return "model basic -ndm 1; node 1 0; node 2 1; node 3 2; fix 1 1; uniaxialMaterial Elastic 2 " + stiffness +
		"; element truss 1 1 2 1.1 1; element truss 2 2 3 1 2; pattern Plain 1 Linear {load 3 1}; algorithm Linear; analysis Static; analyze 1"
}

func TestWhatIsOverlookedIsSaid(t *testing.T) {
	const model = "model basic -ndm 2 -ndf 3; uniaxialMaterial Elastic 1 1\n"
	for _, c := range []struct{ script, result, warning string }{
		{"node 1 2 3 # at -mass 5 5 5\nnodeMass 1 1", "0.0", ""},
		{"model Basic Builder -ndm 3\nnode 1 2 3 4\nnodeCoord 1 3", "4.0", "ignored the extra arguments [Builder]"},
		{"section Fiber 1 {# a comment first\npatch rect 1 2 2 1 0 0 1}", "", "clockwise"},
		{"section Fiber 1 {patch rect 1 1 1 0 0 3 1; patch rect 1 1 1 1 0 0 1}\nnode 1 0 0; node 2 1 0 -mass 1 0 0\n" +
			"fix 1 1 1 1; fix 2 0 1 1; element truss 1 1 2 1; format %.6f [eigen 1]", "2.000000", "clockwise"},
		{"node 1 2 3 -weight 5 -mass 7 7 7; nodeMass 1 1", "7.0", "ignored the extra arguments [-weight 5]"},
		{"node 1 0 0; recorder Node -node 1 -dof 1 disp -time", "0", "Larzeh obeys -time"},
		{"node 1 0 0; node 2 0 1; section Fiber 1 {patch rect 1 2 1 0 0 1 1}; element zeroLengthSection 1 1 2 1", "", "lie apart"},
		{stiffBesideSoft("1e15"), "0", "round-off may spoil"},
		{stiffBesideSoft("1e10"), "0", ""},
		{"node 1 0 0; node 2 0 0 -mass 1 1 0; fix 1 1 1 1; fix 2 0 0 1; element zeroLength 1 1 2 -mat 1 1 -dir 1 2; eigen 1; modalDamping 0.02", "", "one period"},
		{pair + "rayleigh 1 0 0 0; region 1 -node 2 -rayleigh 0 0 0 0", "", "keeps the damping"},
		{pair + "region 1 -node 2 -rayleigh 0 0 0 0", "", ""},
		{pair + "element twoNodeLink 3 1 2 -mat 1 -dir 1 -doRayleigh 0", "", "even with -doRayleigh 0"},
		{pair + "pattern Plain 1 Linear {eleLoad -range 2 1 -type -beamUniform 1}", "", "runs backwards"},
		{pair + "recorder Node -node 2 -node 3 -dof 1 disp", "0", "joins them"},
		{pair + "recorder Node -node 2 -dof 1 disp vel", "0", "the first, disp"},
		{pair + "pattern UniformExcitation 1 1 -accel Linear; mass 2 1 0 0; eigen 1; loadConst", "", "will not shake"},
		{pair + "fix 2 0 1 0; equalDOF 2 3 1 2; constraints Transformation; analysis Static; analyze 1", "0", "held in only some"},
		{pair + "equalDOF 2 3 1; constraints Transformation; " + pushPair, "0", "push the wrong direction"},
		{pair + "equalDOF 2 3 1; constraints Transformation; pattern Plain 1 Linear {sp 3 1 1}; analysis Static; analyze 1", "0", "pass an sp on"},
		{pair + "equalDOF 2 3 1 2 3; constraints Transformation; " + pushPair, "0", ""},
		{pair + "pattern Plain 2 Constant {load 2 0 -1 0}; " + pushPair, "0", ""},
		{pair + "setTime 1; " + pushPair, "0", "need not be the load factor"},
		{pair + pushPair + "; analyze 1", "0", ""},
		{"geomTransf Corotational 1 -jntOffset 0.2 0 0 0", "", "wrong stiffness"},
		{"recorder mpco results -N displacement", "", "recorder mpco"},
		{"uniaxialMaterial Steel01 2 [expr Inf] 1 0", "", ""},
	} {
		result, warnings, err := runScript(t, model+c.script)
		if err != nil || result != c.result || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s\ngave %q, %q, %v", c.script, result, warnings, err)
		}
	}
	for script, fault := range map[string]string{
		"node 1 0 0; node 2 0 0; element zeroLength 1 1 2 -mat 1 -dir 1 -damp 1":                                           `"-damp" is not supported`,
		"uniaxialMaterial Steel01 2 [expr Inf] 1 0; section Uniaxial 1 2 P; node 1 0 0; node 2 1 0; element truss 1 1 2 1": "Fy must be a number",
	} {
		if _, _, err := runScript(t, model+script); !strings.Contains(fmt.Sprint(err), fault) {
			t.Errorf("%s\ngave %v", script, err)
		}
	}
}

func TestOptionsAfterTheResponseAreObeyed(t *testing.T) {
	file := filepath.Join(t.TempDir(), "o.out")
	_, _, err := runScript(t, "model basic -ndm 1; node 1 0; fix 1 1; node 2 1; uniaxialMaterial Elastic 1 4; element truss 1 1 2 1 1\n"+
		"recorder Node -node 2 -dof 1 disp -time -file {"+file+"}; pattern Plain 1 Linear {load 2 1}; analysis Static; analyze 1; wipe")
	check(t, err)
	if rows := readRows(t, file); len(rows) != 1 || !slices.Equal(rows[0], []float64{1, 0.25}) {
		t.Errorf("the file holds %v", rows)
	}
}

func TestAStudyIsToldEachFileThatTheScriptRead(t *testing.T) {
	dir := t.TempDir()
	files := map[string]string{
		"model.tcl": "source units.tcl; source units.tcl; set kN [read [open kN.txt]]\n" + tower, "units.tcl": "set m 1.", "kN.txt": "1.\r\n",
	}
	for name, text := range files {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	_, inputs, err := readModel(filepath.Join(dir, "model.tcl"), io.Discard)
	check(t, err)
	got := map[string]string{}
	for _, file := range inputs {
		got[filepath.Base(file.Path)] += string(file.Data)
	}
	if !maps.Equal(got, files) {
		t.Errorf("got %q", got)
	}
}
