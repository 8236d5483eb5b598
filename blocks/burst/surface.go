package burst

import (
	"errors"
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("burst.reference", "Puts one word before a burst's payload, whose pattern carries the preamble and the pilots.", reference{})
	graph.Register("burst.surface", "Carries shaped bursts through a surface that switches between their symbols.", surface{})
}

// reference lets the known symbols' pattern pass the same controller as the payload's, with all its faults.
// It chooses the last codeword, which in RGNIM has every group on.
type reference struct {
	Word     graph.In[signal.Word]
	Codebook graph.In[signal.Codebook]
	Out      graph.Out[signal.Word]
}

func (b *reference) Setup(s *graph.Setup) error {
	format, book := b.Word.Get().Format, b.Codebook.Get()
	if format.Streams != 1 || book.Keyed() {
		return errors.New("it takes words of one symbol, whose index chooses the codeword")
	}
	format.Uses++
	out := &signal.Word{
		Format: format, Labels: vec.NewInt(s, format.Uses), Symbols: vec.NewComplex(s, format.Uses), Index: vec.NewInt(s, format.Uses),
	}
	out.Symbols.Row(0).Fill(1)
	out.Index.Row(0).Fill(book.Labels[book.Size-1])
	b.Out.Set(out)
	return nil
}

func (b *reference) Work(*graph.Frame) error {
	in, out := b.Word.Get(), b.Out.Get()
	out.Labels.Slice(1, in.Uses).CopyFrom(in.Labels)
	out.Symbols.Slice(1, in.Uses).CopyFrom(in.Symbols)
	out.Index.Slice(1, in.Uses).CopyFrom(in.Index)
	return nil
}

// surface multiplies each sample by the gain of the pattern in force at its time. The switch comes
// half-way between symbols, so the tails of a pulse meet its neighbours' patterns, as they do in the air.
type surface struct {
	In    graph.In[signal.Waveform] `help:"from pulse.shape"`
	Gains graph.In[signal.Samples]  `help:"a plain carrier through the channel, under the words of burst.reference"`
	Out   graph.Out[signal.Waveform]
}

func (b *surface) Setup(s *graph.Setup) error {
	in, gains := b.In.Get(), b.Gains.Get()
	if in.Layout == nil || in.Resampled {
		return errors.New("the bursts must come from burst.frame, and not through impair.timing")
	}
	if gains.Values.Rows() != len(in.Layout.Payload)+1 {
		return errors.New("it needs one gain for the word of burst.reference and one for each payload symbol, at one antenna")
	}
	out := in.Like(s)
	out.GainDB += gains.GainDB
	b.Out.Set(out)
	return nil
}

func (b *surface) Work(f *graph.Frame) error {
	in, out, gains := b.In.Get(), b.Out.Get(), b.Gains.Get().Values
	out.Follow(in)
	reflect := func(from, to int, gain complex64) {
		for i := from; i < to; i++ {
			out.Set(i, in.At(i)*gain)
		}
	}
	rate := in.SamplesPerSymbol
	edge := int(math.Ceil(in.Delay - float64(rate)/2))
	// A sample right on the boundary of two symbols gets the mean of their gains.
	shared := float64(edge) == in.Delay-float64(rate)/2
	for _, m := range in.Marks {
		lane, start := int(m.Number-f.Base), int(m.Start-in.First)
		known := gains.At(0, lane)
		reflect(start, start+int(m.Count), known)
		for use, symbol := range in.Layout.Payload {
			from, gain := start+edge+symbol*rate, gains.At(use+1, lane)
			before := out.At(from)
			reflect(from, from+rate, gain)
			if shared {
				out.Set(from, before+in.At(from)*(gain-known)/2)
				reflect(from+rate, from+rate+1, (gain+known)/2)
			}
		}
	}
	return nil
}
