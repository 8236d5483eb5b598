package impair

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("impair.carrier", "Gives a waveform a gain, a phase and a carrier offset.", carrier{Gain: 1})
}

// turnSamples is how many samples follow from one sine and cosine by a table.
const turnSamples = 256

// carrier also serves to take out a known offset before a receiver.
type carrier struct {
	In       graph.In[signal.Waveform]
	Out      graph.Out[signal.Waveform]
	Gain     float64 `param:"gain" min:"1e-9" max:"1e9" help:"factor on the amplitude"`
	PhaseDeg float64 `param:"phase_deg" help:"phase of the stream's sample 0"`
	Offset   float64 `param:"carrier_offset" min:"-0.5" max:"0.5" help:"in cycles a sample: hertz over the sample rate"`

	turns [turnSamples]complex128
}

// Setup tabulates the turns.
func (b *carrier) Setup(*graph.Setup) error {
	for i := range b.turns {
		b.turns[i] = cmplx.Rect(1, 2*math.Pi*b.Offset*float64(i))
	}
	return nil
}

// Work turns one piece.
func (b *carrier) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	out.Follow(in)
	var base complex128
	for i := range in.Len() {
		position := in.First + int64(i)
		within := position & (turnSamples - 1)
		if i == 0 || within == 0 {
			_, cycles := math.Modf(b.Offset*float64(position-within) + b.PhaseDeg/360)
			base = cmplx.Rect(b.Gain, 2*math.Pi*cycles)
		}
		out.Set(i, complex64(complex128(in.At(i))*base*b.turns[within]))
	}
	return nil
}
