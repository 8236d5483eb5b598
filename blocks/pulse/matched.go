package pulse

import (
	"github.com/risflow/risflow/blocks/internal/stream"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("pulse.matched", "Filters a waveform with the pulse of pulse.shape.", matched{pulseParams: defaults})
}

// matched is the receive filter. It keeps every sample, since the timing is not known yet.
type matched struct {
	In  graph.In[signal.Waveform]
	Out graph.Out[signal.Waveform]
	pulseParams

	pulse   []float32
	samples *stream.Buffer
}

// Setup designs the filter.
func (b *matched) Setup(s *graph.Setup) (err error) {
	in := b.In.Get()
	if in.SamplesPerSymbol != 0 && in.SamplesPerSymbol != b.SamplesPerSymbol {
		return graph.BadParam("samples_per_symbol", "is %d, but the waveform has %d", b.SamplesPerSymbol, in.SamplesPerSymbol)
	}
	if b.pulse, err = b.taps(); err != nil {
		return err
	}
	b.samples = stream.NewBuffer(s, in, len(b.pulse)-1, 0)
	out := in.Like(s)
	out.SamplesPerSymbol, out.Delay = b.SamplesPerSymbol, in.Delay+float64(len(b.pulse)-1)/2
	b.Out.Set(out)
	return nil
}

// Work filters one piece.
func (b *matched) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	history := int64(len(b.pulse) - 1)
	b.samples.Append(in)
	re, im := b.samples.From(in.First - history)
	out.Follow(in)
	vec.FIR(out.Re, re, b.pulse, 1)
	vec.FIR(out.Im, im, b.pulse, 1)
	b.samples.Forget(b.samples.End() - history)
	return nil
}
