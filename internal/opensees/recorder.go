package opensees

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// recorder writes a row after each step, or an envelope of the rows at the end.
type recorder struct {
	tag      int
	out      *table
	withTime bool
	// interval is the least time between rows, and next that of the next row.
	interval, next float64

	// find looks up the nodes and elements. That waits for the first row, so a recorder may be defined before them.
	find    func() []column
	columns []column
	row     []float64

	isEnvelope bool
	extremes   [3][]extreme // least, greatest and largest in size
}

// column is the values of one node or element. Names describes it in XML.
type column struct {
	read  response
	names func() (opening string, quantities []string)
}

type extreme struct{ time, value float64 }

// selection is what a recorder's options name.
type selection struct {
	nodes, elements tagSet
	dofs            []int
	series          []series
	lower, upper    []int // the nodes of drifts
	perpendicular   int
	response        []Word
	file, layout    string
	precision       int
	eager           bool
}

// tagSet is tags as a command gave them: a list, a range or a region. If it named none, it means all.
type tagSet struct {
	named  bool
	list   []int
	span   []Word
	region *int
}

func members[T any](set tagSet, byTag map[int]T, inRegion func(tag int) []T) []T {
	if !set.named {
		return inOrder(byTag)
	}
	var found []T
	for _, tag := range set.list {
		if value, ok := byTag[tag]; ok {
			found = append(found, value)
		}
	}
	if set.span != nil {
		found = append(found, inRange(&args{words: set.span}, byTag)...)
	}
	if set.region != nil {
		found = append(found, inRegion(*set.region)...)
	}
	return found
}

func (s *Session) addRecorder(a *args) {
	name := a.text("the type")
	r := &recorder{tag: s.recordersMade, next: math.Inf(-1)}
	kind := strings.Replace(name, "Envelope", "", 1)
	r.isEnvelope = kind != name
	find := map[string]func(*selection) []column{"Node": s.nodeColumns, "Element": s.elementColumns, "Drift": s.driftColumns}[kind]
	switch {
	case slices.Contains([]string{"display", "plot"}, kind):
		a.skipRest()
		return
	case slices.Contains([]string{"pvd", "vtk", "vtkhdf", "mpco", "gmsh"}, strings.ToLower(kind)):
		s.warn("recorder %s: Larzeh writes no files for viewers, so this one is left out", name)
		a.skipRest()
		return
	case find == nil:
		a.unsupported("the recorder %s", name)
	}
	chosen := s.readSelection(a, r, kind == "Element" || s.fromTcl)
	if kind == "Node" && s.fromTcl && len(chosen.response) > 1 && nodeResponses[chosen.response[0].String()] != nil {
		s.warn("recorder: it records one response; as in OpenSees' Tcl, that is the first, %s", chosen.response[0])
		chosen.response = chosen.response[:1]
	}
	if kind == "Drift" {
		s.completeDrift(a, chosen)
	}
	if s.fromTcl && chosen.series != nil && len(chosen.series) != len(chosen.dofs) {
		s.warn("recorder: -timeSeries needs one series for each -dof; as in OpenSees' Tcl it is left out, and the values are relative to the ground")
		chosen.series = nil
	}
	if a.err != nil {
		return
	}
	r.find = func() []column { return find(chosen) }
	if r.out, a.err = s.newTable(chosen); a.err == nil {
		s.recorders, a.result = append(s.recorders, r), r.tag
		s.recordersMade++
	}
}

// completeDrift checks a drift's options, and fills in its directions.
func (s *Session) completeDrift(a *args, c *selection) {
	if len(c.lower) != len(c.upper) {
		a.fail("a drift needs as many -iNode as -jNode")
	}
	if !s.fromTcl {
		s.warn("recorder: OpenSeesPy %s mixes up the directions of a drift; Larzeh records what OpenSees' Tcl does", followedVersion)
	}
	if len(c.dofs) != 1 || c.perpendicular == 0 {
		c.dofs, c.perpendicular = append(c.dofs, 1)[:1], cmp.Or(c.perpendicular, 2)
		s.warn("recorder: a drift has one -dof and one -perpDirn; as in OpenSees, they are taken as %d and %d", c.dofs[0], c.perpendicular)
	}
}

