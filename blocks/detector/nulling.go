package detector

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// nullingPlan is the wire for the part of successive interference cancellation that needs only the channel:
// for each candidate, the order of the streams and how to null and cancel each in turn.
type nullingPlan struct {
	Gains *signal.Gains // from which it was made

	Filters vec.Complex // [stage][branch][candidate] the stream's estimate is the sum of conj(filter) times signal
	Columns vec.Complex // [stage][branch][candidate] the stream's gains
	Streams vec.Int     // [stage][candidate] which stream it is
}

func init() {
	graph.Register("detector.nulling", "Orders the streams and finds their zero-forcing filters, for detector.sic.", nulling{})
}

// nulling is the channel's part of ordered ZF-SIC (Khaleel and Basar, Algorithm 3), for all candidates at once.
// It takes the pseudo-inverse from a QR factorisation, since the normal equations would square the
// condition number. Dropping a column then only projects its filter out of the others.
type nulling struct {
	Gains graph.In[signal.Gains]
	Out   graph.Out[nullingPlan]

	// Each has a row for each candidate.
	upper       vec.Complex // [row][column] of R, whose diagonal is 1
	share       vec.Complex
	energy, low vec.Real
	lower       vec.Int
}

func (b *nulling) Setup(s *graph.Setup) error {
	g := b.Gains.Get()
	if g.Keyed || g.Slots > 1 {
		return errors.New("it takes the gains of streams that are sent from antennas, in one slot")
	}
	if g.Branches < g.Streams {
		return graph.BadParam("rx", "zero forcing needs at least as many receive antennas as streams: there are %d for %d", g.Branches, g.Streams)
	}
	n := g.Candidates
	b.upper, b.share = vec.NewComplex(s, g.Streams*g.Streams*n), vec.NewComplex(s, n)
	b.energy, b.low, b.lower = vec.NewReal(s, n), vec.NewReal(s, n), vec.NewInt(s, n)
	b.Out.Set(&nullingPlan{
		Gains: g, Filters: vec.NewComplex(s, g.Values.Rows()), Columns: vec.NewComplex(s, g.Values.Rows()), Streams: vec.NewInt(s, g.Streams*n),
	})
	return nil
}

func (b *nulling) Work(*graph.Frame) error {
	g, out := b.Gains.Get(), b.Out.Get()
	for stream := range g.Streams {
		for branch := range g.Branches {
			b.vector(out.Columns, stream).entry(branch).CopyFrom(g.Of(branch, stream, 0))
		}
		b.stream(stream).Fill(uint32(stream))
	}
	b.invert()
	for stage := range g.Streams - 1 {
		b.bringLeastForward(stage)
		for later := stage + 1; later < g.Streams; later++ {
			b.projectOut(b.vector(out.Filters, later), b.vector(out.Filters, stage), b.low)
		}
	}
	return nil
}

// invert sets the filters to V (V^H V)^-1. With V = Q R for orthogonal columns Q, that is Q (Q^H Q)^-1 R^-H.
func (b *nulling) invert() {
	out, streams := b.Out.Get(), b.Gains.Get().Streams
	out.Filters.CopyFrom(out.Columns)
	b.upper.Fill(0)
	for k := range streams {
		q := b.vector(out.Filters, k)
		// A second pass restores the orthogonality that rounding takes from the first.
		for range 2 {
			for j := range k {
				earlier := b.vector(out.Filters, j)
				earlier.energy(b.energy)
				b.projectOut(q, earlier, b.energy)
				vec.Add(b.r(j, k), b.r(j, k), b.share)
			}
		}
	}
	for k := streams - 1; k >= 0; k-- {
		filter := b.vector(out.Filters, k)
		filter.energy(b.energy)
		for branch := range filter.length {
			vec.DivReal(filter.entry(branch), filter.entry(branch), b.energy)
		}
		for j := k + 1; j < streams; j++ {
			vec.Conj(b.share, b.r(k, j))
			filter.subtract(b.vector(out.Filters, j), b.share)
		}
	}
}

// bringLeastForward moves the stream with the least filter norm, of those left, to this stage. It leaves that norm in low.
func (b *nulling) bringLeastForward(stage int) {
	out := b.Out.Get()
	b.vector(out.Filters, stage).energy(b.low)
	for later := stage + 1; later < out.Gains.Streams; later++ {
		b.vector(out.Filters, later).energy(b.energy)
		vec.Less(b.lower, b.energy, b.low)
		vec.ChooseReal(b.low, b.lower, b.energy, b.low)
		vec.SwapInt(b.stream(stage), b.stream(later), b.lower)
		for branch := range out.Gains.Branches {
			vec.Swap(b.vector(out.Filters, stage).entry(branch), b.vector(out.Filters, later).entry(branch), b.lower)
			vec.Swap(b.vector(out.Columns, stage).entry(branch), b.vector(out.Columns, later).entry(branch), b.lower)
		}
	}
}

// projectOut takes from v its part along u, of the given energy, and leaves the coefficient in share.
func (b *nulling) projectOut(v, u vector, energy vec.Real) {
	u.filter(b.share, v)
	vec.DivReal(b.share, b.share, energy)
	v.subtract(u, b.share)
}

func (b *nulling) vector(of vec.Complex, k int) vector {
	g := b.Gains.Get()
	return vectorAt(of, k, g.Branches, g.Candidates)
}

func (b *nulling) stream(stage int) vec.Int {
	return b.Out.Get().Streams.Slice(stage*b.share.Rows(), b.share.Rows())
}

func (b *nulling) r(row, column int) vec.Complex {
	return b.upper.Slice((row*b.Gains.Get().Streams+column)*b.share.Rows(), b.share.Rows())
}
