// Package noise has the blocks that add noise. Transmit power enters a graph only here, as a ratio,
// so that the points of a power sweep share all that comes before.
package noise

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { graph.Register("noise.awgn", "Adds white Gaussian noise at every antenna.", awgn{}) }

// Beyond these variances float32 overflows or turns denormal, and no decision would change.
const (
	leastVariance = 1e-24
	mostVariance  = 1e24
)

type awgn struct {
	In        graph.In[signal.Samples]
	Out       graph.Out[signal.Samples]
	SNRDB     float64 `param:"snr_db" min:"-400" max:"inf" help:"transmit power over noise power, before any path loss"`
	SignalDBm float64 `param:"signal_dbm" min:"-400" max:"400" help:"transmit power; with noise_dbm, in place of snr_db"`
	NoiseDBm  float64 `param:"noise_dbm" min:"-inf" max:"400" help:"noise power"`

	variance float32
	random   vec.Stream
}

func (b *awgn) Setup(s *graph.Setup) error {
	if b.SNRDB != 0 && (b.SignalDBm != 0 || b.NoiseDBm != 0) {
		return graph.BadParam("snr_db", "the noise is already set by signal_dbm and noise_dbm: give the ratio or the two powers")
	}
	out := b.In.Get().Like(s)
	receivedDB := b.SNRDB + b.SignalDBm - b.NoiseDBm + out.GainDB
	b.variance = float32(min(max(math.Pow(10, -receivedDB/10), leastVariance), mostVariance))
	b.random = vec.NewStream(s.Key())
	out.Noise += b.variance
	b.Out.Set(out)
	return nil
}

func (b *awgn) Work(f *graph.Frame) error {
	b.random.AddNormal(b.Out.Get().Values, b.In.Get().Values, f.Base, b.variance)
	return nil
}
