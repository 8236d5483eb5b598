package sync

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("sync.timing", "Finds each burst's fractional delay and clock offset, and samples it at the symbols.", timingRecovery{})
}

// timingSymbols is the stretch over which the delay is taken as constant.
const timingSymbols = 256

// timingRecovery uses the square-law estimator of Oerder and Meyr: the matched filter's power peaks at the
// symbols, so its phase at the symbol rate gives the delay. A line through the delays of successive
// stretches gives the clock offset.
type timingRecovery struct {
	In  graph.In[layout.Captures]
	Out graph.Out[signal.Bursts]

	tone         []complex128 // the symbol rate, over 16 symbols
	powers       [2][]float32
	observations []observation
}

// Setup shapes the output.
func (b *timingRecovery) Setup(s *graph.Setup) error {
	in := b.In.Get()
	b.Out.Set((&signal.Bursts{Layout: in.Layout, SamplesPerSymbol: in.SamplesPerSymbol}).Like(s))
	b.tone = make([]complex128, 16*in.SamplesPerSymbol)
	for i := range b.tone {
		b.tone[i] = cmplx.Rect(1, 2*math.Pi*float64(i)/float64(in.SamplesPerSymbol))
	}
	b.powers = [2][]float32{make([]float32, len(b.tone)), make([]float32, len(b.tone))}
	return nil
}

// Trial samples one burst.
func (b *timingRecovery) Trial(t *graph.Trial) error {
	in := b.In.Get()
	capture, out := &in.Lanes[t.Lane], &b.Out.Get().Lanes[t.Lane]
	if out.BurstInfo = capture.BurstInfo; !out.Found {
		return nil
	}
	rate := float64(in.SamplesPerSymbol)
	delay := b.delay(capture)
	out.ClockOffset = delay.slope / (2 * math.Pi)
	first, step := float64(in.Margin)+rate*wrap(delay.start)/(2*math.Pi), rate*(1+out.ClockOffset)
	last := float64(len(capture.Re) - 3)
	for i := range out.Symbols {
		position := first + step*float64(i)
		if position > last {
			position = last
		}
		out.Symbols[i] = cubic(capture, position)
	}
	return nil
}

// delay returns the delay over the burst, with a symbol as one turn.
func (b *timingRecovery) delay(c *layout.Capture) line {
	in := b.In.Get()
	const rowSymbols = 16
	b.observations = b.observations[:0]
	whole := in.Layout.Symbols - in.Layout.Symbols%rowSymbols
	for first := 0; first < whole; first += timingSymbols {
		count := min(timingSymbols, whole-first)
		for part, x := range [2][]float32{c.Re, c.Im} {
			rows := vec.RealOf(x[in.Margin+first*in.SamplesPerSymbol:][:count*in.SamplesPerSymbol], len(b.tone))
			vec.DotReal(row(b.powers[part]), rows, rows)
		}
		o := observation{symbol: float64(first + count/2)}
		for i, tone := range b.tone {
			o.phasor += scale(tone, float64(b.powers[0][i])+float64(b.powers[1][i]))
		}
		b.observations = append(b.observations, o)
	}
	return fitLine(b.observations)
}

// cubic interpolates between samples, by Lagrange's polynomial through the nearest four.
func cubic(c *layout.Capture, position float64) complex128 {
	whole := int(position)
	x := float32(position - float64(whole))
	re, im := c.Re[whole-1:whole+3], c.Im[whole-1:whole+3]
	inner, outer := x*(x-1)*(1.0/6), (x+1)*(x-2)*0.5
	w0, w1, w2, w3 := inner*(2-x), outer*(x-1), -outer*x, inner*(x+1)
	return complex(float64(w0*re[0]+w1*re[1]+w2*re[2]+w3*re[3]), float64(w0*im[0]+w1*im[1]+w2*im[2]+w3*im[3]))
}
