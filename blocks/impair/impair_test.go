package impair

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

const samples = 100_000

func tone(n float64) complex128 { return cmplx.Rect(1, 2*math.Pi*0.17*n) }

// onTone runs a block on a tone at the edge of a burst's band.
func onTone(t *testing.T, block string, params graph.Params) *signal.Waveform {
	h := graphtest.New(t, block, params)
	graphtest.Feed(h, "in", func(s *graph.Setup) *signal.Waveform {
		w := signal.NewWaveform(s, samples)
		if s.Lanes() > 0 {
			w.Begin(0, samples)
		}
		for i := range w.Len() {
			w.Set(i, complex64(tone(float64(i))))
		}
		return w
	})
	h.Run(1)
	return graphtest.Output[signal.Waveform](h, "out")
}

func TestEffectsFollowTheirFormulas(t *testing.T) {
	for _, c := range []struct {
		block  string
		params graph.Params
		want   func(n float64) complex128
	}{
		{"impair.timing", graph.Params{"delay_samples": 12.3}, func(n float64) complex128 { return tone(n - 12.3) }},
		{"impair.timing", graph.Params{"delay_samples": 0.5, "clock_ppm": 50}, func(n float64) complex128 { return tone(n/1.00005 - 0.5) }},
		{"impair.timing", graph.Params{"clock_ppm": -50}, func(n float64) complex128 { return tone(n / 0.99995) }},
		{"impair.carrier", graph.Params{"gain": 2, "phase_deg": 90, "carrier_offset": -0.17}, func(float64) complex128 { return 2i }},
		{"impair.clipping", graph.Params{"level": 0.25}, func(n float64) complex128 { return tone(n) / 4 }},
		{"impair.clipping", graph.Params{"level": 1.1}, tone},
		{"impair.iq", graph.Params{"gain_db": -20, "phase_deg": 30}, func(n float64) complex128 {
			return complex(real(tone(n)), math.Sin(2*math.Pi*0.17*n-math.Pi/6)/10)
		}},
	} {
		out := onTone(t, c.block, c.params)
		for i := 50; i < samples-50; i++ {
			if want := c.want(float64(i)); cmplx.Abs(complex128(out.At(i))-want) > 2e-3 {
				t.Fatalf("%s %v: sample %d is %v, want %v", c.block, c.params, i, out.At(i), want)
			}
		}
	}
}

func TestNoiseHasItsVariance(t *testing.T) {
	noisy := onTone(t, "impair.noise", graph.Params{"signal_dbm": 7, "noise_dbm": -3})
	wandering := onTone(t, "impair.phase-noise", graph.Params{"linewidth": 1e-3})
	var noise, steps float64
	for i := 1; i < samples; i++ {
		noise += math.Pow(cmplx.Abs(complex128(noisy.At(i))-tone(float64(i))), 2) / samples
		steps += math.Pow(cmplx.Phase(complex128(wandering.At(i)/wandering.At(i-1))/tone(1)), 2) / samples
	}
	if math.Abs(noise/0.1-1) > 0.02 || math.Abs(steps/(2*math.Pi*1e-3)-1) > 0.02 {
		t.Errorf("the noise has the variance %v, and the phase's steps %v", noise, steps)
	}
}