// readSelection reads a recorder's options. With responseLast, OpenSees reads none after the response.
func (s *Session) readSelection(a *args, r *recorder, responseLast bool) *selection {
	c := &selection{precision: 6}
	tags := func(name string) []int {
		a.splitNext()
		return a.ints(name)
	}
	again := func(option string, set tagSet) {
		if set.list != nil {
			s.warn("recorder: OpenSees keeps only the last list of %s; Larzeh joins them", option)
		}
	}
	for a.more() {
		option := a.words[a.next].String()
		if responseLast && c.response != nil && strings.HasPrefix(option, "-") && !a.atNumber() {
			s.warn("recorder: Larzeh obeys %s, but OpenSees leaves an option after the response unread; move it before the response", option)
		}
		switch {
		case a.flag("-file", "-fileAdd", "-xml", "-binary", "-csv", "-fileCSV", "-txt"):
			c.layout, c.file = strings.ToLower(option), a.text("the file")
		case a.flag("-time", "-load"):
			r.withTime = true
		case a.flag("-dT"):
			r.interval = a.float("dT")
		case a.flag("-rTolDt"):
			a.float("rTolDt")
		case a.flag("-precision"):
			c.precision = a.intIn("the precision", 0, 100)
		case a.flag("-scientific"): // the same numbers, in whichever notation is shorter
		case a.flag("-closeOnWrite"):
			c.eager = true
		case a.flag("-node", "-nodes"):
			again(option, c.nodes)
			c.nodes.list, c.nodes.named = append(c.nodes.list, tags("a node")...), !a.flag("all")
		case a.flag("-ele", "-element"):
			if again(option, c.elements); a.flag("all") {
				c.elements.list = tagsOf(s.elements)
			}
			c.elements.list, c.elements.named = append(c.elements.list, tags("an element")...), true
		case a.flag("-nodeRange"):
			c.nodes.span, c.nodes.named = readSpan(a), true
		case a.flag("-eleRange"):
			c.elements.span, c.elements.named = readSpan(a), true
		case a.flag("-region"):
			c.nodes.region, c.nodes.named = new(a.int("the region")), true
			c.elements.region, c.elements.named = c.nodes.region, true
		case a.flag("-dof", "-dofs"):
			c.dofs = tags("a dof")
		case a.flag("-iNode", "-iNodes"):
			c.lower = tags("a node")
		case a.flag("-jNode", "-jNodes"):
			c.upper = tags("a node")
		case a.flag("-perpDirn"):
			c.perpendicular = a.intIn("perpDirn", 1, 3)
			for a.atNumber() {
				a.unknownOption()
			}
		case a.flag("-timeSeries"):
			for a.splitNext(); a.atNumber(); {
				c.series = append(c.series, s.recordedSeries(a))
			}
		default:
			c.response = append(c.response, a.word("the response"))
		}
	}
	return c
}

// recordedSeries is zero where there is no such series. Scripts give the tag 0 for a direction that is not shaken.
func (s *Session) recordedSeries(a *args) series {
	ahead := *a
	tag := ahead.int("the series")
	if _, ok := s.series[tag]; ok || ahead.err != nil {
		return s.useSeries(a)
	}
	s.warn("recorder: there is no timeSeries %d, so nothing is added in its direction", tag)
	a.next++
	return series{at: func(float64) float64 { return 0 }}
}

func readSpan(a *args) []Word {
	a.splitNext()
	return []Word{Number(float64(a.int("the first tag"))), Number(float64(a.int("the last tag")))}
}

// nodeQuantity reads what is asked of nodes, and gives nil for what they do not have.
func nodeQuantity(words []Word) nodal {
	a := args{words: words}
	a.splitLists()
	name := a.text("the response")
	for a.more() && !a.atNumber() { // of several words, the last counts
		name = a.text("the response")
	}
	if digits, isMode := strings.CutPrefix(name, "eigen"); isMode {
		i, err := strconv.Atoi(digits)
		if err != nil {
			i = a.int("the mode")
		}
		return func(s *Session, n *node, dof model.DOF) float64 {
			if i < 1 || i > len(s.modes) {
				return 0
			}
			return s.modes[i-1].shape[n][dof]
		}
	}
	if len(words) == 0 {
		return displacement
	}
	return nodeResponses[name]
}

func (s *Session) nodeColumns(c *selection) []column {
	quantity := nodeQuantity(c.response)
	if quantity == nil {
		s.warn("%s: a node has no response %v in Larzeh, so none is recorded", c.file, c.response)
		return nil
	}
	var columns []column
	for _, n := range members(c.nodes, s.nodes, func(tag int) []*node { return s.regions[tag].nodes }) {
		columns = append(columns, column{names: func() (string, []string) { return describeNode(n, c) }, read: func(values []float64) []float64 {
			for i, number := range c.dofs {
				x := 0.0
				if number >= 1 && number <= len(n.dofs) && s.nodes[n.tag] == n {
					x = quantity(s, n, n.dofs[number-1])
				}
				if i < len(c.series) {
					x += c.series[i].at(s.time())
				}
				values = append(values, x)
			}
			return values
		}})
	}
	return columns
}

