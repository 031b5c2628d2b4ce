package material

import (
	"math"
	"testing"
)

// swing moves a law through cycles of strain = amplitude·sin ωt, and returns the work done in the last.
func swing(law Law, amplitude, omega float64) float64 {
	const cycles, steps = 5, 400
	p, last := newSample(law), progress{}
	for i := 1; i <= cycles*steps; i++ {
		angle := 2 * math.Pi * float64(i) / steps
		in := Input{Strain: amplitude * math.Sin(angle), Rate: amplitude * omega * math.Cos(angle), Step: 2 * math.Pi / omega / steps}
		last.moveTo(in.Strain, p.try(in).Stress)
		p.commit(in.Strain)
		if i == (cycles-1)*steps {
			last.work = 0
		}
	}
	return last.work
}

func TestDampersDissipateTheirClosedForm(t *testing.T) {
	const c, u, omega, alpha, k = 100, 0.02, 6.0, 0.4, 900
	power := 4 * math.Pow(2, alpha) * math.Pow(math.Gamma(1+alpha/2), 2) / math.Gamma(2+alpha) * c * math.Pow(u*omega, alpha) * u
	for name, test := range map[string]struct {
		law  Law
		want float64
	}{
		"dashpot":        {Dashpot{C: c, Exponent: alpha}, power},
		"stiff Maxwell":  {Maxwell{K: 1e8, C: c, Exponent: alpha}, power},
		"linear Maxwell": {Maxwell{K: k, C: c, Exponent: 1}, math.Pi * c * omega * u * u / (1 + c*omega*c*omega/(k*k))},
	} {
		if got := swing(test.law, u, omega); !(math.Abs(got/test.want-1) < 1e-3) {
			t.Errorf("%s dissipates %g in a cycle, want %g", name, got, test.want)
		}
	}
}
