package opensees

import (
	"slices"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// beamLoad is an eleLoad on one element. The SpanLoad has no Element.
type beamLoad struct {
	model.SpanLoad
	element *element
}

func (l beamLoad) uniform() bool { return !l.Point && l.From == 0 && l.To == 1 && l.Start == l.End }

// total is the whole force, in local axes.
func (l beamLoad) total() (force [3]float64) {
	if l.Point {
		return l.Start
	}
	length := (l.To - l.From) * norm(l.element.flexiblePart(l.element.shape.(model.Beam)))
	for i := range force {
		force[i] = length * (l.Start[i] + l.End[i]) / 2
	}
	return force
}

func (s *Session) eleLoad(a *args) {
	a.splitLists()
	var elements []*element
	for a.more() && !a.flag("-type") {
		switch {
		case a.flag("-ele"):
			if elements != nil && !s.fromTcl {
				s.warn("eleLoad: OpenSeesPy %s can lose a list that comes before -ele; Larzeh loads both", followedVersion)
			}
			for a.atNumber() {
				if tag := a.int("the element"); s.elements[tag] != nil {
					elements = append(elements, s.elements[tag])
				} else {
					s.warn("eleLoad: there is no element %d, so its load is left out", tag)
				}
			}
		case a.flag("-range", "-eleRange"):
			if ahead := *a; ahead.int("the first tag") > ahead.int("the last tag") && ahead.err == nil {
				s.warn("eleLoad: OpenSees %s loads nothing if -range runs backwards; Larzeh loads the range", followedVersion)
			}
			elements = append(elements, inRange(a, s.elements)...)
		default:
			a.unknownOption()
		}
	}
	var load model.SpanLoad
	switch {
	case a.flag("-beamUniform", "beamUniform"):
		load = s.readDistributed(a)
	case a.flag("-beamPoint", "beamPoint"):
		load.Start, load.Point = s.readAcross(a, "P"), true
		if load.From, load.Start[0] = a.float("xL"), a.floatOr("Px", 0); load.From < 0 || load.From > 1 {
			a.fail("xL is a fraction of the length, and must be from 0 to 1, not %g", load.From)
		}
	default:
		a.unsupported("the load %s", a.text("the type of load"))
	}
	p := s.loadedPattern(a)
	if p == nil {
		return
	}
	if once := distinct(elements); len(once) < len(elements) && !s.fromTcl {
		s.warn("eleLoad: an element is listed more than once; as in OpenSeesPy, it is loaded once")
		elements = once
	}
	for _, e := range elements {
		if _, isBeam := e.shape.(model.Beam); !isBeam {
			s.warn("eleLoad: element %d is not a beam, and takes no load", e.tag)
			continue
		}
		l := beamLoad{load, e}
		p.onBeams = append(p.onBeams, l)
		if fault := l.faultOfOpenSees(); fault != "" {
			s.warn("eleLoad: OpenSees %s %s, and Larzeh does not, so the two will differ", followedVersion, fault)
		}
	}
}

// faultOfOpenSees says what OpenSees gets wrong about the load, if anything.
func (l beamLoad) faultOfOpenSees() string {
	class := l.element.class
	body, _ := l.element.shape.(model.Beam).Body.(model.Elastic)
	switch {
	case l.uniform():
	case body.Pins != [2]model.Pins{} && (!l.Point || class == "ElasticBeam3d"):
		return "leaves a moment at a released end under such a load"
	case l.Point:
	case class == "DispBeamColumn2d", class == "DispBeamColumn3d", class == "ModElasticBeam2d", class == "ElasticBeam3d" && l.Start != l.End:
		return "misses some or all of a partial or tapering load on a " + class
	}
	return ""
}

// readAcross reads a load's parts along local y and, in 3D, z.
func (s *Session) readAcross(a *args, symbol string) (local [3]float64) {
	if local[1] = a.float(symbol + "y"); s.ndm == 3 {
		local[2] = a.float(symbol + "z")
	}
	return local
}

// readDistributed reads "Wy [Wz] [Wx [aL [bL [Wyb [Wzb] [Wxb]]]]]".
func (s *Session) readDistributed(a *args) model.SpanLoad {
	load := model.SpanLoad{Start: s.readAcross(a, "W"), To: 1}
	if load.Start[0] = a.floatOr("Wx", 0); a.atNumber() {
		load.From = max(0, a.float("aL"))
	}
	if a.atNumber() {
		load.To = min(1, a.float("bL"))
	}
	if load.End = load.Start; a.atNumber() {
		load.End = s.readAcross(a, "the last W")
		load.End[0] = a.floatOr("the last Wx", 0)
	}
	if load.From >= load.To {
		a.fail("aL and bL are fractions of the length, and aL must be below bL")
	}
	return load
}

// inOrder lists a force's parts as eleLoad does: y, z in 3D, and then x.
func (l beamLoad) inOrder(force [3]float64) []float64 {
	return append(slices.Clone(force[1:l.element.ends[0].ndm]), force[0])
}

// arguments are the type and the numbers of the eleLoad that gives the load.
func (l beamLoad) arguments() (kind string, values []float64) {
	start := l.inOrder(l.Start)
	switch {
	case l.Point:
		return "-beamPoint", slices.Insert(start, len(start)-1, l.From)
	case l.uniform():
		return "-beamUniform", start
	}
	return "-beamUniform", slices.Concat(start, []float64{l.From, l.To}, l.inOrder(l.End))
}

// listing is the load's class and numbers, as getEleLoadClassTags and getEleLoadData give them.
func (l beamLoad) listing() (class int, values []float64) {
	ndm := l.element.ends[0].ndm
	switch _, values = l.arguments(); {
	case l.Point:
		return 2 * ndm, append(l.inOrder(l.Start), l.From)
	case l.uniform():
		return 2*ndm - 1, values
	case ndm == 2:
		return 12, []float64{l.Start[1], l.End[1], l.Start[0], l.End[0], l.From, l.To}
	}
	return 121, values
}
