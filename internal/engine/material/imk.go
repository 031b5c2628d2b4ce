package material

import "math"

// IMK is the deteriorating hinge of Ibarra, Medina and Krawinkler (2005), with the parameters of Lignos and Krawinkler
// (2011). Its backbone rises to a cap, softens to a residual strength, and drops to zero for good at the ultimate
// deformation. Cycling wears it down by the energy rule of Deterioration.
type IMK struct {
	Loops              Loops
	K                  float64     // elastic stiffness
	Positive, Negative IMKBackbone // both as magnitudes

	Strength  Deterioration // of the yield force and the hardening slope
	PostCap   Deterioration // moves the softening branch towards the origin
	Reloading Deterioration // moves the peak that reloading aims at outwards; not for BilinearLoops
	Unloading Deterioration // of the unloading stiffness

	// For PinchedLoops. Reloading starts at PinchForce (κF) times the peak-oriented slope, and keeps it up to
	// 1 − PinchDeformation (κD) times the permanent deformation of the peak.
	PinchForce, PinchDeformation float64

	// Flexibility, if not zero, is that of an elastic member in series with the hinge. It is then the stiffness of the
	// two together that Unloading wears down (Ibarra and Krawinkler 2005, appendix B).
	Flexibility float64

	// Classic selects the rules of the model's first implementation, which many published models were made with.
	// They differ in how deterioration is shared out; docs/materials.md lists how.
	Classic bool
	// Overshoots lets a hardening line that reloading has lifted pass above the monotonic curve, as OpenSees' IMKBilin does.
	Overshoots bool
}

// Loops is the way that an IMK hinge reloads once its force has changed sign.
type Loops int

const (
	BilinearLoops     Loops = iota // elastically, up to the backbone: steel
	PeakOrientedLoops              // straight to the last peak: reinforced concrete
	PinchedLoops                   // to the last peak by way of a break point: timber, masonry, slipping joints
)

// IMKBackbone is the monotonic curve in one direction.
type IMKBackbone struct {
	Yield         float64 // force
	CapRatio      float64 // force at the cap over Yield
	ResidualRatio float64 // residual force over Yield
	Plastic       float64 // θp: deformation from yield to the cap
	PostCap       float64 // θpc: deformation from the cap to where the softening branch would reach zero
	Ultimate      float64 // θu: total deformation at fracture; may be +Inf
	// RateReduction is 1 − D. It slows or, if negative, hastens cyclic deterioration in this direction, as a slab does.
	RateReduction float64
}

// Deterioration is one mode of cyclic deterioration. An excursion that dissipates Ei costs the share
//
//	β = (Ei / (Et − ΣE))^Exponent
//
// of what is left, and the hinge fails when β would pass 1. The literature gives the capacity Et in two ways, both
// from the positive side's values: set one of them. The zero value does not deteriorate.
type Deterioration struct {
	Capacity        float64 // Λ, a deformation: Et = Λ·Yield
	PlasticMultiple float64 // λ, a pure number: Et = λ·Plastic·Yield
	Exponent        float64 // c, usually 1
}

// energy returns Et, or 0 for no deterioration.
func (d *Deterioration) energy(b *IMKBackbone) float64 {
	return (d.Capacity + d.PlasticMultiple*b.Plastic) * b.Yield
}

// Validate reports the first parameter that is outside its valid range.
func (m IMK) Validate() error {
	var c checker
	c.require(m.Loops >= BilinearLoops && m.Loops <= PinchedLoops, "there is no kind of loops numbered %d", m.Loops)
	c.positive("the elastic stiffness", m.K)
	c.atLeast("the flexibility of the member", m.Flexibility, 0)
	c.part("positive side", m.Positive.validate(m.K))
	c.negativeSide(m.Negative.validate(m.K))
	c.part("strength deterioration", m.Strength.validate())
	c.part("post-cap deterioration", m.PostCap.validate())
	c.part("reloading deterioration", m.Reloading.validate())
	c.part("unloading deterioration", m.Unloading.validate())
	c.require(m.Loops != BilinearLoops || m.Reloading.energy(&m.Positive) == 0,
		"bilinear loops have no reloading deterioration")
	c.within("the pinching force ratio", m.PinchForce, 0, 1)
	c.within("the pinching deformation ratio", m.PinchDeformation, 0, 1)
	c.require(m.Loops == PinchedLoops || m.PinchForce == 0 && m.PinchDeformation == 0,
		"only pinched loops take the pinching ratios")
	return c.err
}

