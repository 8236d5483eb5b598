package blocks_test

import (
	"math/cmplx"
	"testing"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

func init() { graph.Register("impair.clip", "Limits the magnitude of each sample.", Clip{Level: 1}) }

// Clip models an amplifier that saturates.
type Clip struct {
	In    graph.In[signal.Samples]
	Out   graph.Out[signal.Samples]
	Level float32 `param:"level" min:"0" help:"largest magnitude that passes"`
}

func (c *Clip) Work(*graph.Frame) error {
	in, out := c.In.Get(), c.Out.Get()
	for i := range in.Len() {
		out.Set(i, limit(in.At(i), c.Level))
	}
	return nil
}

func limit(x complex64, level float32) complex64 {
	return x * complex(min(1, level/float32(cmplx.Abs(complex128(x)))), 0)
}

func TestAWholeBlockRunsAlone(t *testing.T) {
	h := graphtest.New(t, "impair.clip", graph.Params{"level": 2.5})
	graphtest.Feed(h, "in", func(s *graph.Setup) *signal.Samples {
		in := signal.NewSamples(s, signal.Format{Uses: 2}, 1, 1)
		in.Values.Row(0).Fill(3 + 4i)
		in.Values.Row(1).Fill(1i)
		return in
	})
	h.Run(graphtest.Lanes)
	out := graphtest.Output[signal.Samples](h, "out").Values
	if loud, quiet := out.At(0, 7), out.At(1, 7); loud != 1.5+2i || quiet != 1i {
		t.Errorf("got %v and %v", loud, quiet)
	}
	if graphtest.New(t, "impair.clip", graph.Params{"level": -1}).Check() == nil {
		t.Error("a level out of range passed")
	}
}
