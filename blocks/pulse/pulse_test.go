package pulse

import (
	"math"
	"testing"
)

func TestPulsesHaveUnitEnergyAndDoNotInterfere(t *testing.T) {
	for _, c := range []struct {
		pulseParams
		mostDB float64
	}{
		// Cutting the pulse off sets these levels. A rolloff of 0.25 also has a tap where the formula is 0/0.
		{defaults, -48}, {pulseParams{3, 0.2, 1}, -40}, {pulseParams{4, 0.25, 1}, -38}, {pulseParams{8, 1, 1}, -60}, {pulseParams{16, 0.35, 4}, -48},
	} {
		taps, err := c.taps()
		if err != nil {
			t.Fatal(err)
		}
		correlation := func(lag int) (sum float64) {
			for i := lag; i < len(taps); i++ {
				sum += float64(taps[i]) * float64(taps[i-lag])
			}
			return sum
		}
		interference := 0.0
		for lag := c.SamplesPerSymbol; lag < len(taps); lag += c.SamplesPerSymbol {
			interference += 2 * correlation(lag) * correlation(lag)
		}
		if db := 10 * math.Log10(interference); math.Abs(correlation(0)-1) > 1e-6 || !(db < c.mostDB) {
			t.Errorf("%+v: energy %v, interference %.1f dB", c.pulseParams, correlation(0), db)
		}
	}
	if _, err := (pulseParams{4, 0.35, 3}).taps(); err == nil {
		t.Error("3 pulses were fitted into 4 samples")
	}
}
