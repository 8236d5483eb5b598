package csi

import (
	"math/bits"

	"github.com/risflow/risflow/blocks/internal/budget"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("csi.pilots", "Estimates the channel by least squares, from pilots sent through the surface pattern by pattern.",
		pilots{Repeats: 1})
}

// pilots sends from each antenna in turn, under each row of a Hadamard matrix. Its columns belong to the
// elements, but for the column of ones, which belongs to the direct path if there is one. The patterns
// need only the phases 0 and 180 degrees, and are taken as ideal. As they are orthogonal, each
// coefficient's error has the variance of the noise over the number of pilots, which no patterns can beat.
type pilots struct {
	In  graph.In[signal.Channel]
	Out graph.Out[signal.Channel]
	budget.Powers
	Repeats int `param:"repeats" min:"1" max:"1e6" help:"pilots under each pattern, which the receiver averages"`

	noise           float32     // variance of a pattern's reading
	readings, spare vec.Complex // [pattern]
	random          vec.Stream
}

func (b *pilots) Setup(s *graph.Setup) error {
	if err := b.Check(); err != nil {
		return err
	}
	in := b.In.Get()
	unknowns := in.Elements + min(1, in.Direct.Rows())
	in.NeedCascade(s)
	patterns := 1 << bits.Len(uint(unknowns-1))
	noise := b.Variance(in.GainDB) / float64(b.Repeats)
	b.noise, b.random = float32(noise), vec.NewStream(s.Key())
	b.readings, b.spare = vec.NewComplex(s, patterns), vec.NewComplex(s, patterns)

	out, variance := in.Like(s), noise/float64(patterns)
	out.Error = signal.EstimateError{Bias: float32(variance / (1 + variance)), Variance: float32(variance / (1 + variance))}
	b.Out.Set(out)

	uses := float64(in.Tx * patterns * b.Repeats)
	s.Constant("pilot_uses", uses)
	s.PassDown(signal.OverheadUses, uses)
	s.PassDown(signal.OverheadPatterns, float64(patterns))
	return nil
}

func (b *pilots) Work(f *graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	patterns := b.readings.Rows()
	for pair := range in.Rx * in.Tx {
		b.readings.Fill(0)
		for _, part := range parts(in, b.readings, pair) {
			if !part.channel.Empty() {
				part.column.CopyFrom(part.channel)
			}
		}

		b.hadamard() // what arrives under each pattern
		b.random.From(pair*patterns).AddNormal(b.readings, b.readings, f.Base, b.noise)
		b.hadamard() // the matrix is its own inverse, but for a factor

		for _, part := range parts(out, b.readings, pair) {
			if !part.channel.Empty() {
				vec.Scale(part.channel, part.column, complex(1/float32(patterns), 0))
			}
		}
	}
	return nil
}

// parts matches the direct path and the cascade of one pair of antennas with their columns of the matrix.
func parts(c *signal.Channel, columns vec.Complex, pair int) [2]struct{ channel, column vec.Complex } {
	direct := min(1, c.Direct.Rows())
	return [2]struct{ channel, column vec.Complex }{
		{c.Direct.Slice(pair*direct, direct), columns.Slice(0, direct)},
		{c.Path(pair/c.Tx, pair%c.Tx), columns.Slice(direct, c.Elements)},
	}
}

// hadamard multiplies the readings by Sylvester's matrix, in n log n additions.
func (b *pilots) hadamard() {
	half := b.readings.Rows() / 2
	for stage := half; stage > 0; stage /= 2 {
		even, odd := b.readings.Every(0, 2, half), b.readings.Every(1, 2, half)
		vec.Add(b.spare.Slice(0, half), even, odd)
		vec.Sub(b.spare.Slice(half, half), even, odd)
		b.readings, b.spare = b.spare, b.readings
	}
}
