package opensees

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// printModel lists nodes and elements with their state, for people to read. The layout is our own.
func (s *Session) printModel(a *args) {
	var file string
	var nodes []*node
	var elements []*element
	everything, asJSON := true, false
	for a.more() {
		switch {
		case a.flag("-node", "node"):
			nodes, everything = chosen(a, s.nodes), false
		case a.flag("-ele", "ele"):
			elements, everything = chosen(a, s.elements), false
		case a.flag("-JSON", "JSON"):
			asJSON = true
		case a.flag("-integrator", "integrator", "-algorithm", "algorithm"):
			a.skipRest()
			return
		default:
			a.flag("-file", "file")
			file = a.text("the file")
		}
	}
	if asJSON {
		s.printGeometry(a, file)
		return
	}
	if everything {
		nodes, elements = inOrder(s.nodes), inOrder(s.elements)
	}
	analysed := s.run != nil && s.compile(a)
	var text strings.Builder
	for _, n := range nodes {
		fmt.Fprintf(&text, "Node %d at %g", n.tag, n.At[:n.ndm])
		if analysed {
			var moved args
			n.answer(&moved, func(dof model.DOF) float64 { return displacement(s, n, dof) })
			fmt.Fprintf(&text, ", displacement %.6g", moved.result)
		}
		text.WriteString("\n")
	}
	for _, e := range elements {
		fmt.Fprintf(&text, "Element %d, %s, nodes %d and %d", e.tag, e.class, e.ends[0].tag, e.ends[1].tag)
		if analysed {
			fmt.Fprintf(&text, ", end forces in global axes %.6g", s.globalForces(e)(nil))
		}
		text.WriteString("\n")
	}
	s.show(a, file, os.O_APPEND, text.String())
}

// chosen reads the tags to print. Without any, it is all.
func chosen[T any](a *args, byTag map[int]T) []T {
	if a.flag("-flag", "flag") {
		a.int("the flag")
	}
	if !a.atNumber() {
		return inOrder(byTag)
	}
	return listed(a, byTag)
}

// printGeometry writes the part of OpenSees' JSON layout that viewers draw.
func (s *Session) printGeometry(a *args, file string) {
	type entry = map[string]any
	nodes, elements := []entry{}, []entry{}
	for _, n := range inOrder(s.nodes) {
		place := entry{"name": n.tag, "ndf": len(n.dofs), "crd": n.At[:n.ndm]}
		if n.Mass != [6]float64{} {
			var masses args
			n.answer(&masses, func(dof model.DOF) float64 { return n.Mass[dof] })
			place["mass"] = masses.result
		}
		nodes = append(nodes, place)
	}
	for _, e := range inOrder(s.elements) {
		elements = append(elements, entry{"name": e.tag, "type": e.class, "nodes": [2]int{e.ends[0].tag, e.ends[1].tag}})
	}
	text, err := json.MarshalIndent(entry{"StructuralAnalysisModel": entry{"geometry": entry{"nodes": nodes, "elements": elements}}}, "", "\t")
	if a.err == nil {
		a.err = err
	}
	s.warn("print: the JSON layout has the nodes and how the elements join them, and no materials or sections")
	s.show(a, file, os.O_TRUNC, string(text)+"\n")
}
