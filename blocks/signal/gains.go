package signal

import (
	"fmt"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Gains is what the receiver expects of each codeword, here called a candidate. If candidate c was
// sent with symbols s of unit energy, a branch holds the sum over streams of Values times s, plus noise.
type Gains struct {
	Branches, Streams, Slots, Candidates int

	Values vec.Complex // [branch][stream][slot][candidate]
	Labels []uint32    // the bits of each candidate
	// Keyed says that the candidates are the words themselves, with no symbol to multiply them.
	Keyed bool
	// Targets is the branch at which each candidate aims, if it aims at one.
	Targets []int

	// Bias is the share by which an imperfect estimate overstates the gains.
	Bias float32
	// Spread, if not nil, asks in Setup for the variance of the true gains round (1 - Bias) Values,
	// in the same rows. It is computed only once a block has asked.
	Spread func(*graph.Setup) vec.Real
}

// Like reserves gains of the same sizes and labels.
func (g *Gains) Like(s *graph.Setup) *Gains { return g.Reshaped(s, g.Branches) }

// Reshaped is Like with another number of branches. The new gains have no Spread.
func (g *Gains) Reshaped(s *graph.Setup, branches int) *Gains {
	like := *g
	like.Branches, like.Spread = branches, nil
	like.Values = vec.NewComplex(s, branches*g.Streams*g.Slots*g.Candidates)
	return &like
}

// Row returns the first of the rows that Of returns.
func (g *Gains) Row(branch, stream, slot int) int {
	return ((branch*g.Streams+stream)*g.Slots + slot) * g.Candidates
}

// Of returns one stream's gains on one branch in one slot, [candidate].
func (g *Gains) Of(branch, stream, slot int) vec.Complex {
	return g.Values.Slice(g.Row(branch, stream, slot), g.Candidates)
}

// CheckAgainst checks that these are the gains of the words in a received signal.
func (g *Gains) CheckAgainst(received *Samples) error {
	switch {
	case g.Branches != received.Branches || g.Slots != received.Slots:
		return fmt.Errorf("the signal has %d branches and %d slots, but its gains have %d and %d",
			received.Branches, received.Slots, g.Branches, g.Slots)
	case g.Keyed && g.Candidates != 1<<received.Bits():
		return fmt.Errorf("a word has %d bits, but there are gains for %d words", received.Bits(), g.Candidates)
	case !g.Keyed && (g.Streams != received.Streams || g.Candidates != received.Indices):
		return fmt.Errorf("a word has %d streams and %d indices, but the gains have %d streams and %d candidates",
			received.Streams, received.Indices, g.Streams, g.Candidates)
	}
	return nil
}
