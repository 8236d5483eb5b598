// Package fading has the blocks that give the true channel of each trial.
package fading

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	one := antennas{Tx: 1, Rx: 1, KDB: math.Inf(-1)}
	graph.Register("fading.rayleigh", "Draws every element's two hops, Rayleigh or Rician, and a direct path.",
		rayleigh{antennas: one, Elements: 64, Hops: 2, DirectDB: math.Inf(-1)})
	graph.Register("fading.direct", "Draws a Rayleigh or Rician channel with no surface.", direct{antennas: one})
}

// maxDirectDB bounds the direct path against an element's, so that squares of their sum fit float32.
const maxDirectDB = 150

// antennas holds what all independently fading channels have in common.
type antennas struct {
	Out graph.Out[signal.Channel]
	Tx  int     `param:"tx" min:"1" max:"64" help:"transmit antennas"`
	Rx  int     `param:"rx" min:"1" max:"1024" help:"receive antennas"`
	KDB float64 `param:"k_db" min:"-inf" max:"inf" help:"Rician factor of each hop, whose line of sight is all ones; -inf is Rayleigh"`
}

// draw fills a hop with coefficients of unit mean power.
func (a *antennas) draw(hop vec.Complex, random *vec.Stream, f *graph.Frame) {
	if math.IsInf(a.KDB, -1) {
		random.Normal(hop, f.Base, 1)
		return
	}
	scattered := 1 / (1 + math.Pow(10, a.KDB/10))
	random.Normal(hop, f.Base, float32(scattered))
	vec.Affine(hop, hop, 1, complex(float32(math.Sqrt(1-scattered)), 0))
}

type rayleigh struct {
	antennas
	Elements int     `param:"elements" min:"1" max:"65536" help:"elements of the surface"`
	Hops     int     `param:"hops" min:"1" max:"2" help:"2 if both hops fade; 1 if a nearby carrier lights the surface evenly"`
	GainDB   float64 `param:"gain_db" min:"-400" max:"400" help:"mean power gain through one element, over both hops"`
	DirectDB float64 `param:"direct_db" min:"-inf" max:"400" help:"mean power gain of the direct path, which is Rayleigh; -inf for none"`

	incident, reflected, direct vec.Stream
}

func (b *rayleigh) Setup(s *graph.Setup) error {
	if b.Hops == 1 && b.Tx > 1 {
		return graph.BadParam("tx", "with hops: 1 the surface is the transmitter, so tx must be 1")
	}
	if b.DirectDB-b.GainDB > maxDirectDB {
		return graph.BadParam("direct_db", "is more than %d dB above gain_db", maxDirectDB)
	}
	c := signal.NewHops(s, b.Tx, b.Rx, b.Elements, b.Hops == 2)
	c.GainDB = b.GainDB
	if b.DirectDB-b.GainDB > -maxDirectDB {
		c.Direct, c.DirectPower = vec.NewComplex(s, b.Rx*b.Tx), float32(math.Pow(10, (b.DirectDB-b.GainDB)/10))
	}
	random := vec.NewStream(s.Key())
	b.incident, b.reflected, b.direct = random.Fork(0), random.Fork(1), random.Fork(2)
	b.Out.Set(c)
	return nil
}

func (b *rayleigh) Work(f *graph.Frame) error {
	c := b.Out.Get()
	b.draw(c.Reflected, &b.reflected, f)
	if !c.Incident.Empty() {
		b.draw(c.Incident, &b.incident, f)
		c.JoinHops()
	}
	if !c.Direct.Empty() {
		b.direct.Normal(c.Direct, f.Base, c.DirectPower)
	}
	return nil
}

type direct struct {
	antennas
	GainDB float64 `param:"gain_db" min:"-400" max:"400" help:"mean power gain"`

	random vec.Stream
}

func (b *direct) Setup(s *graph.Setup) error {
	b.random = vec.NewStream(s.Key())
	b.Out.Set(&signal.Channel{Tx: b.Tx, Rx: b.Rx, GainDB: b.GainDB, Direct: vec.NewComplex(s, b.Rx*b.Tx), DirectPower: 1})
	return nil
}

func (b *direct) Work(f *graph.Frame) error {
	b.draw(b.Out.Get().Direct, &b.random, f)
	return nil
}
