// Package source has the blocks where bits begin.
package source

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { graph.Register("source.bits", "Gives uniformly random bits.", bits{Uses: 1}) }

type bits struct {
	Out  graph.Out[signal.Bits]
	Uses int `param:"uses" min:"1" max:"1e6" help:"words sent over each channel realisation"`

	random vec.Stream
}

func (b *bits) Setup(s *graph.Setup) error {
	b.random = vec.NewStream(s.Key())
	out := &signal.Bits{Format: signal.Format{Uses: b.Uses}}
	out.Need(s, 1)
	b.Out.Set(out)
	return nil
}

func (b *bits) Work(f *graph.Frame) error {
	for i, limb := range b.Out.Get().Limbs {
		random := b.random.From(i * b.Uses)
		random.Bits(limb, f.Base)
	}
	return nil
}
