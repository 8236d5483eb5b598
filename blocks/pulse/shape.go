package pulse

import (
	"errors"

	"github.com/risflow/risflow/blocks/internal/stream"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("pulse.shape", "Gives each symbol of a stream a root-raised-cosine pulse of unit energy.", shape{pulseParams: defaults})
}

// shape is the transmit filter.
type shape struct {
	In  graph.In[signal.Waveform] `help:"one sample a symbol"`
	Out graph.Out[signal.Waveform]
	pulseParams

	filters [][]float32
	symbols *stream.Buffer
	phase   *signal.Waveform
}

// Setup designs the filter.
func (b *shape) Setup(s *graph.Setup) error {
	in := b.In.Get()
	if in.SamplesPerSymbol > 1 {
		return errors.New("its input is shaped already")
	}
	taps, err := b.taps()
	if err != nil {
		return err
	}
	b.filters = polyphase(taps, b.SamplesPerSymbol)
	b.symbols, b.phase = stream.NewBuffer(s, in, len(b.filters[0])-1, 0), in.Like(s)
	out := in.Resized(s, in.Capacity*b.SamplesPerSymbol)
	out.SamplesPerSymbol, out.Delay = b.SamplesPerSymbol, in.Delay*float64(b.SamplesPerSymbol)+float64(len(taps)-1)/2
	b.Out.Set(out)
	return nil
}

// Work shapes one piece.
func (b *shape) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	rate, history := int64(b.SamplesPerSymbol), int64(len(b.filters[0])-1)
	out.Begin(in.First*rate, in.Len()*b.SamplesPerSymbol)
	for _, m := range in.Marks {
		out.Marks = append(out.Marks, signal.Mark{Number: m.Number, Start: m.Start * rate, Count: m.Count * rate})
	}
	b.symbols.Append(in)
	re, im := b.symbols.From(in.First - history)
	b.phase.Follow(in)
	for phase, taps := range b.filters {
		vec.FIR(b.phase.Re, re, taps, 1)
		vec.FIR(b.phase.Im, im, taps, 1)
		for i := range in.Len() {
			out.Set(i*b.SamplesPerSymbol+phase, b.phase.At(i))
		}
	}
	b.symbols.Forget(b.symbols.End() - history)
	return nil
}
