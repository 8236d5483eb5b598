package channel

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("channel.response", "Works out the gains that the receiver expects of each codeword.", response{})
}

type response struct {
	Estimate graph.In[signal.Channel]
	Codebook graph.In[signal.Codebook] `port:"optional" help:"open for a channel with no surface"`
	Out      graph.Out[signal.Gains]

	book   *signal.Codebook
	link   *signal.Link
	spread *spread
}

func (b *response) Setup(s *graph.Setup) (err error) {
	c := b.Estimate.Get()
	if b.book = b.Codebook.Get(); b.book == nil {
		b.book = &signal.Codebook{Size: 1, Slots: 1, Labels: signal.NaturalLabels(1)}
	}
	if b.link, err = c.Through(s, b.book.Patterns); err != nil {
		return err
	}
	gains := &signal.Gains{
		Branches: c.Rx, Streams: c.Tx, Slots: b.book.Slots, Candidates: b.book.Size,
		Values: b.link.Values, Labels: b.book.Labels, Keyed: b.book.Keyed(), Targets: b.book.Targets, Bias: c.Error.Bias,
	}
	if weights := b.book.Weights; !weights.Empty() {
		if weights.Rows() != c.Tx*b.book.Size {
			return graph.BadParam("tx", "the channel has %d transmit antennas, but the codebook has %d", c.Tx, weights.Rows()/b.book.Size)
		}
		gains.Streams = 1
	}
	if c.Tx > 1 || !b.book.Weights.Empty() {
		gains = gains.Like(s)
	}
	if c.Error.Variance > 0 {
		gains.Spread = func(s *graph.Setup) vec.Real {
			if b.spread == nil {
				b.spread = newSpread(s, c, b.book, gains)
			}
			return b.spread.gains.Values.Re()
		}
	}
	b.Out.Set(gains)
	return nil
}

func (b *response) Work(f *graph.Frame) error {
	b.link.Update(f)
	if antennas := b.Estimate.Get().Tx; antennas > 1 || !b.book.Weights.Empty() {
		precode(b.Out.Get(), b.link, b.book.Weights, float32(1/math.Sqrt(float64(antennas))))
	}
	if b.spread != nil {
		b.spread.update(f)
	}
	return nil
}

// precode turns gains from each antenna into gains from each stream: through the weights,
// [tx][codeword], or without any by giving each stream its share of the amplitude.
func precode(gains *signal.Gains, link *signal.Link, weights vec.Complex, share float32) {
	if weights.Empty() {
		vec.Scale(gains.Values, link.Values, complex(share, 0))
		return
	}
	n := gains.Candidates
	for rx := range gains.Branches {
		for slot := range gains.Slots {
			sum := gains.Of(rx, 0, slot)
			vec.Mul(sum, link.Of(rx, 0).Slice(slot*n, n), weights.Slice(0, n))
			for tx := 1; tx < weights.Rows()/n; tx++ {
				vec.MulAdd(sum, link.Of(rx, tx).Slice(slot*n, n), weights.Slice(tx*n, n), sum)
			}
		}
	}
}
