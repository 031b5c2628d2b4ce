package opensees

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/larzeh/larzeh/internal/engine/analysis"
	"github.com/larzeh/larzeh/internal/engine/model"
)

const maxModes = 5000

// mode is one result of the last eigen. Its shape is by node, so that it outlasts changes to the model.
type mode struct {
	omega float64
	twin  bool // the next mode has the same period
	shape map[*node][6]float64
}

func (s *Session) eigen(a *args) {
	for a.more() && !a.atNumber() {
		if option := strings.TrimPrefix(a.text("the solver"), "-"); option == "standard" || option == "findLargest" {
			a.unsupported("the option -%s", option)
		}
	}
	n := a.intIn("the number of modes", 1, maxModes)
	if a.skipRest(); !s.compile(a) {
		return
	}
	s.doubtModes()
	s.implied = true
	found, err := s.run.Modes(n)
	if a.err = err; err != nil {
		return
	}
	if doubt := found[0].RoundOff; doubt > analysis.NotableRoundOff {
		s.warn("eigen: round-off changes the first eigenvalue by %.2g%% or more; make the stiffest springs and links softer", 100*doubt)
	}
	s.modes = make([]mode, len(found))
	values := make([]float64, n)
	for i, m := range found {
		s.modes[i], values[i] = mode{m.Omega, m.Twin, map[*node][6]float64{}}, m.Omega*math.Abs(m.Omega)
		for _, n := range s.nodes {
			s.modes[i].shape[n] = m.Shape[n.index]
		}
	}
	for i := len(found); i < n; i++ {
		values[i] = math.MaxFloat64 // as OpenSees marks a mode without mass
		s.warn("eigen: the masses allow only %d modes", len(found))
	}
	s.dampingChanged = s.dampingChanged || s.modalRatios != nil
	a.result = values
}

func (s *Session) nodeEigenvector(a *args) {
	n := s.node(a, "the node")
	if len(s.modes) == 0 {
		a.fail("the command eigen must come first")
	}
	if i := a.intIn("the mode", 1, len(s.modes)); a.err == nil {
		n.answer(a, func(dof model.DOF) float64 { return s.modes[i-1].shape[n][dof] })
	}
}

// dampModes damps the modes of the last eigen. A single ratio is for all of them.
func (s *Session) dampModes(a *args) {
	if s.modalRatios == nil {
		return
	}
	if len(s.modes) == 0 {
		a.fail("modalDamping needs the command eigen")
	}
	modes, ratios := make([]analysis.Mode, len(s.modes)), make([]float64, len(s.modes))
	for i, m := range s.modes {
		modes[i] = analysis.Mode{Omega: m.omega, Shape: make([][6]float64, len(s.nodes))}
		for _, n := range s.nodes {
			modes[i].Shape[n.index] = m.shape[n]
		}
		if len(s.modalRatios) == 1 {
			ratios[i] = s.modalRatios[0]
		} else if i < len(s.modalRatios) {
			ratios[i] = s.modalRatios[i]
		}
	}
	s.run.AddModalDamping(modes, ratios)
}

func (s *Session) modalProperties(a *args) {
	var file string
	var show, unit, give bool
	for a.more() {
		switch {
		case a.flag("-print"):
			show = true
		case a.flag("-unorm"):
			unit = true
		case a.flag("-return"):
			give = true
		case a.flag("-file"):
			file = a.text("the file")
		default:
			a.unknownOption()
		}
	}
	if len(s.modes) == 0 {
		a.fail("the command eigen must come first")
	}
	if !s.compile(a) {
		return
	}
	dofs := s.rigidDirections()
	properties := s.participation(dofs, unit)
	if give {
		a.result = properties
	}
	if show {
		fmt.Fprint(s.warnings, modalReport(properties, dofs))
	}
	if file != "" {
		s.writeFile(a, file, os.O_TRUNC, modalReport(properties, dofs))
	}
}

// rigidDirections are those in which the model could move as a rigid body.
func (s *Session) rigidDirections() []model.DOF {
	return directions[[2]int{s.ndm, s.ndm * (s.ndm + 1) / 2}]
}

// rigidInertias is M·r by node, for a unit rigid movement r of all that is free.
func (s *Session) rigidInertias(nodes []*node, along model.DOF, centre [3]float64) [][6]float64 {
	move := func(i int, dof model.DOF) float64 {
		if n := nodes[i]; !n.Fixed[dof] && n.has(dof) {
			return rigidMove(along, n.At, centre)[dof]
		}
		return 0
	}
	inertias := make([][6]float64, len(nodes))
	for i, n := range nodes {
		for _, dof := range n.dofs {
			inertias[i][dof] = s.run.Inertia(i, dof, move)
		}
	}
	return inertias
}

// work is that of some forces, by node, on the mode's shape.
func (m mode) work(nodes []*node, forces [][6]float64) (sum float64) {
	for i, n := range nodes {
		for dof, x := range m.shape[n] {
			sum += x * forces[i][dof]
		}
	}
	return sum
}

var massNames = [6]string{"MX", "MY", "MZ", "RMX", "RMY", "RMZ"}

