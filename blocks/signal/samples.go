package signal

import (
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Samples is a signal at one sample a channel use, on a transmitter's antennas or a receiver's branches.
type Samples struct {
	Format
	Branches  int         // antennas, or outputs of a combiner
	Slots     int         // samples of a word on each branch
	WordSlots int         // channel uses that a word takes, also after a combiner has merged its slots
	Values    vec.Complex // [branch][slot][use]

	GainDB float64 // path gain that Values leave out
	Noise  float32 // variance of the noise that was added to each antenna's Values
	// Coloured says that a combiner has left the noise correlated between the branches.
	Coloured bool
}

// NewSamples reserves a signal that has not passed a channel.
func NewSamples(s *graph.Setup, f Format, branches, slots int) *Samples {
	return (&Samples{Format: f, WordSlots: slots}).Reshaped(s, branches, slots)
}

// Like reserves a signal of the same sizes, gain and noise.
func (x *Samples) Like(s *graph.Setup) *Samples { return x.Reshaped(s, x.Branches, x.Slots) }

// Reshaped is Like with other numbers of branches and slots.
func (x *Samples) Reshaped(s *graph.Setup, branches, slots int) *Samples {
	like := *x
	like.Branches, like.Slots = branches, slots
	like.Values = vec.NewComplex(s, branches*slots*x.Uses)
	return &like
}

// Of returns one branch in one slot, [use].
func (x *Samples) Of(branch, slot int) vec.Complex {
	return x.Values.Slice((branch*x.Slots+slot)*x.Uses, x.Uses)
}

// Len returns the number of samples in the frame, for a block that treats them all alike.
func (x *Samples) Len() int { return x.Values.Rows() * x.Values.Lanes() }

// At returns the i-th of Len samples.
func (x *Samples) At(i int) complex64 { return x.Values.At(i/x.Values.Lanes(), i%x.Values.Lanes()) }

// Set sets the i-th of Len samples.
func (x *Samples) Set(i int, v complex64) { x.Values.Set(i/x.Values.Lanes(), i%x.Values.Lanes(), v) }
