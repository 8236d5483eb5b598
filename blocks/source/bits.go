// Package source has the blocks where bits begin.
package source

import (
	"math/rand/v2"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { graph.Register("source.bits", "Gives uniformly random bits.", bits{Uses: 1}) }

type bits struct {
	Out      graph.Out[signal.Bits]
	Uses     int  `param:"uses" min:"1" max:"1e6" help:"words sent over each channel realisation"`
	Portable bool `param:"portable" help:"give the same bits on every processor, as two ends of a radio link need; slower"`

	key    [2]uint64
	random vec.Stream
}

func (b *bits) Setup(s *graph.Setup) error {
	b.key, b.random = s.Key(), vec.NewStream(s.Key())
	out := &signal.Bits{Format: signal.Format{Uses: b.Uses}}
	out.Need(s, 1)
	b.Out.Set(out)
	return nil
}

func (b *bits) Work(f *graph.Frame) error {
	if b.Portable {
		b.drawPortably(f)
		return nil
	}
	for i, limb := range b.Out.Get().Limbs {
		random := b.random.From(i * b.Uses)
		random.Bits(limb, f.Base)
	}
	return nil
}

// drawPortably does without the vector kernels, whose random numbers differ between levels.
// Recordings depend on these very bits.
func (b *bits) drawPortably(f *graph.Frame) {
	for lane := f.From; lane < f.To; lane++ {
		var seeds, random rand.PCG
		seeds.Seed(b.key[0], b.key[1]+uint64(f.Base+int64(lane)))
		random.Seed(seeds.Uint64(), seeds.Uint64())
		for _, limb := range b.Out.Get().Limbs {
			for use := range b.Uses {
				limb.Set(use, lane, uint32(random.Uint64()>>32))
			}
		}
	}
}