// participation gives the modal properties under OpenSees' names. Rotations are about the centre of the free masses.
func (s *Session) participation(dofs []model.DOF, unitShapes bool) map[string][]float64 {
	p := map[string][]float64{"domainSize": {float64(s.ndm)}}
	add := func(key string, x float64) { p[key] = append(p[key], x) }
	nodes := inOrder(s.nodes)
	centre := s.centreOfMass(nodes)
	p["centerOfMass"] = centre[:s.ndm]
	for _, m := range s.modes {
		add("eigenLambda", m.omega*math.Abs(m.omega))
		add("eigenOmega", m.omega)
		add("eigenFrequency", m.omega/(2*math.Pi))
		add("eigenPeriod", 2*math.Pi/m.omega)
	}
	for _, along := range dofs {
		var total, free, sum float64
		for _, n := range nodes {
			for dof, move := range rigidMove(along, n.At, centre) {
				mass := s.run.Mass(n.index, model.DOF(dof))
				if total += mass * move * move; n.Fixed[dof] || !n.has(model.DOF(dof)) {
					continue
				}
				free += mass * move * move
			}
		}
		add("totalMass", total)
		add("totalFreeMass", free)
		inertias := s.rigidInertias(nodes, along, centre)
		for i, m := range s.modes {
			factor := m.work(nodes, inertias)
			mass, name, percent := factor*factor, massNames[along], 0.0
			if sum += mass; free > 0 {
				percent = 100 / free
			}
			if unitShapes {
				factor *= s.modes[i].largest()
			}
			add("partiFactor"+name, factor)
			add("partiMass"+name, mass)
			add("partiMassesCumu"+name, sum)
			add("partiMassRatios"+name, percent*mass)
			add("partiMassRatiosCumu"+name, percent*sum)
		}
	}
	return p
}

func (m mode) largest() (size float64) {
	for _, shape := range m.shape {
		for _, x := range shape {
			size = max(size, math.Abs(x))
		}
	}
	return size
}

// centreOfMass weighs each coordinate by the free masses in its own direction, or by the nodes where there are none.
func (s *Session) centreOfMass(nodes []*node) (centre [3]float64) {
	for axis := range centre {
		var total, mean, count float64
		for _, n := range nodes {
			if !n.Fixed[axis] {
				mass := s.run.Mass(n.index, model.DOF(axis))
				total, centre[axis], mean, count = total+mass, centre[axis]+mass*n.At[axis], mean+n.At[axis], count+1
			}
		}
		if total > 0 {
			centre[axis] /= total
		} else {
			centre[axis] = mean / max(count, 1)
		}
	}
	return centre
}

// rigidMove is how a point moves when the whole structure moves by one unit in a direction.
func rigidMove(along model.DOF, at, centre [3]float64) (move [6]float64) {
	if move[along] = 1; along >= model.RX {
		arm := cross([3]float64(move[3:]), [3]float64{at[0] - centre[0], at[1] - centre[1], at[2] - centre[2]})
		copy(move[:], arm[:])
	}
	return move
}

// modalReport has the sections and the columns of OpenSees' report.
func modalReport(p map[string][]float64, dofs []model.DOF) string {
	var text strings.Builder
	fmt.Fprintf(&text, "# MODAL ANALYSIS REPORT\n\n* 1. DOMAIN SIZE:\n# The number of dimensions.\n%g\n\n\n", p["domainSize"][0])
	section := 1
	table := func(title, note string, heads []string, rows ...[]float64) {
		section++
		fmt.Fprintf(&text, "* %d. %s:\n%s#", section, title, note)
		for _, head := range heads {
			fmt.Fprintf(&text, "%14s", head)
		}
		fmt.Fprintf(&text, "\n#%s\n", strings.Repeat(" -------------", len(heads)))
		for _, row := range rows {
			text.WriteString(" ")
			for _, x := range row {
				fmt.Fprintf(&text, "%14.6g", x)
			}
			text.WriteString("\n")
		}
		text.WriteString("\n\n")
	}
	byMode := func(title, note, prefix string, heads, keys []string) {
		rows := make([][]float64, len(p["eigenLambda"]))
		for i := range rows {
			rows[i] = []float64{float64(i + 1)}
			for _, key := range keys {
				rows[i] = append(rows[i], p[prefix+key][i])
			}
		}
		table(title, note, append([]string{"MODE"}, heads...), rows...)
	}
	var names []string
	for _, dof := range dofs {
		names = append(names, massNames[dof])
	}
	const rotations = "# Rotations are about the centre of mass.\n"
	byMode("EIGENVALUE ANALYSIS", "", "eigen", []string{"LAMBDA", "OMEGA", "FREQUENCY", "PERIOD"}, []string{"Lambda", "Omega", "Frequency", "Period"})
	table("TOTAL MASS OF THE STRUCTURE", "# With the masses on supports.\n"+rotations, names, p["totalMass"])
	table("TOTAL FREE MASS OF THE STRUCTURE", "# Without the masses on supports.\n"+rotations, names, p["totalFreeMass"])
	table("CENTER OF MASS", "# Of the free masses.\n", []string{"X", "Y", "Z"}[:len(p["centerOfMass"])], p["centerOfMass"])
	byMode("MODAL PARTICIPATION FACTORS", "# phi' M r / phi' M phi, where r is a unit rigid movement.\n# The sign is that of phi.\n"+rotations,
		"partiFactor", names, names)
	byMode("MODAL PARTICIPATION MASSES", "# (phi' M r)^2 / phi' M phi.\n", "partiMass", names, names)
	byMode("MODAL PARTICIPATION MASSES (cumulative)", "# Summed up to each mode.\n", "partiMassesCumu", names, names)
	byMode("MODAL PARTICIPATION MASS RATIOS (%)", "# Of the free mass.\n", "partiMassRatios", names, names)
	byMode("MODAL PARTICIPATION MASS RATIOS (%) (cumulative)", "# Summed up to each mode.\n", "partiMassRatiosCumu", names, names)
	return text.String()
}
