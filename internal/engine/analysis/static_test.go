package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/larzeh/larzeh/internal/engine/material"
	"github.com/larzeh/larzeh/internal/engine/model"
)

var stiff = model.Elastic{EA: 2e6, EIz: 3e4, EIy: 1e4, GJ: 5e3}

// elasticBodies are all the ways to write the beam `stiff`.
func elasticBodies() map[string]model.Body {
	y, z := math.Sqrt(stiff.EIz/stiff.EA), math.Sqrt(stiff.EIy/stiff.EA)
	plain := &model.Section{Elastic: stiff}
	fibres := &model.Section{Elastic: model.Elastic{GJ: stiff.GJ}, Fibres: model.Rectangle(material.Linear(stiff.EA/(16*y*z)), 2, 2, -2*y, -2*z, 2*y, 2*z)}
	return map[string]model.Body{
		"elastic": stiff, "force": model.ForceBased{Stations: model.Lobatto(4, plain)},
		"force, fibres":        model.ForceBased{Stations: model.Lobatto(4, fibres)},
		"hinges":               model.ForceBased{Stations: model.HingeRadau(0.1, 0.05, fibres, plain, fibres)},
		"displacement, fibres": model.DisplacementBased{Stations: model.Legendre(2, fibres)},
	}
}

func TestCantileverMatchesBeamTheory(t *testing.T) {
	const l, small = 4.0, 1e-3 // so small that geometry does not matter
	for name, body := range elasticBodies() {
		for geometry := model.Linear; geometry <= model.Corotational; geometry++ {
			t.Run(fmt.Sprint(name, " ", geometry), func(t *testing.T) {
				r := start(t, cantilever(false, l, 1, geometry, body))
				check(t, r.ApplyGravity(model.Loads{
					Nodal:   []model.NodalLoad{{Node: 1, Force: [6]float64{5 * small, 2 * small, 3 * small, small}}},
					Uniform: []model.UniformLoad{{Element: 0, Local: [3]float64{small, small, -2 * small}}},
				}))
				near(t, "stretch", r.Displacement(1, model.X)/small, (5*l+l*l/2)/stiff.EA, 1e-3)
				near(t, "turn about z", r.Displacement(1, model.RZ)/small, (2*l*l/2+l*l*l/6)/stiff.EIz, 1e-4)
				if name != "hinges" { // their rule is not exact for a cubic
					near(t, "deflection", r.Displacement(1, model.Y)/small, (2*l*l*l/3+l*l*l*l/8)/stiff.EIz, 1e-4)
				}
				near(t, "turn about y", r.Displacement(1, model.RY)/small, -(3*l*l/2-2*l*l*l/6)/stiff.EIy, 1e-4)
				near(t, "twist", r.Displacement(1, model.RX)/small, l/stiff.GJ, 1e-4)
				near(t, "base shear", r.Reaction(0, model.Y)/small, -2-l, 1e-4)
				near(t, "base moment", r.Reaction(0, model.RZ)/small, -2*l-l*l/2, 1e-4)
				near(t, "end moment", r.EndForces(0)[model.RY]/small, 3*l-l*l, 1e-4)
				near(t, "local axial force", r.LocalEndForces(0)[0]/small, -5-l, 1e-4)
			})
		}
	}
}

func TestShearDeformationAddsToBending(t *testing.T) {
	const l, ga = 2.0, 1e4
	section := &model.Section{Elastic: stiff}
	section.Laws[model.ShearY] = material.Linear(ga)
	r := start(t, cantilever(true, l, 1, model.Linear, model.ForceBased{Stations: model.Lobatto(3, section)}))
	check(t, r.ApplyGravity(force(1, model.Y, 10)))
	near(t, "tip", r.Displacement(1, model.Y), 10*(l*l*l/(3*stiff.EIz)+l/ga), 1e-6)
}

