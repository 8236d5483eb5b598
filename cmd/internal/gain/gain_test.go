package gain

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/graph/sweep"
)

// counted is a curve with the given errors in a million trials at 0, 10, 20... dB.
func counted(name string, errors ...int64) (rows []sweep.Row) {
	for i, n := range errors {
		rows = append(rows, fixture.Row(name, 10*float64(i), n, 1e6, float64(n)/1e6))
	}
	return rows
}

func TestOutcomes(t *testing.T) {
	for _, test := range []struct {
		errors  []int64
		outcome Outcome
		x       float64
		says    string
	}{
		{[]int64{1e5, 1e4, 100, 0}, Crosses, 15, "15.00 dB"},
		{[]int64{0, 100, 1e4, 1e5}, Crosses, 15, "15.00 dB"},
		{[]int64{1e4, 1000, 100}, Crosses, 10, "10.00 dB"},
		{[]int64{1e4, 1000}, Crosses, 10, "at least 9."},
		{[]int64{1000, 100}, Crosses, 0, "at most 0."},
		{[]int64{1e4, 100, 2000, 10}, Crosses, 5, "5.00 dB"},
		{[]int64{1e5, 3000, 3100}, StaysAbove, 0, "lowest BER is 3.00e-03, at snr_db = 10"},
		{[]int64{500, 20, 0}, StaysBelow, 0, "starts below, with 5.00e-04 at snr_db = 0"},
		{[]int64{0, 0}, StaysBelow, 0, "no point has errors"},
		{[]int64{1e5, 1e4, 0}, IntoLimit, 0, "only into a point with no errors"},
		{[]int64{1000}, TooFew, 0, "too few points"},
	} {
		table := At(counted("a", test.errors...), 1e-3)
		c, _ := table.Find("a", sweep.BER)
		var text strings.Builder
		if err := table.WriteText(&text); err != nil || !strings.Contains(text.String(), test.says) {
			t.Errorf("%v: want %q in\n%s%v", test.errors, test.says, &text, err)
		}
		crosses := math.Abs(c.X.Value-test.x) < 1e-9 && c.X.Low < c.X.Value && c.X.Value < c.X.High
		if c.Outcome != test.outcome || crosses != (c.Outcome == Crosses) || math.IsNaN(c.X.Value) == crosses {
			t.Errorf("%v: got %+v, want %s at %g", test.errors, c, test.outcome, test.x)
		}
	}
}

// BPSK reaches 1e-3 at 6.7895 dB. A chord lies under a waterfall, so a crossing comes out early.
func TestInterpolationError(t *testing.T) {
	for step, most := range map[float64]float64{1: 0.03, 2: 0.11, 5: 0.70} {
		worst := 0.0
		for start := -step; start < 0; start += step / 50 {
			var rows []sweep.Row
			for snr := start; snr < 13; snr += step {
				rows = append(rows, fixture.Row("a", snr, 0, 1, fixture.BPSK(snr)))
			}
			c, _ := At(rows, 1e-3).Find("a", "theory")
			if c.X.Low != c.X.High || c.X.Value > 6.7896 {
				t.Fatalf("an exact theory crosses at %+v", c.X)
			}
			worst = max(worst, 6.7895-c.X.Value)
		}
		if t.Logf("step %g dB: early by up to %.3f dB", step, worst); !(worst < most) {
			t.Errorf("want under %g", most)
		}
	}
}

func TestIntervalsCover(t *testing.T) {
	const runs = 1000
	random := rand.NewPCG(1, 1)
	for _, trials := range []float64{2e4, 1e6} {
		var crossings, gaps float64
		for range runs {
			var rows []sweep.Row
			// Straight lines, a decade in 10 dB, that cross at 10 and 13 dB: on a point and between two.
			for name, at := range []float64{10, 13} {
				for snr := 0.0; snr <= 24; snr += 2 {
					errors := distuv.Binomial{N: trials, P: math.Pow(10, -3-(snr-at)/10), Src: random}.Rand()
					rows = append(rows, fixture.Row(string(rune('a'+name)), snr, int64(errors), int64(trials), 0))
				}
			}
			table := At(rows, 1e-3)
			a, _ := table.Find("a", sweep.BER)
			b, _ := table.Find("b", sweep.BER)
			if a.X.Low <= 10 && 10 <= a.X.High {
				crossings++
			}
			if gap := a.Over(b); gap.Low <= 3 && 3 <= gap.High {
				gaps++
			}
		}
		t.Logf("%g trials: crossings covered in %g and gaps in %g of %d runs", trials, crossings, gaps, runs)
		// Three standard errors below 95%; an interval that never misses is too wide.
		if min(crossings, gaps) < 0.929*runs || max(crossings, gaps) == runs {
			t.Error("want about 95%")
		}
	}
}

func TestCSV(t *testing.T) {
	var text strings.Builder
	rows := slices.Concat(counted(fixture.Hostile, 1e5, 1e4, 100), counted("b", 1e4, 100), counted("floor", 1e5, 1e5))
	if err := At(rows, 1e-3).WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil || len(records) != 1+6+2 {
		t.Fatalf("%v in\n%s", err, &text)
	}
	if got, want := records[7][:7], []string{"gap", "0.001", "b", "'" + fixture.Hostile, "ber", "snr_db", "10"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := records[5][6:11], []string{"", "", "", "dB", "stays_above"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCheck(t *testing.T) {
	for _, ber := range []float64{0, -1, 1, math.NaN(), math.Inf(1)} {
		if Check(ber) == nil {
			t.Errorf("%g was taken", ber)
		}
	}
	if err := Check(1e-3); err != nil {
		t.Error(err)
	}
}
