package opensees

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

func TestPrintGivesTheGeometryAsOpenSeesDoes(t *testing.T) {
	// OpenSees 3.8.0 gives these keys and values, among others.
	const theirs = `{"StructuralAnalysisModel": {"geometry": {
		"nodes": [{"name": 1, "ndf": 3, "crd": [0, 0]}, {"name": 2, "ndf": 3, "crd": [0, 3], "mass": [1, 1, 0]}],
		"elements": [{"name": 1, "type": "ElasticBeam2d", "nodes": [1, 2]}]}}}`
	file := filepath.Join(t.TempDir(), "model.json")
	_, _, err := runScript(t, "model basic -ndm 2; node 1 0 0; node 2 0 3 -mass 1 1 0; geomTransf PDelta 1; element elasticBeamColumn 1 1 2 1 2 3 1\n"+
		"print -JSON -file {"+file+"}; print -file {"+file+"} -JSON")
	check(t, err)
	ours, err := os.ReadFile(file)
	check(t, err)
	var got, want any
	check(t, json.Unmarshal(ours, &got))
	check(t, json.Unmarshal([]byte(theirs), &want))
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %s", ours)
	}
}
