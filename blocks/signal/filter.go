package signal

import (
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Filter is a linear map from a receiver's antennas to its branches, made anew for each channel.
type Filter struct {
	Branches, Antennas int
	Weights            vec.Complex // [branch][antenna]
	// Coloured says that noise which is white at the antennas is correlated between the branches.
	Coloured bool
}

// NewFilter reserves a filter.
func NewFilter(s *graph.Setup, branches, antennas int) *Filter {
	return &Filter{Branches: branches, Antennas: antennas, Weights: vec.NewComplex(s, branches*antennas)}
}

// Like reserves a filter of the same sizes.
func (f *Filter) Like(s *graph.Setup) *Filter {
	like := NewFilter(s, f.Branches, f.Antennas)
	like.Coloured = f.Coloured
	return like
}

// Of returns the weights of one branch, [antenna].
func (f *Filter) Of(branch int) vec.Complex { return f.Weights.Slice(branch*f.Antennas, f.Antennas) }
