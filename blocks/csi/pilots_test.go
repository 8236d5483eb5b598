package csi

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

func TestPilotsLeaveTheErrorOfLeastSquares(t *testing.T) {
	for _, c := range []struct{ elements, direct, patterns int }{{64, 0, 64}, {64, 1, 128}, {100, 1, 128}, {0, 1, 1}} {
		const tx, rx, repeats = 2, 32, 5
		var truth *signal.Channel
		h := graphtest.New(t, "csi.pilots", graph.Params{"signal_dbm": 40, "noise_dbm": -50, "repeats": repeats})
		graphtest.Feed(h, "in", func(s *graph.Setup) *signal.Channel {
			truth = signal.NewChannel(s, tx, rx, c.elements)
			truth.GainDB, truth.Direct = -80, vec.NewComplex(s, c.direct*tx*rx)
			vec.NewStream([2]uint64{1, 2}).Normal(truth.Cascade, 0, 1)
			vec.NewStream([2]uint64{3, 4}).Normal(truth.Direct, 0, 1)
			return truth
		})
		h.Run(graphtest.Lanes)
		estimate, want := graphtest.Output[signal.Channel](h, "out"), 0.1/float64(repeats*c.patterns)
		for _, pair := range [][2]vec.Complex{{estimate.Cascade, truth.Cascade}, {estimate.Direct, truth.Direct}} {
			n, got := float64(pair[0].Rows()*graphtest.Lanes), 0.0
			for i := range int(n) {
				row, lane := i/graphtest.Lanes, i%graphtest.Lanes
				got += math.Pow(cmplx.Abs(complex128(pair[0].At(row, lane)-pair[1].At(row, lane))), 2) / n
			}
			if math.Abs(got/want-1) > 4/math.Sqrt(n) {
				t.Errorf("%+v: the error's variance is %v, want %v", c, got, want)
			}
		}
	}
}
