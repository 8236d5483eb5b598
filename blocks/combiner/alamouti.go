package combiner

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("combiner.alamouti", "Separates the two symbols of an Alamouti word, ready for detector.slicer.", alamouti{})
}

// alamouti computes y0 = r0 conj(A0) + conj(r1) A1 and y1 = r0 conj(A1) - conj(r1) A0
// (Khaleel and Basar, eqs. 5 and 6), summed over the receive antennas.
type alamouti struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]
	Out    graph.Out[signal.Samples]

	paths vec.Complex // [rx][2] A0 and A1
	// Where the gains are a table of words, the first slot's are fitted by A0 s0 + A1 s1 + offset.
	// The fit is exact for ideal hardware, and takes in what the receiver knows of real cells and stuck elements.
	fit           vec.Complex // [3][word] the weights that give A0, A1 and the offset
	offset, slots vec.Complex
	product       vec.Complex
	energy        vec.Real
}

func (b *alamouti) Setup(s *graph.Setup) error {
	in, gains := b.Signal.Get(), b.Gains.Get()
	if in.Streams != 2 || in.Slots != 2 || in.Indices != 1 || gains.Branches != in.Branches {
		return errors.New("it takes words of two symbols over two slots, with no index, and gains for each antenna")
	}
	b.paths, b.product, b.energy = gains.Values, vec.NewComplex(s, in.Uses), vec.NewReal(s, 1)
	b.Out.Set(in.Reshaped(s, 2, 1))
	if !gains.Keyed {
		if gains.Values.Rows() != 2*in.Branches {
			return errors.New("it needs the gains of two transmit antennas that hold for both slots")
		}
		return nil
	}
	words, points := gains.Candidates, in.Modulation.Points()
	b.paths, b.fit = vec.NewComplex(s, 2*in.Branches), vec.NewComplex(s, 3*words)
	b.offset, b.slots = vec.NewComplex(s, 1), vec.NewComplex(s, 2*in.Uses)
	for word, label := range gains.Labels {
		for term, symbol := range [3]complex64{points[int(label)/len(points)], points[int(label)%len(points)], 1} {
			b.fit.Row(term*words + word).Fill(symbol / complex(float32(words), 0))
		}
	}
	return gains.CheckAgainst(in)
}

func (b *alamouti) Work(*graph.Frame) error {
	in, out := b.Signal.Get(), b.Out.Get()
	y0, y1 := out.Of(0, 0), out.Of(1, 0)
	out.Values.Fill(0)
	for rx := range in.Branches {
		r := in.Values.Slice(2*rx*in.Uses, 2*in.Uses)
		if !b.fit.Empty() {
			b.fitPaths(rx)
			vec.Sub(b.slots, r, b.offset)
			r = b.slots
		}
		r0, r1, a0, a1 := r.Slice(0, in.Uses), r.Slice(in.Uses, in.Uses), b.paths.Row(2*rx), b.paths.Row(2*rx+1)
		vec.MulConjAdd(y0, r0, a0, y0)
		vec.MulConjAdd(y0, a1, r1, y0)
		vec.MulConjAdd(y1, r0, a1, y1)
		vec.MulConj(b.product, a0, r1)
		vec.Sub(y1, y1, b.product)
	}
	equalise(out.Values, b.paths, b.energy)
	return nil
}

func (b *alamouti) fitPaths(rx int) {
	table := b.Gains.Get().Of(rx, 0, 0)
	for term, dst := range [3]vec.Complex{b.paths.Row(2 * rx), b.paths.Row(2*rx + 1), b.offset} {
		vec.DotConj(dst, table, b.fit.Slice(term*table.Rows(), table.Rows()))
	}
}