func TestPDeltaAmplifiesSway(t *testing.T) {
	const l, h = 4.0, 1.0
	body := model.Elastic{EA: 1e10, EIz: stiff.EIz}
	p := 0.5 * math.Pi * math.Pi * body.EIz / (4 * l * l)
	k := math.Sqrt(p / body.EIz)
	for _, c := range []struct {
		geometry     model.Geometry
		pieces       int
		want, within float64
	}{
		{model.PDelta, 1, h / (3*body.EIz/(l*l*l) - p/l), 1e-5},
		{model.PDelta, 20, h * (math.Tan(k*l) - k*l) / (p * k), 1e-3},
		{model.Corotational, 20, h * (math.Tan(k*l) - k*l) / (p * k), 1e-3},
	} {
		r := start(t, cantilever(true, l, c.pieces, c.geometry, body))
		check(t, r.ApplyGravity(model.Loads{Nodal: []model.NodalLoad{{Node: c.pieces, Force: [6]float64{-p, h}}}}))
		near(t, fmt.Sprint("sway of ", c.pieces), r.Displacement(c.pieces, model.Y), c.want, c.within)
	}
	err := start(t, cantilever(true, l, 8, model.PDelta, body)).ApplyGravity(force(8, model.X, -2.2*p))
	if err == nil || !strings.Contains(err.Error(), "buckles") {
		t.Errorf("a load above Euler's gave %v", err)
	}
}

func TestEndMomentRollsABeamIntoAnArc(t *testing.T) {
	const l, angle = 4.0, 2.5
	for _, plane := range []bool{true, false} {
		r := start(t, cantilever(plane, l, 20, model.Corotational, stiff))
		check(t, r.SetPatterns([]Pattern{{Loads: force(20, model.RZ, stiff.EIz*angle/l), Factor: func(t float64) float64 { return t }}}))
		for range 20 {
			check(t, r.StepLoad(0.05))
		}
		near(t, "x", r.Displacement(20, model.X), l*math.Sin(angle)/angle-l, 1e-3)
		near(t, "y", r.Displacement(20, model.Y), l*(1-math.Cos(angle))/angle, 1e-3)
	}
}

func portal(body model.Body, height float64) *model.Model {
	m := &model.Model{Plane: true}
	for _, at := range [][2]float64{{0, 0}, {0, height}, {6, height}, {6, 0}} {
		if node := addNode(m, at[0], at[1], 0); at[1] == 0 {
			m.Nodes[node].Fixed = model.AllFixed
		}
	}
	for i := range 3 {
		m.AddElement(model.Beam{Member: member(m, i, i+1), Body: body})
	}
	return m
}

func TestPortalReachesItsPlasticMechanism(t *testing.T) {
	const height, plastic = 3.0, 120.0
	section := &model.Section{Elastic: model.Elastic{EA: 1e7}}
	section.Laws[model.MomentZ] = material.Bilinear{E: 2e4, Fy: plastic}
	r := start(t, portal(model.ForceBased{Stations: model.Lobatto(4, section)}, height))
	for _, target := range []float64{0.2, -0.4} {
		outcome, err := r.Clone().Push(Push{Loads: force(1, model.X, 1), Node: 1, Targets: []float64{0.1, target}, Step: 0.01}, func(at *Run) bool {
			if math.Abs(at.Displacement(1, model.X)-target) < 1e-9 {
				near(t, "collapse load", at.LoadFactor(), math.Copysign(4*plastic/height, target), 1e-4)
				return false
			}
			return true
		})
		if err != nil || outcome != Stopped {
			t.Errorf("the push to %g ended as %v, %v", target, outcome, err)
		}
	}
	if err := r.ApplyGravity(force(1, model.X, 4.2*plastic/height)); err == nil || !strings.Contains(err.Error(), "90%") {
		t.Errorf("a load above the collapse load gave %v", err)
	}
}

func TestPushFollowsSofteningToNothing(t *testing.T) {
	law := material.KentPark{Fc: 10, PeakStrain: 1, ResidualStrain: 3}
	outcome, err := start(t, oscillator(0, law)).Push(Push{Loads: force(1, model.X, -1), Node: 1, Targets: []float64{-4}, Step: 0.25}, func(r *Run) bool {
		x := -r.Displacement(1, model.X)
		want := max(0, 5*(3-x))
		if x < 1 {
			want = 10 * x * (2 - x)
		}
		near(t, fmt.Sprint("1 + load at ", x), 1+r.LoadFactor(), 1+want, 1e-4)
		return true
	})
	check(t, err)
	complete(t, outcome)
}

