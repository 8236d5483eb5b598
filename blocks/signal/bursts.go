package signal

import "github.com/risflow/risflow/graph"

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