func (b IMKBackbone) validate(k float64) error {
	var c checker
	c.positive("the yield force", b.Yield)
	c.positive("the plastic deformation", b.Plastic)
	c.positive("the post-cap deformation", b.PostCap)
	c.require(b.Ultimate > 0, "the ultimate deformation must be above zero, not %g", b.Ultimate)
	c.positive("the ratio of cap to yield force", b.CapRatio)
	c.require(b.hardening() < k, "the hardening slope %g must be below the elastic stiffness %g", b.hardening(), k)
	c.within("the ratio of residual to yield force", b.ResidualRatio, 0, 1)
	c.require(b.RateReduction <= 1 && !math.IsInf(b.RateReduction, 0),
		"the rate of deterioration D must be 0 or more, not %g", 1-b.RateReduction)
	return c.err
}

func (d Deterioration) validate() error {
	var c checker
	c.atLeast("the capacity Λ", d.Capacity, 0)
	c.atLeast("the plastic multiple λ", d.PlasticMultiple, 0)
	c.require(d.Capacity == 0 || d.PlasticMultiple == 0,
		"give the capacity Λ or the plastic multiple λ, not both (Λ = λ·θp)")
	if d.Capacity+d.PlasticMultiple > 0 {
		c.positive("the exponent", d.Exponent)
	}
	return c.err
}

func (b *IMKBackbone) hardening() float64 { return (b.CapRatio - 1) * b.Yield / b.Plastic }

// softening is the magnitude of the slope past the cap.
func (b *IMKBackbone) softening() float64 { return b.CapRatio * b.Yield / b.PostCap }

// line is the force at0 + slope·x.
type line struct{ at0, slope float64 }

func through(x, f, slope float64) line { return line{f - slope*x, slope} }

func (l line) at(x float64) float64 { return l.at0 + l.slope*x }

// meets returns where two lines cross: an infinity or NaN if they are parallel.
func (l line) meets(other line) float64 { return (other.at0 - l.at0) / (l.slope - other.slope) }

// imkBound is a backbone as cycling has left it: the lower of two lines, never below the residual force, and never
// above the monotonic curve.
type imkBound struct {
	hardening, softening, residual line
	virginYield, virginHardening   line
	lateResidual                   bool // the residual force holds up only the softening line
	overshoots                     bool // the monotonic curve is no bound
	hollow                         bool // the force falls faster before the cap than after it, so the higher of the two lines counts
}

// governing returns the line that sets the bound at x.
func (b *imkBound) governing(x float64) line {
	l := b.virginHardening
	if l.at(x) < b.virginYield.at0 {
		l = b.virginYield
	}
	softening, floor := b.softening, b.residual
	if b.lateResidual {
		if floor = (line{}); softening.at(x) < b.residual.at0 {
			softening = b.residual
		}
	}
	own := softening
	if lower := b.hardening.at(x) < softening.at(x); lower != b.hollow {
		own = b.hardening
	}
	if b.overshoots || own.at(x) <= l.at(x) {
		l = own
	}
	if l.at(x) < floor.at0 {
		return floor
	}
	return l
}

func (b *imkBound) at(x float64) float64 { return b.governing(x).at(x) }

// piece returns a straight piece that runs on from x, and where it ends.
func (b *imkBound) piece(x float64) (line, float64) {
	lines := [...]line{b.hardening, b.softening, b.residual, b.virginYield, b.virginHardening, {}}
	end := math.Inf(1)
	for i, l := range lines {
		for _, other := range lines[:i] {
			if corner := l.meets(other); corner > x && corner < end {
				end = corner
			}
		}
	}
	if math.IsInf(end, 1) {
		return b.governing(x + math.Abs(x) + 1), end
	}
	l := b.governing((x + end) / 2)
	if l == b.residual && b.softening.at(end) <= l.at0 {
		end = math.Inf(1)
	}
	return l, end
}

// reachedBy returns where a rising line, which is below the bound at x, reaches it.
func (b *imkBound) reachedBy(l line, x float64) float64 {
	for {
		piece, end := b.piece(x)
		if math.IsInf(end, 1) || l.at(end) >= piece.at(end) {
			if meeting := l.meets(piece); meeting > x {
				return min(meeting, end)
			}
			return x
		}
		x = end
	}
}
