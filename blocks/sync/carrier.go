package sync

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("sync.carrier", "Removes each burst's carrier offset, phase, phase noise and DC offset.", carrierRecovery{})
}

// memories are the smoothers that are tried: the weight that is left after each step from one pilot to the next.
var memories = [...]float64{0.97, 0.88, 0.7, 0.4}

// carrierRecovery fits a line to the phase of the known symbols, and follows what is left with a smoother.
// It takes the smoother, or none, that best predicts each pilot from the others, so a steady carrier
// costs next to nothing and a noisy one needs no setting.
type carrierRecovery struct {
	In  graph.In[signal.Bursts]
	Out graph.Out[signal.Bursts]

	observations []observation // one for each segment of the head, then one for each pilot
	trial, best  []complex128  // for each observation, the smoothed sum of the others
}

// Setup reserves the smoother's memory.
func (b *carrierRecovery) Setup(*graph.Setup) error {
	layout := b.In.Get().Layout
	n := layout.Head/segment + len(layout.Pilots)
	b.observations, b.trial, b.best = make([]observation, n), make([]complex128, n), make([]complex128, n)
	return nil
}

// Trial corrects one burst.
func (b *carrierRecovery) Trial(t *graph.Trial) error {
	bursts := b.In.Get()
	in, out := &bursts.Lanes[t.Lane], &b.Out.Get().Lanes[t.Lane]
	if out.BurstInfo = in.BurstInfo; !in.Found {
		return nil
	}
	toRadians := 2 * math.Pi * float64(bursts.SamplesPerSymbol)
	coarse := in.CarrierOffset * toRadians
	b.observe(in, coarse)
	fit := fitLine(b.observations)
	for i, o := range b.observations {
		b.observations[i].phasor *= cmplx.Rect(1, -fit.at(o.symbol))
	}
	fit.slope += coarse
	out.CarrierOffset, out.Gain = fit.slope/toRadians, cmplx.Rect(1, fit.start)

	turns := out.Symbols
	b.unwind(turns, fit, b.smooth())
	offset := dcOffset(bursts.Layout, in, turns)
	for i, symbol := range in.Symbols {
		out.Symbols[i] = (symbol - offset) * turns[i]
	}
	return nil
}

// observe compares the known symbols with those received, at a carrier offset in radians a symbol.
func (b *carrierRecovery) observe(in *signal.Burst, frequency float64) {
	layout := b.In.Get().Layout
	b.observations = b.observations[:0]
	turn, step := complex(1, 0), cmplx.Rect(1, -frequency)
	for first := 0; first < layout.Head; first += segment {
		o := observation{symbol: float64(first) + (segment-1)/2.0}
		for i := first; i < first+segment; i++ {
			o.phasor, turn = o.phasor+in.Symbols[i]*cmplx.Conj(in.Known[i])*turn, turn*step
		}
		b.observations = append(b.observations, o)
	}
	for _, i := range layout.Pilots {
		phasor := in.Symbols[i] * cmplx.Conj(in.Known[i]) * cmplx.Rect(1, -frequency*float64(i))
		b.observations = append(b.observations, observation{float64(i), phasor})
	}
}

// smooth fills best, and reports whether any smoother beats the line alone.
func (b *carrierRecovery) smooth() (useful bool) {
	most := 0.0
	for _, o := range b.observations {
		most += real(o.phasor)
	}
	for _, memory := range memories {
		var before, after complex128
		for i, o := range b.observations {
			b.trial[i], before = before, scale(before+o.phasor, memory)
		}
		score := 0.0
		for i := len(b.observations) - 1; i >= 0; i-- {
			own := b.observations[i].phasor
			b.trial[i], after = b.trial[i]+after, scale(after+own, memory)
			if size := abs(b.trial[i]); size > 0 {
				score += real(own*cmplx.Conj(b.trial[i])) / size
			}
		}
		if score > most {
			most, useful, b.best, b.trial = score, true, b.trial, b.best
		}
	}
	return useful
}

// unwind sets the turn that corrects each symbol.
func (b *carrierRecovery) unwind(turns []complex128, fit line, smoothed bool) {
	if !smoothed {
		ramp(turns, -fit.start, -fit.slope)
		return
	}
	from, before := 0, cmplx.Phase(b.best[0]+b.observations[0].phasor)
	for i, o := range b.observations {
		to := int(o.symbol) + 1
		change := wrap(cmplx.Phase(b.best[i]+o.phasor) - before)
		ramp(turns[from:to], -fit.at(float64(from))-before, -fit.slope-change/float64(to-from))
		from, before = to, before+change
	}
}

// ramp writes unit phasors whose angle grows evenly.
func ramp(turns []complex128, start, slope float64) {
	turn, step := cmplx.Rect(1, start), cmplx.Rect(1, slope)
	for i := range turns {
		turns[i], turn = turn, turn*step
	}
}

// dcOffset returns the constant that a direct-conversion receiver adds: the mean of what the known symbols do not explain.
func dcOffset(layout *signal.BurstLayout, in *signal.Burst, turns []complex128) complex128 {
	var received, sent complex128
	var gain float64
	n := eachKnown(layout, func(i int) {
		expected := in.Known[i] * cmplx.Conj(turns[i])
		received, sent, gain = received+in.Symbols[i], sent+expected, gain+real(in.Symbols[i]*cmplx.Conj(expected))
	})
	return scale(received-scale(sent, gain/n), 1/n)
}

// eachKnown visits the positions of the known symbols, and returns their number.
func eachKnown(layout *signal.BurstLayout, visit func(i int)) float64 {
	for i := range layout.Head {
		visit(i)
	}
	for _, i := range layout.Pilots {
		visit(i)
	}
	return float64(layout.Head + len(layout.Pilots))
}
