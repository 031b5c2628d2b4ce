package opensees

import (
	"math"

	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

type element struct {
	tag        int
	index      int // in the engine's model
	name       string
	class      string // OpenSees' name for it
	ends       [2]*node
	shape      model.Element // without its Member
	sections   []*section    // by station
	prestrains []prestrain   // by law of a truss or a spring
	properties properties    // of an elastic beam
	mirrored   bool          // the engine has its section upside down

	takesRayleigh bool
	rayleigh      rayleigh
}

var elementTypes = map[string]func(*Session, *args, *element){
	"elasticBeamColumn":   readElasticBeam,
	"elasticBeam":         readElasticBeam,
	"ModElasticBeam2d":    readModifiedBeam,
	"modElasticBeam2d":    readModifiedBeam,
	"forceBeamColumn":     withoutSurplus(readForceBeam),
	"ForceBeamColumn":     readForceBeam,
	"nonlinearBeamColumn": readForceBeam,
	"dispBeamColumn":      withoutSurplus(readDisplacementBeam),
	"beamWithHinges":      readBeamWithHinges,
	"truss":               readTruss(model.Linear),
	"Truss":               readTruss(model.Linear),
	"trussSection":        readTruss(model.Linear),
	"TrussSection":        readTruss(model.Linear),
	"corotTruss":          readTruss(model.Corotational),
	"CorotTruss":          readTruss(model.Corotational),
	"corotTrussSection":   readTruss(model.Corotational),
	"CorotTrussSection":   readTruss(model.Corotational),
	"zeroLength":          readZeroLength,
	"zeroLengthSection":   readSectionSpring,
	"twoNodeLink":         readLink,
}

func (s *Session) addElement(a *args) {
	a.splitLists()
	kind := a.text("the type")
	read, ok := elementTypes[kind]
	if !ok {
		a.unsupported("the element %s", kind)
		return
	}
	e := &element{tag: a.int("the tag"), ends: [2]*node{s.node(a, "iNode"), s.node(a, "jNode")}}
	if s.elements[e.tag] != nil {
		a.fail("there is already an element %d", e.tag)
	}
	if a.err != nil {
		return
	}
	if read(s, a, e); a.err == nil {
		e.name = s.uniqueName("element", e.tag)
		s.elements[e.tag], s.modelChanged = e, true
	}
}

// element reads an element's tag, and gives nil after a fault.
func (s *Session) element(a *args) *element {
	tag := a.int("the element")
	if s.elements[tag] == nil || a.err != nil {
		a.fail("there is no element %d", tag)
		return nil
	}
	return s.elements[tag]
}

func (e *element) build(member model.Member) model.Element {
	switch shape := e.shape.(type) {
	case model.Beam:
		if shape.Member = member; shape.MassPerLength != 0 { // in OpenSees, rigid arms have no mass
			shape.MassPerLength *= norm(e.flexiblePart(shape)) / norm(e.chord())
		}
		return shape
	case model.Truss:
		shape.Member = member
		return shape
	default:
		spring := shape.(model.Spring)
		spring.Member = member
		return spring
	}
}

// chord is the vector from end I to end J.
func (e *element) chord() (v [3]float64) {
	for i := range v {
		v[i] = e.ends[1].At[i] - e.ends[0].At[i]
	}
	return v
}

func norm(v [3]float64) float64 { return math.Sqrt(v[0]*v[0] + v[1]*v[1] + v[2]*v[2]) }

func cross(u, v [3]float64) [3]float64 {
	return [3]float64{u[1]*v[2] - u[2]*v[1], u[2]*v[0] - u[0]*v[2], u[0]*v[1] - u[1]*v[0]}
}

// lawOf reads the next material of a truss or a spring.
func (s *Session) lawOf(e *element, a *args) material.Law {
	law, tag := s.taggedLaw(a)
	e.prestrains = append(e.prestrains, s.prestrains[tag])
	return law
}

// prestrain is that of one of those materials, and zero if a section gave it.
func (e *element) prestrain(law int) prestrain {
	if law < 0 || law >= len(e.prestrains) {
		return prestrain{}
	}
	return e.prestrains[law]
}

func readTruss(geometry model.Geometry) func(*Session, *args, *element) {
	return func(s *Session, a *args, e *element) {
		truss := model.Truss{Geometry: geometry, Area: 1}
		e.class = "Truss"
		if geometry == model.Corotational {
			e.class = "CorotTruss"
		}
		if a.numbersAhead() == 1 {
			e.class += "Section"
			truss.Law = s.section(a, "secTag").axialLaw()
		} else {
			truss.Area = a.float("A")
			truss.Law = s.lawOf(e, a)
		}
		for a.more() {
			switch {
			case a.flag("-rho"):
				truss.MassPerLength = a.float("rho")
			case a.flag("-doRayleigh"):
				e.takesRayleigh = a.switchedOn()
			case a.flag("-cMass"):
				truss.ConsistentMass = a.switchedOn()
			default:
				a.unknownOption()
			}
		}
		if e.shape = truss; norm(e.chord()) == 0 {
			s.warn("element: truss %d has no length, and so carries nothing", e.tag)
			e.shape = model.Spring{Laws: []model.SpringLaw{{Law: material.Linear(0)}}}
		}
	}
}

// axialLaw is the section's axial force against its axial strain, at no curvature.
func (sec *section) axialLaw() material.Law {
	if law := sec.Laws[model.Axial]; law != nil {
		return law
	}
	if len(sec.Fibres) == 0 {
		return material.Linear(sec.Elastic.EA)
	}
	var parts material.Parallel
	byTag := map[int]int{}
	for i, f := range sec.Fibres {
		if _, seen := byTag[sec.fibreTag[i]]; !seen {
			byTag[sec.fibreTag[i]], parts = len(parts), append(parts, material.Weighted{Law: f.Law})
		}
		parts[byTag[sec.fibreTag[i]]].Factor += f.Area
	}
	return parts
}

// readSpringLaws reads "-mat m1 m2 ... -dir d1 d2 ...".
func (s *Session) readSpringLaws(a *args, e *element) []model.SpringLaw {
	var laws []model.SpringLaw
	if !a.flag("-mat") {
		a.fail("-mat is missing")
	}
	for a.atNumber() {
		laws = append(laws, model.SpringLaw{Law: s.lawOf(e, a)})
	}
	if !a.flag("-dir", "-dof") {
		a.fail("-dir is missing")
	}
	if a.numbersAhead() < len(laws) || len(laws) == 0 {
		a.fail("-mat and -dir must list as many values, and at least one")
	}
	for i := range laws {
		laws[i].DOF = model.DOF(a.intIn("dir", 1, 6) - 1)
		if e.ends[0].ndm == 2 && laws[i].DOF == model.Z {
			laws[i].DOF = model.RZ // in a plane model, both 3 and 6 mean the rotation
		}
		if e.ends[0].ndm < 3 && (laws[i].DOF == model.RX || laws[i].DOF == model.RY) {
			s.warn("element: a plane model does not turn about x or y, so a spring in direction 4 or 5 does nothing unless -orient turns it")
		}
	}
	if extra := a.floats("dir"); len(extra) > 0 {
		s.warn("element: the directions %v have no material, and are left free", extra)
	}
	return laws
}

func parallel(u, v [3]float64) bool { return norm(cross(u, v)) <= 1e-9*norm(u)*norm(v) }

// leftOf is the local y that keeps local z along global z.
func leftOf(x [3]float64) [3]float64 { return cross([3]float64{0, 0, 1}, x) }

// readOrientation reads local x and y. In a plane model y may be left out, and some of OpenSees' readers pass over it.
func (s *Session) readOrientation(a *args, e *element, planeTakesY bool) (x, y [3]float64) {
	plane := e.ends[0].ndm < 3
	if x = a.vector("x", 3); plane && !a.atNumber() {
		return x, leftOf(x)
	}
	if y = a.vector("yp", 3); !plane || planeTakesY || a.err != nil {
		return x, y
	}
	if cross(x, y)[2] <= 0 {
		s.warn("element: as in OpenSees %s, local y lies to the left of local x here, whatever -orient says", followedVersion)
	}
	for i, part := range leftOf(x) {
		a.words[a.next-3+i] = Number(part) // so that saveModel writes what was meant, for Tcl
	}
	return x, leftOf(x)
}

func readZeroLength(s *Session, a *args, e *element) {
	e.class = "ZeroLength"
	spring := model.Spring{Laws: s.readSpringLaws(a, e), LocalX: [3]float64{1, 0, 0}, LocalY: [3]float64{0, 1, 0}}
	for a.more() {
		switch {
		case a.flag("-doRayleigh"):
			e.takesRayleigh = a.switchedOn()
		case a.flag("-orient"):
			spring.LocalX, spring.LocalY = s.readOrientation(a, e, s.fromTcl)
			if ahead := *a; s.fromTcl && ahead.flag("-doRayleigh") && ahead.switchedOn() {
				s.warn("zeroLength: OpenSees %s overlooks a -doRayleigh that comes straight after -orient; Larzeh obeys it, so the two will differ", followedVersion)
			}
		default:
			a.unknownOption()
		}
	}
	e.setSpring(a, spring)
}

func readLink(s *Session, a *args, e *element) {
	e.class = "TwoNodeLink"
	spring := model.Spring{Laws: s.readSpringLaws(a, e), LocalX: [3]float64{1, 0, 0}, ShearAt: [2]float64{0.5, 0.5}}
	if spring.Link = norm(e.chord()) > 1e-15; spring.Link {
		spring.LocalX = e.chord()
	}
	for a.more() {
		switch {
		case a.flag("-doRayleigh"):
			if e.takesRayleigh = a.switchedOn(); !e.takesRayleigh {
				s.warn("twoNodeLink: OpenSees %s damps a link even with -doRayleigh 0; Larzeh does not, so the two will differ", followedVersion)
			}
		case a.flag("-orient"):
			if e.ends[0].ndm == 3 && a.numbersAhead() == 3 {
				spring.LocalY = a.vector("yp", 3)
			} else if spring.LocalX, spring.LocalY = s.readOrientation(a, e, false); spring.Link && !parallel(spring.LocalX, e.chord()) {
				s.warn("element: the first vector of a twoNodeLink's -orient is its local x, and is not along the link")
			}
		case a.flag("-pDelta"):
			spring.PDelta = true
			for axis := e.ends[0].ndm - 2; axis >= 0; axis-- { // the moments about y, of a shift along z, come first
				shares := [2]float64{a.float("Mratio"), a.float("Mratio")}
				if spring.EndShares[axis] = shares; min(shares[0], shares[1]) < 0 || shares[0]+shares[1] > 1 {
					a.fail("each pair of Mratios must not be negative, nor add up to more than 1")
				}
			}
		case a.flag("-shearDist"):
			spring.ShearAt = [2]float64{a.float("sDratio"), a.floatOr("sDratio", 0.5)}
		case a.flag("-mass"):
			spring.Mass = a.float("m")
		default:
			a.unknownOption()
		}
	}
	if spring.LocalY == [3]float64{} {
		if spring.LocalY = [3]float64{0, 1, 0}; e.ends[0].ndm < 3 || parallel(spring.LocalX, spring.LocalY) {
			spring.LocalY = leftOf(spring.LocalX)
		}
	}
	e.setSpring(a, spring)
}

func (e *element) setSpring(a *args, spring model.Spring) {
	if parallel(spring.LocalX, spring.LocalY) {
		a.fail("the local x and y of element %d are parallel; give -orient", e.tag)
	}
	e.shape = spring
}
