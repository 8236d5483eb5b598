// Package noise has the blocks that add noise. Transmit power enters a graph only here, as a ratio,
// so that the points of a power sweep share all that comes before.
package noise

import (
	"github.com/risflow/risflow/blocks/internal/budget"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { graph.Register("noise.awgn", "Adds white Gaussian noise at every antenna.", awgn{}) }

type awgn struct {
	In  graph.In[signal.Samples]
	Out graph.Out[signal.Samples]
	budget.Powers

	variance float32
	random   vec.Stream
}

func (b *awgn) Setup(s *graph.Setup) error {
	if err := b.Check(); err != nil {
		return err
	}
	out := b.In.Get().Like(s)
	b.variance = float32(b.Variance(out.GainDB))
	b.random = vec.NewStream(s.Key())
	out.Noise += b.variance
	b.Out.Set(out)
	return nil
}

func (b *awgn) Work(f *graph.Frame) error {
	b.random.AddNormal(b.Out.Get().Values, b.In.Get().Values, f.Base, b.variance)
	return nil
}
