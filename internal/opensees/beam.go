package opensees

import (
	"fmt"
	"math"
	"slices"

	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

// transform is a geomTransf: the part of a beam that says how it lies.
type transform = model.Beam

var geometries = map[string]model.Geometry{
	"Linear": model.Linear, "PDelta": model.PDelta, "LinearWithPDelta": model.PDelta, "Corotational": model.Corotational,
}

func (s *Session) geomTransf(a *args) {
	s.needModel(a)
	a.splitLists()
	kind, tag := a.text("the type"), a.int("the tag")
	geometry, ok := geometries[kind]
	if !ok {
		a.unsupported("the transformation %s", kind)
	}
	t := transform{Geometry: geometry}
	if s.ndm == 3 {
		t.XZ = a.vector("vecxz", 3)
	} else {
		a.floats("vecxz") // scripts that serve both 2D and 3D give it anyway
	}
	if a.flag("-jntOffset") {
		t.OffsetI, t.OffsetJ = a.vector("the offset at I", s.ndm), a.vector("the offset at J", s.ndm)
		if s.ndm == 3 && geometry == model.Corotational && (t.OffsetI != [3]float64{} || t.OffsetJ != [3]float64{}) {
			s.warn("geomTransf: as in OpenSees %s, Corotational takes no -jntOffset in 3D, and it is left out", followedVersion)
			t.OffsetI, t.OffsetJ = [3]float64{}, [3]float64{}
		}
		if geometry == model.Corotational && (t.OffsetI[0] != 0 || t.OffsetJ[0] != 0) {
			s.warn("geomTransf: with Corotational and a -jntOffset in x, OpenSees %s has a wrong stiffness, so periods and damping will differ", followedVersion)
		}
	}
	s.transforms.define(a, "geomTransf", tag, t)
}

// readTransform starts a beam from its geomTransf.
func (s *Session) readTransform(a *args, e *element, class string) model.Beam {
	beam := s.transforms.use(a, "geomTransf", "transfTag")
	ndm := e.ends[0].ndm
	e.class, e.takesRayleigh = fmt.Sprintf("%s%dd", class, ndm), true
	for _, end := range e.ends {
		if !slices.Contains(end.dofs, model.RZ) {
			a.fail("a beam needs rotations at node %d: 3 degrees of freedom in 2D, or 6 in 3D", end.tag)
		}
	}
	if axis := e.flexiblePart(beam); norm(axis) == 0 {
		a.fail("element %d has no length", e.tag)
	} else if ndm == 3 && norm(cross(axis, beam.XZ)) == 0 {
		a.fail("element %d is parallel to the vecxz of its geomTransf", e.tag)
	}
	return beam
}

// flexiblePart is the vector between the ends of a beam's rigid arms.
func (e *element) flexiblePart(beam model.Beam) [3]float64 {
	v := e.chord()
	for i := range v {
		v[i] += beam.OffsetJ[i] - beam.OffsetI[i]
	}
	return v
}

// readBeamOption reads one of the options that every beam has.
func readBeamOption(a *args, beam *model.Beam) {
	switch {
	case a.flag("-mass"):
		beam.MassPerLength = a.float("massDens")
	case a.flag("-lMass"):
		beam.ConsistentMass = false
	case a.flag("-cMass"):
		beam.ConsistentMass = true
	case a.flag("-iter", "-subdivide", "-alpha", "-depth", "-d"):
		a.floats("a setting") // of OpenSees' inner iteration, or for thermal loads
	default:
		a.unknownOption()
	}
}

func readElasticBeam(s *Session, a *args, e *element) {
	var body model.Elastic
	ndm, bySection, polar := e.ends[0].ndm, a.numbersAhead() < 4, 0.0
	switch {
	case bySection:
		sec := s.section(a, "secTag")
		body, e.properties = sec.initialStiffness(), sec.properties
	case ndm == 3:
		area, modulus, shear, j := a.float("A"), a.float("E"), a.float("G"), a.float("J")
		iy, iz := a.float("Iy"), a.float("Iz")
		body = model.Elastic{EA: modulus * area, GJ: shear * j, EIy: modulus * iy, EIz: modulus * iz}
		e.properties = properties{area, modulus, shear, j, iy, iz}
		if area > 0 && j > 0 {
			polar = math.Sqrt(j / area)
		}
	default:
		body = e.readPlaneElastic(a)
	}
	beam := s.readTransform(a, e, "ElasticBeam")
	for a.more() {
		switch {
		case ndm == 2 && a.flag("-release"), ndm == 3 && a.flag("-releasez"):
			body.Pins[0] = model.Pins(a.intIn("releaseCode", 0, 3))
		case ndm == 3 && a.flag("-releasey"):
			body.Pins[1] = model.Pins(a.intIn("releaseCode", 0, 3))
		default:
			readBeamOption(a, &beam)
		}
	}
	if ndm == 3 && bySection && beam.ConsistentMass && beam.MassPerLength != 0 {
		a.unsupported("-cMass on a 3D elasticBeamColumn with a section, in place of A and J,")
	}
	beam.Body, beam.PolarRadius = body, polar
	e.shape = beam
}

func (e *element) readPlaneElastic(a *args) model.Elastic {
	p := properties{a: a.float("A"), e: a.float("E"), iz: a.float("Iz")}
	e.properties = p
	return model.Elastic{EA: p.e * p.a, EIz: p.e * p.iz}
}

func (sec *section) initialStiffness() model.Elastic {
	k := initialMatrix(sec.forBeam(false), 3)
	term := func(code model.Resultant) float64 { return k.At(int(code), int(code)) }
	return model.Elastic{EA: term(model.Axial), EIz: term(model.MomentZ), EIy: term(model.MomentY), GJ: term(model.Torsion)}
}

func readModifiedBeam(s *Session, a *args, e *element) {
	if e.ends[0].ndm != 2 {
		a.fail("ModElasticBeam2d needs a 2D model")
	}
	body := e.readPlaneElastic(a)
	body.Bending = [3]float64{a.float("K11"), a.float("K33"), a.float("K44")}
	beam := s.readTransform(a, e, "ModElasticBeam")
	beam.Body = body
	for a.more() {
		readBeamOption(a, &beam)
	}
	if beam.MassPerLength != 0 {
		s.warn("OpenSees %s leaves out the -mass of a ModElasticBeam2d; Larzeh counts it, so the two will differ", followedVersion)
	}
	e.shape = beam
}

func readForceBeam(s *Session, a *args, e *element) {
	s.readSectionBeam(a, e, "ForceBeamColumn", "Lobatto", true)
}

// withoutSurplus drops the numbers after a transfTag and an integrationTag, as OpenSeesPy does.
func withoutSurplus(read func(*Session, *args, *element)) func(*Session, *args, *element) {
	return func(s *Session, a *args, e *element) {
		if n, ahead := a.numbersAhead(), *a; n > 2 && !s.fromTcl {
			s.transforms.use(&ahead, "geomTransf", "transfTag")
			if s.rules.use(&ahead, "beamIntegration", "integrationTag"); ahead.err == nil {
				a.stray = append(a.stray, a.words[a.next+2:a.next+n]...)
				a.words = slices.Concat(a.words[:a.next+2], a.words[a.next+n:])
			}
		}
		read(s, a, e)
	}
}

func readDisplacementBeam(s *Session, a *args, e *element) {
	s.readSectionBeam(a, e, "DispBeamColumn", "Legendre", false)
}

// readSectionBeam reads any of the forms
//
//	transfTag integrationTag
//	transfTag Lobatto secTag N        (or another rule, with its arguments)
//	N secTag transfTag                (with the usual rule, or that of -integration)
//	N -sections secTag... transfTag
func (s *Session) readSectionBeam(a *args, e *element, class, usualRule string, forceBased bool) {
	var beam model.Beam
	var r rule
	var sections []*section
	ahead := *a
	ahead.word("")
	switch n := a.numbersAhead(); {
	case n == 2:
		beam, r = s.readTransform(a, e, class), s.rules.use(a, "beamIntegration", "integrationTag")
	case n == 1 && !ahead.flag("-sections"):
		beam = s.readTransform(a, e, class)
		r = s.readRule(a, a.text("the integration"))
	default:
		if count := a.intIn("numIntgrPts", 1, maxStations); a.flag("-sections") {
			sections = s.readSections(a, count)
		} else {
			sections = slices.Repeat([]*section{s.section(a, "secTag")}, count)
		}
		beam = s.readTransform(a, e, class)
	}
	for a.more() {
		if a.flag("-integration") {
			if name := a.text("intType"); isRule(name) {
				usualRule = name
			} else {
				s.warn("element: there is no integration %q, so it stays %s, as in OpenSees", name, usualRule)
			}
		} else {
			readBeamOption(a, &beam)
		}
	}
	if sections != nil {
		r = evenRule(a, usualRule, sections)
	}
	s.setStations(a, e, beam, r, forceBased)
}

func (s *Session) setStations(a *args, e *element, beam model.Beam, r rule, forceBased bool) {
	if a.err != nil {
		return
	}
	stations := r.places(norm(e.flexiblePart(beam)))
	twists, weight := e.ends[0].ndm < 3, 0.0
	for i, sec := range r.sections {
		if sec.centred && len(sec.Fibres) == 0 {
			a.fail("one of its sections has no fibres")
		}
		stations[i].Section = sec.forBeam(forceBased)
		twists = twists || slices.Contains(sec.codes, model.Torsion)
		weight += stations[i].Weight
	}
	if !twists && forceBased {
		const rigid = 1e10 // GJ/L, in whatever units
		s.warn("element: a force-based beam whose sections have no torsion is given GJ/L = %g, as in OpenSees; give them -GJ", rigid)
		for i := range stations {
			stations[i].Section = new(*stations[i].Section)
			stations[i].Section.Elastic.GJ = rigid * norm(e.flexiblePart(beam))
		}
	} else if !twists {
		s.warn("element: a section with no torsion lets its element twist freely, as in OpenSees; give it -GJ")
	}
	for i, sec := range r.sections {
		if more, _ := sec.inSeries(); forceBased {
			for _, own := range more {
				stations = append(stations, model.Station{At: stations[i].At, Weight: stations[i].Weight, Section: own})
			}
		}
	}
	if weight <= 0 {
		a.fail("the integration of element %d has no weight", e.tag)
	}
	if beam.Body = (model.DisplacementBased{Stations: stations}); forceBased {
		beam.Body, beam.ConsistentMass = model.ForceBased{Stations: stations}, false // OpenSees lumps its mass, whatever is asked
	}
	e.shape, e.sections = beam, r.sections
}

func readBeamWithHinges(s *Session, a *args, e *element) {
	endI, lengthI, endJ, lengthJ := s.section(a, "secTagI"), a.float("Lpi"), s.section(a, "secTagJ"), a.float("Lpj")
	interior := &section{codes: s.flexuralCodes(), class: "ElasticSection"}
	modulus := a.float("E")
	interior.Elastic = model.Elastic{EA: modulus * a.float("A"), EIz: modulus * a.float("Iz")}
	if e.ends[0].ndm == 3 {
		interior.Elastic.EIy, interior.Elastic.GJ = modulus*a.float("Iy"), a.float("G")*a.float("J")
	}
	beam := s.readTransform(a, e, "ForceBeamColumn")
	for a.more() {
		readBeamOption(a, &beam)
	}
	s.setStations(a, e, beam, hingeRule("HingeRadau", endI, lengthI, endJ, lengthJ, interior), true)
}

const zeroLengthSection = "ZeroLengthSection"

// readSectionSpring makes a zeroLengthSection of springs or, if it has fibres, of a beam of unit length with one station.
// A rigid arm gives it that length.
func readSectionSpring(s *Session, a *args, e *element) {
	sec, x, y := s.section(a, "secTag"), [3]float64{1, 0, 0}, [3]float64{0, 1, 0}
	e.class, e.takesRayleigh = zeroLengthSection, true
	for a.more() {
		switch {
		case a.flag("-doRayleigh"):
			e.takesRayleigh = a.switchedOn()
		case a.flag("-orient"):
			x, y = s.readOrientation(a, e, s.fromTcl)
		default:
			a.unknownOption()
		}
	}
	if len(sec.Fibres) == 0 {
		e.setSpring(a, model.Spring{Laws: sec.springLaws(), LocalX: x, LocalY: y})
		return
	}
	beam := model.Beam{XZ: cross(x, y)}
	e.mirrored = s.ndm < 3 && beam.XZ[2] < 0
	if sec.Laws[model.ShearY] != nil || sec.Laws[model.ShearZ] != nil || e.mirrored && len(sec.again[model.MomentZ]) > 0 {
		a.unsupported("a zeroLengthSection that has fibres and also a law for shear or bending")
	}
	if s.ndm < 3 && beam.XZ[2] == 0 {
		a.fail("the local x and y of element %d must lie in the model's plane", e.tag)
	}
	if across := norm(cross(e.chord(), x)) / norm(x); across > 1e-6 {
		s.warn("the nodes of a zeroLengthSection lie apart, across its axis; Larzeh counts the moment of its axial force on that arm, "+
			"and OpenSees %s does not", followedVersion)
	}
	for i, part := range e.chord() {
		beam.OffsetJ[i] = x[i]/norm(x) - part
	}
	s.setStations(a, e, beam, evenRule(a, "Legendre", []*section{sec}), false)
	if e.mirrored && a.err == nil { // the engine's plane beams all have local z along global z
		station := &stationsOf(e.shape.(model.Beam))[0]
		station.Section = new(*station.Section)
		station.Section.Fibres = slices.Clone(station.Section.Fibres)
		for i := range station.Section.Fibres {
			station.Section.Fibres[i].Y *= -1
		}
	}
}

// springLaws are those of a section without fibres, in the order of its forces.
func (sec *section) springLaws() (laws []model.SpringLaw) {
	dofs := [model.Resultants]model.DOF{model.X, model.RZ, model.RY, model.Y, model.Z, model.RX}
	elastic := [model.Resultants]float64{sec.Elastic.EA, sec.Elastic.EIz, sec.Elastic.EIy, model.Torsion: sec.Elastic.GJ}
	var seen [model.Resultants]int
	for _, code := range sec.codes {
		law := sec.Laws[code]
		if seen[code]++; seen[code] > 1 {
			law = sec.again[code][seen[code]-2]
		} else if law == nil {
			law = material.Linear(elastic[code])
		}
		laws = append(laws, model.SpringLaw{DOF: dofs[code], Law: law})
	}
	return laws
}
