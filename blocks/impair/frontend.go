package impair

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("impair.iq", "Gives the Q branch of a waveform another gain and phase than the I branch.", imbalance{})
	graph.Register("impair.clipping", "Limits the magnitude of a waveform, as a saturated amplifier does.", clipping{Level: 1})
}

// imbalance leaves I alone, and makes Q into g (Q cos(phase) - I sin(phase)).
type imbalance struct {
	In       graph.In[signal.Waveform]
	Out      graph.Out[signal.Waveform]
	GainDB   float64 `param:"gain_db" min:"-20" max:"20" help:"gain of Q over I"`
	PhaseDeg float64 `param:"phase_deg" min:"-90" max:"90" help:"how far the branches are from a right angle"`
}

// Work unbalances one piece.
func (b *imbalance) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	out.Follow(in)
	gain := math.Pow(10, b.GainDB/20)
	sin, cos := math.Sincos(b.PhaseDeg * math.Pi / 180)
	own, leak := float32(gain*cos), float32(gain*sin)
	for i, re := range in.Re {
		out.Re[i], out.Im[i] = re, own*in.Im[i]-leak*re
	}
	return nil
}

// clipping keeps the phase of each sample.
type clipping struct {
	In    graph.In[signal.Waveform]
	Out   graph.Out[signal.Waveform]
	Level float64 `param:"level" min:"0" max:"inf" help:"largest magnitude that passes; shaped symbols have an RMS of 1/sqrt(samples_per_symbol)"`
}

// Work limits one piece.
func (b *clipping) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	out.Follow(in)
	for i, re := range in.Re {
		im, gain := in.Im[i], float32(1)
		if power := float64(re)*float64(re) + float64(im)*float64(im); power > b.Level*b.Level {
			gain = float32(b.Level / math.Sqrt(power))
		}
		out.Re[i], out.Im[i] = gain*re, gain*im
	}
	return nil
}
