package sweep

import (
	"flag"
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"pgregory.net/rapid"

	"github.com/risflow/risflow/graph"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func TestOneBitATrialGivesJeffreysInterval(t *testing.T) {
	// From scipy.stats.beta.ppf([0.025, 0.975], errors + 0.5, trials - errors + 0.5).
	for _, c := range []struct{ errors, trials, low, high float64 }{
		{1, 10, 0.0110116738, 0.381314771},
		{3, 1000, 0.000845634802, 0.00798436736},
		{500, 1000, 0.469047713, 0.530952287},
		{1, 1e+09, 1.07897641e-10, 4.67420179e-09},
		{200, 1e+08, 1.73706265e-06, 2.29187349e-06},
		{20000, 1e+08, 0.000197242913, 0.000202786019},
		{5e+07, 1e+08, 0.499902002, 0.500097998},
	} {
		e := rate(1, graph.Moments{Hits: c.errors, Sum: c.errors, Sum2: c.errors, Sum3: c.errors}, int64(c.trials))
		width := c.high - c.low
		if math.Abs(e.Low-c.low) > 1e-3*width || math.Abs(e.High-c.high) > 1e-3*width {
			t.Errorf("%+v: got %g to %g", c, e.Low, e.High)
		}
	}
}

func TestLimitingFormsJoinTheExactQuantile(t *testing.T) {
	for _, c := range [][2]float64{{10_001, 10_002}, {10_001, 1e7}, {1.5, 1.1e6}, {300, 3.1e6}} {
		low, high := mathext.InvRegIncBeta(c[0], c[1], tail), mathext.InvRegIncBeta(c[0], c[1], 1-tail)
		if got := betaQuantile(c[0], c[1], 1-tail); math.Abs(got-high) > 1e-4*(high-low) {
			t.Errorf("%v: got %g, want %g", c, got, high)
		}
	}
}

func TestStandardErrorIsOverTrials(t *testing.T) {
	var sums graph.Moments
	for _, errors := range []float64{0, 0, 8, 0} {
		sums.Add(errors)
	}
	// Over 32 independent bits it would be 0.077.
	if e := rate(8, sums, 4); e.Value != 0.25 || e.Stderr != 0.25 {
		t.Errorf("got %+v", e)
	}
}

func TestIntervalHoldsItsValueWithinZeroAndOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chances := rapid.IntRange(1, 100_000).Draw(t, "chances")
		var sums graph.Moments
		bursts := rapid.SliceOfN(rapid.IntRange(0, chances), 1, 20).Draw(t, "bursts")
		repeats := float64(rapid.Int64Range(1, 1e9).Draw(t, "repeats"))
		for _, burst := range bursts {
			if x := float64(burst); x > 0 {
				sums.Merge(graph.Moments{Hits: repeats, Sum: repeats * x, Sum2: repeats * x * x, Sum3: repeats * x * x * x})
			}
		}
		e := rate(chances, sums, int64(len(bursts))*int64(repeats)+rapid.Int64Range(0, 1e13).Draw(t, "clean"))
		if !(0 <= e.Low && e.Low <= e.Value && e.Value <= e.High && e.High <= 1 && e.Low < e.High) {
			t.Fatalf("got %+v", e)
		}
	})
}
