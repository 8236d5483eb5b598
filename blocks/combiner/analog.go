package combiner

import (
	"errors"
	"fmt"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// The filter is made apart from the blocks that apply it, and the gains apart from the signal,
// so that the points of a power sweep share all but the last.
func init() {
	graph.Register("combiner.analog", "Makes the filter that listens with each codeword's beam on a branch of its own.", analog{})
	graph.Register("combiner.gains", "Takes the gains at the antennas through a filter.", filterGains{})
	graph.Register("combiner.signal", "Takes the signal at the antennas through a filter.", filterSignal{})
}

// analog is W^H of Raeisi et al. (2024, eq. 8).
type analog struct {
	Codebook graph.In[signal.Codebook]
	Out      graph.Out[signal.Filter]
}

func (b *analog) Setup(s *graph.Setup) error {
	book := b.Codebook.Get()
	if book.Combiners.Empty() {
		return errors.New("the codebook has no receive beams: use one that has, such as codebook.beams")
	}
	filter := signal.NewFilter(s, book.Size, book.Combiners.Rows()/book.Size)
	filter.Coloured = book.Size > 1
	b.Out.Set(filter)
	return nil
}

func (b *analog) Work(*graph.Frame) error {
	vec.Conj(b.Out.Get().Weights, b.Codebook.Get().Combiners)
	return nil
}

type filterSignal struct {
	Signal graph.In[signal.Samples]
	Filter graph.In[signal.Filter]
	Out    graph.Out[signal.Samples]
}

func (b *filterSignal) Setup(s *graph.Setup) error {
	in, filter := b.Signal.Get(), b.Filter.Get()
	out := in.Reshaped(s, filter.Branches, in.Slots)
	out.Coloured = in.Coloured || filter.Coloured
	b.Out.Set(out)
	return fits(filter, in.Branches)
}

func (b *filterSignal) Work(*graph.Frame) error {
	apply(b.Out.Get().Values, b.Filter.Get(), b.Signal.Get().Values)
	return nil
}

type filterGains struct {
	Gains  graph.In[signal.Gains]
	Filter graph.In[signal.Filter]
	Out    graph.Out[signal.Gains]

	// The antennas' errors are independent, so their variances add, weighted by the filter's powers.
	powers, spread, filtered vec.Real
}

func (b *filterGains) Setup(s *graph.Setup) error {
	in, filter := b.Gains.Get(), b.Filter.Get()
	out := in.Reshaped(s, filter.Branches)
	if in.Spread != nil {
		out.Spread = func(s *graph.Setup) vec.Real {
			if b.filtered.Empty() {
				b.powers, b.spread, b.filtered = vec.NewReal(s, filter.Weights.Rows()), in.Spread(s), vec.NewReal(s, out.Values.Rows())
			}
			return b.filtered
		}
	}
	b.Out.Set(out)
	return fits(filter, in.Branches)
}

func (b *filterGains) Work(*graph.Frame) error {
	filter := b.Filter.Get()
	apply(b.Out.Get().Values, filter, b.Gains.Get().Values)
	if b.filtered.Empty() {
		return nil
	}
	vec.Abs2(b.powers, filter.Weights)
	n := b.spread.Rows() / filter.Antennas
	for row := range b.filtered.Rows() {
		vec.DotReal(b.filtered.Row(row), b.powers.Slice(row/n*filter.Antennas, filter.Antennas), b.spread.Every(row%n, n, filter.Antennas))
	}
	return nil
}

func fits(filter *signal.Filter, antennas int) error {
	if filter.Antennas != antennas {
		return fmt.Errorf("the filter takes %d antennas, but is given %d", filter.Antennas, antennas)
	}
	return nil
}

// apply takes in, [antenna][k], to dst, [branch][k].
func apply(dst vec.Complex, filter *signal.Filter, in vec.Complex) {
	n := in.Rows() / filter.Antennas
	for k := range n {
		vec.Dots(dst.Every(k, n, filter.Branches), filter.Weights, in.Every(k, n, filter.Antennas), filter.Antennas)
	}
}
