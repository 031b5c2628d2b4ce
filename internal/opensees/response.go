package opensees

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/larzeh/larzeh/internal/engine/model"
)

// response appends some quantities of an element, in OpenSees' order. The engine's model must be up to date.
type response func(values []float64) []float64

func both(first, second response) response {
	return func(values []float64) []float64 { return second(first(values)) }
}

func constant(fixed ...float64) response {
	return func(values []float64) []float64 { return append(values, fixed...) }
}

// response reads what a recorder or eleResponse asks of an element. It gives nil for what the element does not have.
func (s *Session) response(e *element, words []Word) response {
	a := args{words: words}
	a.splitLists()
	var r response
	name := a.text("the response")
	if _, hasFibres := e.shape.(model.Beam); hasFibres && e.class == zeroLengthSection {
		switch strings.TrimSuffix(name, "s") { // the beam that stands for it has basic forces of its own
		case "basicForce", "localForce":
			return s.response(e, Words("section force"))
		case "basicDeformation":
			return s.response(e, Words("section deformation"))
		}
	}
	switch name {
	case "force", "forces", "globalForce", "globalForces":
		r = s.globalForces(e)
	case "basicForce", "basicForces":
		r = s.basicForces(e)
	case "basicDeformation", "basicDeformations":
		r = s.basicDeformations(e)
	case "xaxis", "xlocal", "yaxis", "ylocal", "zaxis", "zlocal":
		r = constant(e.axes()[name[0]-'x'][:]...)
	default:
		switch shape := e.shape.(type) {
		case model.Beam:
			r = s.beamResponse(e, shape, name, &a)
		case model.Truss:
			r = s.trussResponse(e, shape, name, &a)
		case model.Spring:
			r = s.springResponse(e, shape, name, &a)
		}
	}
	if a.err != nil {
		return nil
	}
	return r
}

// axes gives the element's local x, y and z.
func (e *element) axes() *[3][3]float64 {
	x, z := e.chord(), [3]float64{0, 0, 1}
	switch shape := e.shape.(type) {
	case model.Beam:
		if x = e.flexiblePart(shape); e.ends[0].ndm == 3 {
			z = shape.XZ
		}
	case model.Spring:
		x, z = shape.LocalX, cross(shape.LocalX, shape.LocalY)
	}
	y := cross(z, x)
	axes := [3][3]float64{x, y, cross(x, y)}
	for i, axis := range axes {
		for j := range axis {
			axes[i][j] /= math.Max(norm(axis), math.SmallestNonzeroFloat64)
		}
	}
	return &axes
}

func (e *element) appendEnds(values []float64, forces *[12]float64) []float64 {
	for end, n := range e.ends {
		for _, dof := range n.dofs {
			values = append(values, forces[6*end+int(dof)])
		}
	}
	return values
}

func (s *Session) globalForces(e *element) response {
	_, isSpring := e.shape.(model.Spring) // a link's forces leave out the shaking of its mass, as in OpenSees
	return func(values []float64) []float64 {
		forces := s.run.EndForces(e.index)
		if e.basicCount() == 1 && s.run.LawDamage(e.index, 0) >= 1 { // as in lawForce
			clear(forces[:])
		}
		if !isSpring {
			for i, force := range s.run.GroundForces(e.index) {
				forces[i] += force
			}
		}
		return e.appendEnds(values, &forces)
	}
}

func (s *Session) localForces(e *element) response {
	return func(values []float64) []float64 { return e.appendEnds(values, new(s.run.LocalEndForces(e.index))) }
}

func (e *element) basicCount() int {
	switch shape := e.shape.(type) {
	case model.Beam:
		return 3 * (e.ends[0].ndm - 1)
	case model.Spring:
		return len(shape.Laws)
	}
	return 1
}

func (s *Session) basicForces(e *element) response {
	n := e.basicCount()
	if _, isBeam := e.shape.(model.Beam); isBeam {
		return func(values []float64) []float64 { return append(values, new(s.run.BasicForces(e.index))[:n]...) }
	}
	return func(values []float64) []float64 {
		for i := range n {
			values = append(values, s.lawForce(e, i))
		}
		return values
	}
}

func (s *Session) basicDeformations(e *element) response {
	n := e.basicCount()
	length := 0.0 // over which a material's prestrain counts; in a link it does not
	switch e.class {
	case "Truss", "CorotTruss":
		length = norm(e.chord())
	case "ZeroLength":
		length = 1
	}
	return func(values []float64) []float64 {
		for i, since := range new(s.run.BasicDeformations(e.index))[:n] {
			values = append(values, since+length*e.prestrain(i).deformation)
		}
		return values
	}
}

func (s *Session) trussResponse(e *element, truss model.Truss, name string, a *args) response {
	switch name {
	case "axialForce":
		return s.basicForces(e)
	case "deformation", "deformations", "defo", "basicDefo":
		return s.basicDeformations(e)
	case "localForce", "localForces":
		if e.class == "CorotTruss" {
			return nil
		}
		return s.localForces(e)
	case "material", "-material", "section":
		if name == "section" != strings.HasSuffix(e.class, "Section") {
			return nil
		}
		a.floatOr("the number of the material", 1)
		return s.pointOf(e, 0, truss.Law, norm(e.chord()), truss.Area).response(a)
	}
	return nil
}

