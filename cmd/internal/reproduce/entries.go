package main

import (
	"context"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

const (
	entriesRun                = "entries"
	entriesTrials             = 100_000
	fewElements, manyElements = 64, 1024
)

// entries tallies the power of the channel entry at which the surface aims, and the mean power of the others.
type entries struct {
	Gains graph.In[signal.Gains]

	targeted, others *graph.Tally
	aimed, rest      vec.Real
}

func (b *entries) Setup(s *graph.Setup) error {
	b.targeted, b.others = s.Mean("targeted"), s.Mean("others")
	b.aimed, b.rest = vec.NewReal(s, 1), vec.NewReal(s, 1)
	return nil
}

func (b *entries) Work(f *graph.Frame) error {
	g := b.Gains.Get()
	others := g.Values.Rows() - 1
	vec.Energy(b.aimed, g.Values.Row(0))
	vec.Energy(b.rest, g.Values.Slice(1, others))
	streams := float64(g.Streams) // they share the transmit power
	for lane := f.From; lane < f.To; lane++ {
		b.targeted.Add(streams * float64(b.aimed.Values(0)[lane]))
		b.others.Add(streams * float64(b.rest.Values(0)[lane]) / float64(others))
	}
	return nil
}

// runEntries measures the reflected part of a 2 x 2 channel whose first entry is aligned.
func runEntries(ctx context.Context, trials int64) ([]sweep.Row, error) {
	var points []sweep.Point
	for _, elements := range []int{fewElements, manyElements} {
		g := new(graph.Graph)
		g.Add("fading", "fading.rayleigh", graph.Params{"elements": elements, "tx": 2, "rx": 2})
		g.Add("codebook", "codebook.cophase", graph.Params{"pairs": "first"})
		g.Add("response", "channel.response", nil)
		g.AddValue("entries", entries{})
		g.Connect("fading -> codebook -> response -> entries", "fading -> response")
		points = append(points, sweep.Point{Params: sweep.Params{{Name: "elements", Value: elements, Swept: true}}, Graph: g})
	}
	return sweep.Run(ctx, points, sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: 1})
}