func TestStiffSpringCannotHideAnOverload(t *testing.T) {
	for _, k := range []float64{1e6, 1e10, 1e12} {
		m := oscillator(0, material.Linear(1))
		end := m.AddNode(model.Node{Name: "end", Fixed: m.Nodes[1].Fixed})
		m.AddElement(model.Spring{Member: member(m, 1, end), Laws: []model.SpringLaw{{DOF: model.X, Law: material.Bilinear{E: k, Fy: 1}}}})
		if err := start(t, m).ApplyGravity(force(end, model.X, 1.05)); err == nil {
			t.Errorf("a spring of stiffness %g carried more than its strength", k)
		}

		m.Nodes[end].At[0] = 1
		m.Elements[1] = model.Truss{Member: member(m, 1, end), Geometry: model.Corotational, Area: 1, Law: material.Bilinear{E: k, Fy: 1, Hardening: 1 / k}}
		r := start(t, m)
		check(t, r.ApplyGravity(force(end, model.X, 1.05)))
		near(t, "movement", r.Displacement(end, model.X), 1.1, 1e-3)
	}
}

func TestMechanismsAreNamed(t *testing.T) {
	loose := cantilever(true, 4, 2, model.Linear, stiff)
	loose.AddNode(model.Node{Name: "stray", Fixed: [6]bool{model.X: true, model.RZ: true}})
	pinned := cantilever(true, 4, 3, model.Linear, stiff)
	pinned.Nodes[0].Fixed[model.RZ] = false
	for m, want := range map[*model.Model]MechanismError{loose: {"stray", model.Y}, pinned: {"4", model.Y}} {
		var got *MechanismError
		if err := start(t, m).ApplyGravity(model.Loads{}); !errors.As(err, &got) || *got != want {
			t.Errorf("got %v, want %v", err, &want)
		}
		r := start(t, m)
		if r.Settings.Linear = true; !errors.As(r.StepLoad(1), &got) {
			t.Error("a linear step passed over a mechanism")
		}
	}
	// A soft spring behind a very stiff one gives a small pivot too, and is no mechanism.
	m := oscillator(0, material.Linear(1))
	m.AddNode(model.Node{Name: "end", Fixed: m.Nodes[1].Fixed})
	m.AddElement(model.Spring{Member: member(m, 1, 2), Laws: []model.SpringLaw{{DOF: model.X, Law: material.Linear(1e12)}}})
	r := start(t, m)
	check(t, r.ApplyGravity(force(2, model.X, 1)))
	near(t, "movement", r.Displacement(2, model.X), 1, 1e-4)
}

func TestChainedConstraintsInAnyOrder(t *testing.T) {
	const l, arm = 4.0, 0.5
	random := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		m := cantilever(false, l, 1, model.Linear, stiff)
		for i := range 4 {
			m.Constraints = append(m.Constraints, model.RigidLink(1+i, addNode(m, l+arm*float64(i+1), 0, 0)))
		}
		m.Constraints = append(m.Constraints, m.Constraints[0])
		random.Shuffle(len(m.Constraints), func(i, j int) { m.Constraints[i], m.Constraints[j] = m.Constraints[j], m.Constraints[i] })
		m.Nodes[5].Mass[model.Y] = 2
		modes, err := start(t, m).Modes(3)
		check(t, err)
		const a = 4 * arm
		if len(modes) != 1 {
			t.Fatalf("one mass gave %d modes", len(modes))
		}
		near(t, "period", modes[0].Period, 2*math.Pi*math.Sqrt(2*(l*l*l/3+a*l*l+a*a*l)/stiff.EIz), 1e-9)

		m.Constraints = append(m.Constraints, model.EqualDOF(5, 1, model.X))
		if _, err := Compile(m); err == nil || !strings.Contains(err.Error(), "loop") {
			t.Errorf("a loop of constraints gave %v", err)
		}
	}
}

