package main

import (
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
	"gonum.org/v1/gonum/cmplxs"
)

func init() {
	graph.Register("ssk.codebook", "Aims the surface at one receive antenna in each codeword.", codebook{})
	graph.Register("ssk.greedy", "Decides for the loudest antenna.", greedy{})
}

type codebook struct {
	Channel graph.In[signal.Channel]
	Out     graph.Out[signal.Codebook]
}

func (b *codebook) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	c.NeedCascade(s)
	b.Out.Set(signal.NewCodebook(s, c.Rx, c.Elements))
	return nil
}

func (b *codebook) Trial(t *graph.Trial) error {
	for antenna := range b.Channel.Get().Rx {
		pattern := b.Channel.Get().ReadPath(t, antenna, 0)
		for i, gain := range pattern {
			pattern[i] = cmplx.Rect(1, -cmplx.Phase(gain))
		}
		b.Out.Get().WritePattern(t, antenna, pattern)
	}
	return nil
}

type greedy struct {
	Signal graph.In[signal.Samples]
	Out    graph.Out[signal.Bits]
}

func (b *greedy) Trial(t *graph.Trial) error {
	for use := range b.Signal.Get().Uses {
		b.Out.Get().Decide(t, use, cmplxs.MaxAbsIdx(b.Signal.Get().ReadWord(t, use)))
	}
	return nil
}
