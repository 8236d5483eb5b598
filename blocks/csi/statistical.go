// Package csi has the blocks that give what both ends believe of the channel.
// A flow with none of them has perfect knowledge.
package csi

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("csi.correlated", "Estimates the hop from the surface with correlation rho to the truth.", correlated{Rho: 1})
	graph.Register("csi.additive", "Estimates the cascaded channel with an additive Gaussian error.", additive{})
}

// noisyCopy estimates a coefficient of unit power as scale times the truth, plus noise.
type noisyCopy struct {
	In  graph.In[signal.Channel]
	Out graph.Out[signal.Channel]

	scale, variance float32
	surface, direct vec.Stream
}

// setup puts the error on the reflected hop if that is wanted and the hop is known, else on the cascade.
func (b *noisyCopy) setup(s *graph.Setup, scale, variance float64, onReflected bool) error {
	in := b.In.Get()
	if variance == 0 {
		b.Out.Set(in)
		return nil
	}
	in.NeedCascade(s)
	out := in.Like(s)
	onReflected = onReflected && !in.Incident.Empty()
	if onReflected {
		out.Incident, out.Reflected = in.Incident, vec.NewComplex(s, in.Reflected.Rows())
	}
	// The law of the truth given the estimate, both taken as Gaussian.
	power := scale*scale + variance
	out.Error = signal.EstimateError{Bias: float32(1 - scale/power), Variance: float32(variance / power), OnReflected: onReflected}

	random := vec.NewStream(s.Key())
	b.scale, b.variance, b.surface, b.direct = float32(scale), float32(variance), random.Fork(0), random.Fork(1)
	b.Out.Set(out)
	return nil
}

func (b *noisyCopy) Work(f *graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	if in == out {
		return nil
	}
	if out.Error.OnReflected {
		b.estimate(out.Reflected, in.Reflected, 1, &b.surface, f)
		out.JoinHops()
	} else {
		b.estimate(out.Cascade, in.Cascade, 1, &b.surface, f)
	}
	b.estimate(out.Direct, in.Direct, in.DirectPower, &b.direct, f)
	return nil
}

func (b *noisyCopy) estimate(dst, truth vec.Complex, power float32, random *vec.Stream, f *graph.Frame) {
	if !dst.Empty() {
		random.Normal(dst, f.Base, b.variance*power)
		vec.Mix(dst, dst, 1, truth, b.scale)
	}
}

// correlated draws he = rho h + sqrt(1 - rho^2) e. The pair has the same law as
// h = rho he + sqrt(1 - rho^2) dh with he and dh independent, which is how papers write it.
type correlated struct {
	noisyCopy
	Rho float64 `param:"rho" min:"0" max:"1" help:"correlation of the estimate with the true channel; 1 is perfect"`
}

func (b *correlated) Setup(s *graph.Setup) error {
	return b.setup(s, b.Rho, math.FMA(-b.Rho, b.Rho, 1), true)
}

type additive struct {
	noisyCopy
	Variance float64 `param:"variance" min:"0" max:"1e6" help:"of each coefficient's error, over its mean power; 0 is perfect"`
}

func (b *additive) Setup(s *graph.Setup) error { return b.setup(s, 1, b.Variance, false) }
