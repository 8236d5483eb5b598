package signal

import "github.com/risflow/risflow/graph"

// BurstLanes is the width of a frame that carries a waveform: a burst is a long trial.
const BurstLanes = 16

// Waveform is one frame's piece of a continuous stream of complex samples. It has no lanes: the
// pieces follow each other in time, and may have any length up to Capacity, or none.
type Waveform struct {
	Re, Im []float32 // with room for 16 more numbers than Capacity, as vec.FIR needs
	First  int64     // the position of the first sample in the stream
	Marks  []Mark    // the bursts that are known to begin in this piece

	Capacity         int
	SamplesPerSymbol int     // 0 if unknown
	GainDB           float64 // path gain that the samples leave out
	// Layout is set if the bursts were made in this graph. Each frame then holds the whole bursts of its trials.
	Layout *BurstLayout
	// Delay is the number of samples from the start of a Mark to the centre of its first symbol.
	Delay float64
	// Resampled says that the symbols no longer lie where Layout and Delay put them.
	Resampled bool
}

// Mark says where a burst lies in a stream.
type Mark struct{ Number, Start, Count int64 }

// NewWaveform makes a wire for pieces of up to capacity samples.
func NewWaveform(s *graph.Setup, capacity int) *Waveform {
	return (&Waveform{}).Resized(s, capacity)
}

// Like makes a wire for the same kind of stream.
func (w *Waveform) Like(s *graph.Setup) *Waveform { return w.Resized(s, w.Capacity) }

// Resized is Like with another capacity.
func (w *Waveform) Resized(s *graph.Setup, capacity int) *Waveform {
	s.LimitLanes(BurstLanes)
	rows := capacity/BurstLanes + 2
	return &Waveform{
		Re: s.Floats(rows)[:0], Im: s.Floats(rows)[:0], Marks: make([]Mark, 0, BurstLanes),
		Capacity: capacity, SamplesPerSymbol: w.SamplesPerSymbol, GainDB: w.GainDB, Layout: w.Layout, Delay: w.Delay, Resampled: w.Resampled,
	}
}

// Len returns the number of samples in this piece.
func (w *Waveform) Len() int { return len(w.Re) }

// At reads a sample of this piece.
func (w *Waveform) At(i int) complex64 { return complex(w.Re[i], w.Im[i]) }

// Set writes a sample of this piece.
func (w *Waveform) Set(i int, v complex64) { w.Re[i], w.Im[i] = real(v), imag(v) }

// Begin starts a piece of n samples, with no marks, for the block to fill.
func (w *Waveform) Begin(first int64, n int) {
	w.First, w.Re, w.Im, w.Marks = first, w.Re[:n], w.Im[:n], w.Marks[:0]
}

// Follow starts a piece with the position, length and marks of another.
func (w *Waveform) Follow(in *Waveform) {
	w.Begin(in.First, in.Len())
	w.Marks = append(w.Marks, in.Marks...)
}
