package theory

import (
	"math"
	"math/bits"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/risflow/risflow/blocks/signal"
)

// errorCurve is an error rate as a weighted sum of integrals in Craig's form,
//
//	1/(2 pi) integral from 0 to angle of exp(-gain snr / sin^2 x) dx,
//
// which is Q(sqrt(2 gain snr)) at an angle of pi, and the chance that the phase strays beyond
// pi - angle on one side at gain = sin^2 angle. The terms are in order of falling size.
type errorCurve []craigTerm

type craigTerm struct{ weight, gain, angle float64 }

func pskSymbolErrors(order int) errorCurve {
	return errorCurve{phaseBeyond(2, math.Pi/float64(order))}
}

func phaseBeyond(weight, phase float64) craigTerm {
	return craigTerm{weight, math.Pow(math.Sin(phase), 2), math.Pi - phase}
}

// bitErrors has a term for each decision boundary, weighted by the wrong bits that crossing it adds.
func bitErrors(m signal.Modulation) (curve errorCurve) {
	wrong := func(a, b int) float64 { return float64(bits.OnesCount(uint(signal.Gray(a) ^ signal.Gray(b)))) }
	order, side := m.Order(), m.Side()
	for step := 1; step < side; step++ {
		added := 0.0
		for sent := range side - step {
			added += wrong(sent, sent+step) - wrong(sent, sent+step-1)
		}
		// Both directions along both axes.
		weight := 4 * added / float64(side*m.Bits())
		curve = append(curve, craigTerm{weight, 1.5 * math.Pow(float64(2*step-1), 2) / float64(order-1), math.Pi})
	}
	for step := 1; side == 0 && step <= order/2; step++ {
		added := 0.0
		for sent := range order {
			added += wrong(sent, (sent+step)%order) - wrong(sent, (sent+step-1)%order)
		}
		if added != 0 {
			curve = append(curve, phaseBeyond(2*added/float64(order*m.Bits()), float64(2*step-1)*math.Pi/float64(order)))
		}
	}
	return curve
}

// at returns the rate at a mean SNR on each of so many Rayleigh branches, or with no fading if there are none.
func (curve errorCurve) at(snr float64, branches int) (rate float64) {
	for _, term := range curve {
		integrand := func(x float64) float64 {
			sin := math.Sin(x)
			if branches == 0 {
				return math.Exp(-term.gain * snr / (sin * sin))
			}
			return math.Pow(1+term.gain*snr/(sin*sin), -float64(branches))
		}
		area := integrate(integrand, min(term.angle, math.Pi-term.angle))
		if term.angle > math.Pi/2 {
			area = 2*integrate(integrand, math.Pi/2) - area
		}
		if area <= 1e-14*rate {
			break
		}
		rate += term.weight * area / (2 * math.Pi)
	}
	return rate
}

const nodes = 32

var legendre = sync.OnceValues(func() (xs, weights []float64) {
	xs, weights = make([]float64, nodes), make([]float64, nodes)
	quad.Legendre{}.FixedLocations(xs, weights, 0.5, 1)
	return xs, weights
})

// integrate integrates a rising function from 0. At low SNR it rises sharply near 0, so the panels halve towards there.
func integrate(f func(float64) float64, to float64) (area float64) {
	xs, weights := legendre()
	for ; to > 0 && f(to)*to > 1e-12*area; to /= 2 {
		for i, x := range xs {
			area += to * weights[i] * f(to*x)
		}
	}
	return area
}
