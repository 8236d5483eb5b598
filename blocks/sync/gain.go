package sync

import (
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("sync.gain", "Scales each burst to unit gain, and estimates its SNR.", gainControl{})
}

// leastNoise keeps the SNR of a flawless burst finite, at 100 dB.
const leastNoise = 1e-10

// gainControl takes both from the known symbols, by least squares.
type gainControl struct {
	In  graph.In[signal.Bursts] `help:"with the carrier removed"`
	Out graph.Out[signal.Bursts]
}

// Trial scales one burst.
func (b *gainControl) Trial(t *graph.Trial) error {
	in, out := &b.In.Get().Lanes[t.Lane], &b.Out.Get().Lanes[t.Lane]
	if out.BurstInfo = in.BurstInfo; !in.Found {
		return nil
	}
	var match complex128
	var energy float64
	n := eachKnown(b.In.Get().Layout, func(i int) {
		match, energy = match+in.Symbols[i]*cmplx.Conj(in.Known[i]), energy+abs2(in.Symbols[i])
	})
	gain := abs(match) / n
	out.Gain, out.SNR = scale(in.Gain, gain), 1/max(energy/(n*gain*gain)-1, leastNoise)
	inverse := 1 / gain
	for i, symbol := range in.Symbols {
		out.Symbols[i] = scale(symbol, inverse)
	}
	return nil
}