func TestSupportSettlement(t *testing.T) {
	const l, drop = 4.0, 0.01
	for name, body := range elasticBodies() {
		m := cantilever(true, l, 2, model.Linear, body)
		m.Nodes[2].Fixed[model.Y] = true
		r := start(t, m)
		check(t, r.ApplyGravity(model.Loads{Imposed: []model.Imposed{{Node: 2, DOF: model.Y, Value: drop}}}))
		check(t, r.StepLoad(1))
		near(t, name, r.Reaction(2, model.Y), 3*stiff.EIz*drop/(l*l*l), 1e-6)
		near(t, name, r.Displacement(2, model.Y), drop, 1e-12)
	}
}

func TestAddedElementStartsUnstressed(t *testing.T) {
	law := material.Bilinear{E: 100, Fy: 1, Hardening: 0.1}
	old := start(t, oscillator(0, law))
	check(t, old.ApplyGravity(force(1, model.X, 2))) // yields, and goes to 0.11
	m := oscillator(0, law)
	m.AddElement(model.Spring{Member: member(m, 0, 1), Laws: []model.SpringLaw{{DOF: model.X, Law: material.Linear(300)}}})
	r := start(t, m)
	r.Adopt(old)
	check(t, r.StepLoad(1)) // with no load
	near(t, "movement", r.Displacement(1, model.X), 0.11-2.0/400, 1e-9)
}

func TestSideLoadOnABeamInARigidFloor(t *testing.T) {
	m, gravity, floors := spaceFrame(1, 1, 6)
	r := start(t, m)
	check(t, r.ApplyGravity(gravity))
	beam := gravity.Uniform[0].Element
	if !r.system.elements.Parts[beam].Folded {
		t.Fatal("the beam is not folded")
	}
	sag := r.SectionForces(beam, 2)[model.MomentZ]
	check(t, r.ApplyGravity(model.Loads{Uniform: []model.UniformLoad{{Element: beam, Local: [3]float64{0, 0, 0.5}}}}))
	near(t, "fixed-end moment", math.Abs(r.BasicForces(beam)[3]), 0.5*25/12, 0.1)
	near(t, "moment from gravity", r.SectionForces(beam, 2)[model.MomentZ], sag, 0.01)
	if r.SectionDeformations(beam, 0)[model.MomentY] == 0 || r.Displacement(floors[0], model.X) == 0 {
		t.Error("the side load did not bend the sections and move the floor")
	}
}

// A narrow cantilever tips sideways under the end load 4.013·√(EI·GJ)/L² (Timoshenko and Gere 1961, section 6.3).
func TestABentBeamBucklesSideways(t *testing.T) {
	const length, weak, torsion, pieces = 4.0, 1.0, 0.4, 20
	critical := 4.013 * math.Sqrt(weak*torsion) / (length * length)
	for share, stable := range map[float64]bool{0.99: true, 1.01: false} {
		m := cantilever(false, length, pieces, model.Corotational, model.Elastic{EA: 1e4, EIy: 1e3, EIz: weak, GJ: torsion})
		m.Nodes[pieces].Mass[model.Y] = 1
		r := start(t, m)
		check(t, r.ApplyGravity(force(pieces, model.Z, -share*critical)))
		modes, err := r.Modes(1)
		if check(t, err); stable != (modes[0].Omega > 0) {
			t.Errorf("at %g of the critical load, ω is %g", share, modes[0].Omega)
		}
	}
}

func TestAPushFailsWhereOnlyRoundOffMovesTheNode(t *testing.T) {
	m := cantilever(true, 3, 3, model.Linear, model.Elastic{EA: 1e3, EIz: 7})
	for i := range m.Nodes {
		x := m.Nodes[i].At[0]
		m.Nodes[i].At = [3]float64{0.6 * x, 0.8 * x}
	}
	along := model.Loads{Nodal: []model.NodalLoad{{Node: 3, Force: [6]float64{0.6, 0.8}}}}
	r := start(t, m)
	if outcome, _ := r.Push(Push{Loads: along, Node: 3, DOF: model.RZ, Targets: []float64{0.01}, Step: 0.01}, nil); outcome != Unresolved {
		t.Errorf("the push ended as %v, with the load factor %g", outcome, r.LoadFactor())
	}
}
