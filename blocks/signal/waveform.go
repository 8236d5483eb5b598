package signal

import "github.com/risflow/risflow/graph"

// BurstLanes is the width of a frame that carries a waveform: a burst is a long trial.
const BurstLanes = 16

// Waveform is one frame's piece of a continuous stream of complex samples. It has no lanes: the
// pieces follow each other in time, and may have any length up to Capacity, or none.
type Waveform struct {
	Re, Im []float32 // with room for 16 more numbers than Capacity, as vec.Filter needs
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

// BurstLayout says which symbol of a burst is what. Those that are not payload are known to the receiver.
type BurstLayout struct {
	Symbols int   // from the start of the preamble to the last pilot
	Guard   int   // silent symbols after them
	Head    int   // symbols of preamble and header, which come first
	Pilots  []int // positions
	Payload []int // positions
}

// BurstInfo is what a receiver has learnt about one burst so far.
type BurstInfo struct {
	Found         bool // false in the lane of a burst that was sent in this graph and missed
	Number        int64
	Position      int64        // of the first symbol in the matched filter's output
	Known         []complex128 // each symbol as it was sent, and 0 for the payload
	CarrierOffset float64      // cycles a sample
	ClockOffset   float64      // by what fraction the receiver's sample clock is faster than the sender's
	Gain          complex128   // of the first symbol
	SNR           float64      // Es/N0, as a ratio
}

// Captures holds, in each lane, the matched filter's output around one burst.
type Captures struct {
	Lanes            []Capture
	Layout           *BurstLayout
	SamplesPerSymbol int
	Margin           int // samples before the first symbol, and after the last, that leave room for the clock to drift
}

// Capture is one lane of Captures.
type Capture struct {
	BurstInfo
	Re, Im []float32
}

// Bursts holds, in each lane, the symbols of one burst on their way through the receiver.
type Bursts struct {
	Lanes            []Burst
	Layout           *BurstLayout
	SamplesPerSymbol int // of the stream that they came from
}

// Burst is one lane of Bursts.
type Burst struct {
	BurstInfo
	Symbols []complex128
}

// Like makes a wire for the same kind of bursts.
func (b *Bursts) Like(s *graph.Setup) *Bursts {
	out := &Bursts{Lanes: make([]Burst, s.Lanes()), Layout: b.Layout, SamplesPerSymbol: b.SamplesPerSymbol}
	for i := range out.Lanes {
		out.Lanes[i].Symbols = make([]complex128, b.Layout.Symbols)
	}
	return out
}
