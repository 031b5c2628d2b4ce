package opensees

import (
	"fmt"
	"os"
)

func (s *Session) eleNodes(a *args) {
	if e := s.element(a); e != nil {
		a.result = []int{e.ends[0].tag, e.ends[1].tag}
	}
}

func (s *Session) eleType(a *args) {
	if e := s.element(a); e != nil {
		a.result = e.class
	}
}

// classTags are the numbers by which plotting packages tell OpenSees' elements apart.
var classTags = map[string]int{
	"ElasticBeam2d": 3, "ModElasticBeam2d": 4, "ElasticBeam3d": 5, "Truss": 12, "TrussSection": 13, "CorotTruss": 14,
	"CorotTrussSection": 15, "ZeroLength": 19, zeroLengthSection: 20, "DispBeamColumn2d": 62, "DispBeamColumn3d": 64,
	"ForceBeamColumn2d": 73, "ForceBeamColumn3d": 74, "TwoNodeLink": 86,
}

func (s *Session) getEleClassTags(a *args) {
	var elements []*element
	if !a.more() {
		elements = inOrder(s.elements)
	} else if e := s.element(a); e != nil {
		elements = append(elements, e)
	}
	tags := []int{}
	for _, e := range elements {
		tags = append(tags, classTags[e.class])
	}
	a.result = tags
}

func (s *Session) getLoadFactor(a *args) {
	tag := a.int("patternTag")
	if p := s.patterns[tag]; p != nil {
		a.result = p.applied
	} else {
		a.fail("there is no pattern %d", tag)
	}
}

type loadList struct {
	nodes, elements, classes []int
	nodeData, elementData    []float64
}

// loadListing makes a command that lists the loads of one pattern, or of all.
func loadListing(pick func(loadList) Result) func(*Session, *args) {
	return func(s *Session, a *args) {
		var l loadList
		patterns := inOrder(s.patterns)
		if a.more() {
			patterns = listed(a, s.patterns)
		}
		for _, p := range patterns {
			for _, load := range p.nodal {
				l.nodes = append(l.nodes, load.node.tag)
				for _, dof := range load.node.dofs {
					l.nodeData = append(l.nodeData, load.force[dof])
				}
			}
			for _, load := range p.onBeams {
				class, values := load.listing()
				l.elements, l.classes, l.elementData = append(l.elements, load.element.tag), append(l.classes, class), append(l.elementData, values...)
			}
		}
		a.result = pick(l)
	}
}

func (s *Session) systemSize(a *args) {
	if s.compile(a) {
		_, a.result = s.run.Equations()
	}
}

// printA gives the matrix of the last step, with its equations in the order of nodeDOFs.
func (s *Session) printA(a *args) {
	const maxEquations = 5000
	file, give := "", false
	for a.more() {
		if a.flag("-file") {
			file = a.text("the file")
		} else if give = a.flag("-ret"); !give {
			a.unknownOption()
		}
	}
	if !s.prepare(a) {
		return
	}
	_, n := s.run.Equations()
	if n == 0 || n > maxEquations {
		a.fail("the model has %d equations, and a matrix is given for 1 to %d", n, maxEquations)
		return
	}
	matrix := s.run.Matrix(s.matrixFactors()).RawMatrix().Data
	if give {
		a.result = matrix
		return
	}
	var text []byte
	for i := range n {
		text = append(appendRow(text, matrix[i*n:(i+1)*n], ' ', 10), '\n')
	}
	s.show(a, file, os.O_TRUNC, string(text))
}

func (s *Session) matrixFactors() (onMass, onDamping, onStiffness float64) {
	m := s.settings.Integrator.Filled()
	switch {
	case s.transient && s.matrixOnly != nil:
		return s.matrixOnly[0], s.matrixOnly[1], s.matrixOnly[2]
	case s.transient && s.dt > 0:
		return m.AlphaM / (m.Beta * s.dt * s.dt), m.Alpha * m.Gamma / (m.Beta * s.dt), m.Alpha
	}
	return 0, 0, 1
}

func (s *Session) show(a *args, file string, mode int, text string) {
	if file == "" {
		fmt.Fprint(s.warnings, text)
	} else {
		s.writeFile(a, file, mode, text)
	}
}