func (s *Session) elementColumns(c *selection) []column {
	var columns []column
	for _, e := range members(c.elements, s.elements, func(tag int) []*element { return s.regions[tag].elements }) {
		read := s.response(e, c.response)
		if read == nil || s.elements[e.tag] != e {
			s.warnOfResponse(e, c.response)
			continue
		}
		var all []float64
		picked := func(values []float64) []float64 {
			if clear(all); s.elements[e.tag] == e { // one that has been removed keeps its columns, as zeros
				all = read(all[:0])
			}
			if c.dofs == nil {
				return append(values, all...)
			}
			for _, number := range c.dofs {
				if values = append(values, 0); number >= 1 && number <= len(all) {
					values[len(values)-1] = all[number-1]
				}
			}
			return values
		}
		columns = append(columns, column{picked, func() (string, []string) { return describeElement(e, c, len(picked(nil))) }})
	}
	return columns
}

func (s *Session) driftColumns(c *selection) []column {
	var columns []column
	for i := range c.lower {
		lower, upper, axis, number := s.nodes[c.lower[i]], s.nodes[c.upper[i]], c.perpendicular-1, c.dofs[0]
		if lower == nil || upper == nil || lower.At[axis] == upper.At[axis] || number < 1 || number > len(lower.dofs) {
			s.warn("%s: nodes %d and %d give no drift, and are left out", c.file, c.lower[i], c.upper[i])
			continue
		}
		dof := lower.dofs[number-1]
		columns = append(columns, column{names: func() (string, []string) { return describeDrift(lower, upper) }, read: func(values []float64) []float64 {
			if s.nodes[lower.tag] != lower || s.nodes[upper.tag] != upper {
				return append(values, 0)
			}
			return append(values, (displacement(s, upper, dof)-displacement(s, lower, dof))/math.Abs(upper.At[axis]-lower.At[axis]))
		}})
	}
	return columns
}

func (s *Session) record(a *args) {
	if len(s.recorders) > 0 && s.compile(a) {
		a.err = errors.Join(s.recordAll(), s.flushIfEager())
	}
}

func (s *Session) recordAll() error {
	for _, r := range s.recorders {
		if err := r.record(s.run.Time()); err != nil {
			return err
		}
	}
	return nil
}

func (r *recorder) record(time float64) error {
	if r.interval != 0 && time < r.next-1e-5*r.interval {
		return nil
	}
	if r.next = time + r.interval; r.find != nil {
		r.columns, r.find = r.find(), nil
		r.out.begin(r.withTime && !r.isEnvelope, r.columns)
	}
	if r.row = r.row[:0]; r.withTime && !r.isEnvelope {
		r.row = append(r.row, time)
	}
	for _, c := range r.columns {
		r.row = c.read(r.row)
	}
	if !r.isEnvelope {
		return r.out.write(r.row)
	}
	for i, x := range r.row {
		for kind, value := range [3]float64{x, x, math.Abs(x)} {
			if i == len(r.extremes[kind]) {
				r.extremes[kind] = append(r.extremes[kind], extreme{time, value})
			} else if old := &r.extremes[kind][i]; kind == 0 && value < old.value || kind > 0 && value > old.value {
				*old = extreme{time, value}
			}
		}
	}
	return nil
}

func (r *recorder) close() error {
	var err error
	for _, extremes := range r.extremes {
		var row []float64
		for _, e := range extremes {
			if r.withTime {
				row = append(row, e.time)
			}
			row = append(row, e.value)
		}
		err = errors.Join(err, r.out.write(row))
	}
	return errors.Join(err, r.out.close())
}

func (s *Session) closeRecorders(which func(*recorder) bool) (err error) {
	s.recorders = slices.DeleteFunc(s.recorders, func(r *recorder) bool {
		if which(r) {
			err = errors.Join(err, r.close())
		}
		return which(r)
	})
	return err
}

func (s *Session) flush() error {
	for _, r := range s.recorders {
		if err := r.out.Flush(); err != nil {
			return err
		}
	}
	return nil
}

// flushIfEager completes the files when a command returns, unless the interpreter does that before it reads one.
func (s *Session) flushIfEager() error {
	if s.fromTcl && !slices.ContainsFunc(s.recorders, func(r *recorder) bool { return r.out.eager }) {
		return nil
	}
	return s.flush()
}
