// Package pulse turns symbols into a band-limited waveform, and filters a received one to match.
package pulse

import (
	"math"
	"slices"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/graph"
)

// pulseParams describes the pulse of one symbol. Both ends of a link must agree on it.
type pulseParams struct {
	SamplesPerSymbol int     `param:"samples_per_symbol" min:"3" max:"64" help:"samples in a symbol"`
	Rolloff          float64 `param:"rolloff" min:"0.2" max:"1" help:"excess bandwidth of the root-raised-cosine pulse"`
	Hold             int     `param:"hold" min:"1" max:"16" help:"equal pulses that make one symbol; several keep it within its own time, as a switching surface needs"`
}

var defaults = pulseParams{SamplesPerSymbol: 4, Rolloff: 0.35, Hold: 1}

// taps returns the symbol's pulse, which is symmetric and has unit energy.
func (p pulseParams) taps() ([]float32, error) {
	period := p.SamplesPerSymbol / p.Hold
	if p.SamplesPerSymbol%p.Hold != 0 || period < 2 {
		return nil, graph.BadParam("hold", "%d pulses do not share %d samples a symbol evenly, with at least 2 each", p.Hold, p.SamplesPerSymbol)
	}
	pulse := make([]float64, (layout.PulseSpan+p.Hold-1)*period+1)
	for i := range layout.PulseSpan*period + 1 {
		value := rootRaisedCosine(float64(i)/float64(period)-layout.PulseSpan/2, p.Rolloff)
		for repeat := range p.Hold {
			pulse[i+repeat*period] += value
		}
	}
	energy := 0.0
	for _, value := range pulse {
		energy += value * value
	}
	taps := make([]float32, len(pulse))
	for i, value := range pulse {
		taps[i] = float32(value / math.Sqrt(energy))
	}
	return taps, nil
}

// rootRaisedCosine takes the time in pulse periods.
func rootRaisedCosine(t, rolloff float64) float64 {
	x := 4 * rolloff * t
	switch {
	case t == 0:
		return 1 - rolloff + 4*rolloff/math.Pi
	case math.Abs(1-x*x) < 1e-8:
		sin, cos := math.Sincos(math.Pi / (4 * rolloff))
		return rolloff / math.Sqrt2 * ((1+2/math.Pi)*sin + (1-2/math.Pi)*cos)
	}
	return (math.Sin(math.Pi*t*(1-rolloff)) + x*math.Cos(math.Pi*t*(1+rolloff))) / (math.Pi * t * (1 - x*x))
}

// polyphase splits taps into one filter for each sample of a symbol, with the oldest symbol's tap first.
func polyphase(taps []float32, phases int) [][]float32 {
	filters := make([][]float32, phases)
	for phase := range filters {
		filters[phase] = make([]float32, (len(taps)+phases-1)/phases)
		for i := phase; i < len(taps); i += phases {
			filters[phase][i/phases] = taps[i]
		}
		slices.Reverse(filters[phase])
	}
	return filters
}