func (s *Session) springResponse(e *element, spring model.Spring, name string, a *args) response {
	if name == "section" && e.class == zeroLengthSection {
		a.floatOr("the section", 1)
		if name = a.text("the response"); name == "force" || name == "forces" {
			return s.basicForces(e)
		}
	}
	switch name {
	case "localForce", "localForces":
		if e.class == "TwoNodeLink" {
			return s.localForces(e)
		}
		return s.basicForces(e)
	case "deformation", "deformations", "defo", "basicDisplacement", "basicDisplacements":
		return s.basicDeformations(e)
	case "deformationsANDforces", "deformationANDforces", "deformationANDforce", "defoANDforce", "forceAndDeformation":
		return both(s.basicDeformations(e), s.basicForces(e))
	case "stiff", "basicStiffness":
		return func(values []float64) []float64 {
			for i := range spring.Laws {
				values = append(values, s.run.LawTangent(e.index, i))
			}
			return values
		}
	case "material", "-material":
		i := a.intIn("the number of the material", 1, len(spring.Laws)) - 1
		return s.pointOf(e, i, spring.Laws[i].Law, 1, 1).response(a)
	}
	return nil
}

func stationsOf(beam model.Beam) []model.Station {
	switch body := beam.Body.(type) {
	case model.ForceBased:
		return body.Stations
	case model.DisplacementBased:
		return body.Stations
	}
	return nil
}

func (s *Session) beamResponse(e *element, beam model.Beam, name string, a *args) response {
	stations, length := stationsOf(beam)[:len(e.sections)], norm(e.flexiblePart(beam))
	var places, weights []float64
	for _, station := range stations {
		places, weights = append(places, station.At*length), append(weights, station.Weight*length)
	}
	if e.class == zeroLengthSection {
		if name != "section" {
			a.next--
		}
		a.floatOr("the section", 1)
		return s.sectionResponse(e, 0, a)
	}
	switch name {
	case "localForce", "localForces":
		return s.localForces(e)
	case "chordRotation", "chordDeformation":
		return s.basicDeformations(e)
	case "deformations":
		if e.class == "ElasticBeam3d" {
			return s.basicDeformations(e)
		}
	case "integrationPoints": // opsvis asks this of elastic beams too, which have none
		return constant(places...)
	case "basicStiffness":
		if e.ends[0].ndm == 2 {
			return func(values []float64) []float64 {
				k := s.run.PlaneStiffness(e.index)
				return append(values, k[0], k[1], k[3], k[1], k[2], k[4], k[3], k[4], k[5])
			}
		}
	case "offsets":
		return constant(slices.Concat(beam.OffsetI[:], beam.OffsetJ[:])...)
	}
	if stations == nil {
		return nil
	}
	switch name {
	case "plasticRotation", "plasticDeformation":
		return s.plasticDeformations(e, beam)
	case "inflectionPoint":
		return func(values []float64) []float64 {
			q := s.run.BasicForces(e.index)
			for moments := range slices.Chunk(q[1:2*e.ends[0].ndm-1], 2) {
				place := 0.0
				if sum := moments[0] + moments[1]; math.Abs(sum) > 1e-15 {
					place = length * moments[0] / sum
				}
				values = append(values, place)
			}
			return values
		}
	case "integrationWeights":
		return constant(weights...)
	case "sectionX":
		x := a.float("the place")
		return s.sectionResponse(e, nearest(len(places), func(i int) float64 { return math.Abs(places[i] - x) }), a)
	case "section", "-section":
		if a.atNumber() {
			return s.sectionResponse(e, a.intIn("the section", 1, len(stations))-1, a)
		}
		all := constant()
		for station := range stations {
			if r := s.sectionResponse(e, station, new(*a)); r != nil {
				all = both(all, r)
			}
		}
		return all
	}
	return nil
}

// nearest returns the first of n things that is at the least distance, or -1 if all are infinitely far.
func nearest(n int, distance func(i int) float64) int {
	best, least := -1, math.Inf(1)
	for i := range n {
		if d := distance(i); d < least*(1-1e-9) {
			best, least = i, d
		}
	}
	return best
}

func (s *Session) eleResponse(a *args) {
	e := s.elements[a.int("the element")]
	words := a.words[a.next:]
	a.skipRest()
	if a.result = []float64{}; e == nil || !s.compile(a) {
		return
	}
	if r := s.response(e, words); r != nil {
		a.result = r([]float64{})
	} else {
		s.warnOfResponse(e, words)
	}
}

func (s *Session) warnOfResponse(e *element, words []Word) {
	s.warn("an element of type %s has no response %v in Larzeh, so none is given", e.class, words)
}

// eleForce, unlike the other queries, lets a missing element pass, as it does in OpenSees.
func (s *Session) eleForce(a *args) {
	ahead := *a
	if tag := ahead.int("the element"); ahead.err == nil && s.elements[tag] == nil {
		s.warn("eleForce: there is no element %d", tag)
		a.skipRest()
		return
	}
	elementQuery("force")(s, a)
}

// elementQuery makes a command of one response. A "#" among its words stands for the command's next argument. One more
// argument picks a single value.
func elementQuery(response string) func(*Session, *args) {
	return func(s *Session, a *args) {
		e, words := s.element(a), Words(response)
		if i := slices.Index(words, Text("#")); i >= 0 {
			words[i] = Text(strconv.Itoa(a.int("the section")))
		}
		if !s.compile(a) {
			return
		}
		r := s.response(e, words)
		if r == nil {
			a.fail("element %d has no %v", e.tag, words)
			return
		}
		values := r(nil)
		if a.result = values; a.more() {
			if i := a.intIn("the dof", -1, len(values)); i > 0 {
				a.result = values[i-1]
			}
		}
	}
}
