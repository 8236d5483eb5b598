package sync

import (
	"math"
	"math/cmplx"
)

// observation is a phasor measured around one symbol. Its magnitude is its weight.
type observation struct {
	symbol float64
	phasor complex128
}

// line is a phase in radians that grows evenly from symbol to symbol.
type line struct{ start, slope float64 }

func (l line) at(symbol float64) float64 { return l.start + l.slope*symbol }

// fitLine fits a line to the phases by weighted least squares. It unwraps each phase against the fit
// of those before it, and so the phase may run through many turns.
func fitLine(observations []observation) (fit line) {
	var weight, meanX, meanY, spreadX, spreadXY, damping float64
	for _, o := range observations {
		w := abs(o.phasor)
		if w == 0 {
			continue
		}
		if weight == 0 && len(observations) > 1 {
			// It keeps the slope of the first few points from running wild.
			step := observations[1].symbol - observations[0].symbol
			damping = w * step * step / 4
		}
		expected := fit.at(o.symbol)
		phase := expected + wrap(cmplx.Phase(o.phasor)-expected)
		weight += w
		dx := o.symbol - meanX
		meanX, meanY = meanX+dx*w/weight, meanY+(phase-meanY)*w/weight
		spreadX, spreadXY = spreadX+w*dx*(o.symbol-meanX), spreadXY+w*dx*(phase-meanY)
		if damping > 0 {
			fit.slope = spreadXY / (spreadX + damping)
		}
		fit.start = meanY - fit.slope*meanX
	}
	return fit
}

// wrap brings an angle to within half a turn of zero.
func wrap(angle float64) float64 { return angle - 2*math.Pi*math.RoundToEven(angle/(2*math.Pi)) }
