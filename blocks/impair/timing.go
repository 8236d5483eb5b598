package impair

import (
	"math"
	"sync"

	"github.com/mjibson/go-dsp/window"

	"github.com/risflow/risflow/blocks/internal/stream"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("impair.timing", "Delays a waveform by any fraction of a sample, and resamples it with a clock that is off.", timing{})
}

const (
	sincTaps  = 16
	fractions = 1024
	// batch is how many outputs share one fractional delay. Even at 1000 ppm that errs by under 0.01 samples.
	batch = 16
)

// interpolators holds a windowed sinc for each fraction of a sample, good to 0.3 cycles a sample.
var interpolators = sync.OnceValue(func() *[fractions][sincTaps]float32 {
	var table [fractions][sincTaps]float32
	taper := window.Blackman(sincTaps*fractions + 1)
	for fraction := range table {
		for tap := range sincTaps {
			i := (tap+1)*fractions - fraction
			sinc := 1.0
			if x := math.Pi * (float64(i)/fractions - sincTaps/2); x != 0 {
				sinc = math.Sin(x) / x
			}
			table[fraction][tap] = float32(sinc * taper[i])
		}
	}
	return &table
})

// timing gives sample n the value that the input has at n/(1 + clock offset) - delay.
type timing struct {
	In       graph.In[signal.Waveform]
	Out      graph.Out[signal.Waveform]
	Delay    float64 `param:"delay_samples" min:"0" max:"1e6" help:"delay, whole and fractional"`
	ClockPPM float64 `param:"clock_ppm" min:"-1000" max:"1000" help:"by how much the receiver's sample clock is faster"`

	samples     *stream.Buffer
	start, next int64 // positions of the first sample, and of the next output
}

// Setup makes room for the delay, which comes out with the first piece.
func (b *timing) Setup(s *graph.Setup) error {
	in, held := b.In.Get(), int(b.Delay)+2*(sincTaps+batch)
	b.samples = stream.NewBuffer(s, in, held, 2*held)
	b.Out.Set(in.Resized(s, (in.Capacity+2*held)*501/500))
	b.Out.Get().Resampled = true
	return nil
}

// Work gives every sample for which the input has arrived.
func (b *timing) Work(f *graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	if b.samples.Append(in) {
		b.start, b.next = in.First, in.First
	}
	if f.Last() {
		b.samples.Pad(sincTaps + batch)
	}
	out.Begin(b.next, 0)
	first, taps := b.source()
	for ; first+batch+sincTaps-1 <= b.samples.End(); first, taps = b.source() {
		re, im := b.samples.From(first)
		done := out.Len()
		out.Begin(out.First, done+batch)
		vec.FIR(out.Re[done:], re, taps, 1)
		vec.FIR(out.Im[done:], im, taps, 1)
		b.next += batch
	}
	b.samples.Forget(first)
	for _, m := range in.Marks {
		m.Start = b.start + int64(math.Round((float64(m.Start-b.start)+b.Delay)*(1+b.ClockPPM*1e-6)))
		out.Marks = append(out.Marks, m)
	}
	return nil
}

// source returns the first input sample and the filter of the next batch.
func (b *timing) source() (first int64, taps []float32) {
	const middle = (batch - 1) / 2.0
	at := (float64(b.next-b.start)+middle)/(1+b.ClockPPM*1e-6) - middle - b.Delay
	steps := math.Round(at * fractions)
	whole := math.Floor(steps / fractions)
	return b.start + int64(whole) - (sincTaps/2 - 1), interpolators()[int(steps-whole*fractions)][:]
}
