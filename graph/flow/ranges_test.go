package flow

import (
	"flag"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func TestRanges(t *testing.T) {
	for text, want := range map[string]string{
		"0:3": "0 1 2 3", "[0 : 2 : 4]": "0 2 4", "0:4:10": "0 4 8", "5:5": "5", "4:-2:-2": "4 2 0 -2", "−2:−1": "-2 -1",
		"0:0.1:0.3": "0 0.1 0.2 0.3", "-0.3:0.1:0": "-0.3 -0.2 -0.1 0", "0.3:-0.1:0": "0.3 0.2 0.1 0", "0.9:.03:.99": "0.9 0.93 0.96 0.99",
		"1e-7:1e-7:3e-7": "1e-07 2e-07 3e-07", "0:1, 5 inf": "0 1 5 inf", "5e9:0.1:5000000000.2": "5e+09 5.0000000001e+09 5.0000000002e+09",
	} {
		if got, err := splitNumbers(text, 10); strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, %v, want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"0:0:1", "3:0", "0:30:2", "0:inf", "1:2:3:4", "0:", "0:10", "0:5,0:5", "nan:1", "-1e308:1e308"} {
		if got, err := splitNumbers(text, 10); err == nil {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestRangesHoldExactDecimals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start, step := rapid.IntRange(-1e6, 1e6).Draw(t, "start"), rapid.IntRange(1, 999).Draw(t, "step")
		count, places := rapid.IntRange(1, 200).Draw(t, "count"), rapid.IntRange(0, 9).Draw(t, "places")
		step *= rapid.SampledFrom([]int{1, -1}).Draw(t, "sign")
		decimal := func(n int) string {
			x, _ := strconv.ParseFloat(fmt.Sprintf("%de-%d", n, places), 64)
			return fmt.Sprint(x)
		}
		got, err := expandRange(decimal(start)+":"+decimal(step)+":"+decimal(start+(count-1)*step), maxPoints)
		if len(got) != count {
			t.Fatalf("got %d points, %v", len(got), err)
		}
		for i := range got {
			if want := decimal(start + i*step); got[i] != want {
				t.Fatalf("got %s, want %s", got[i], want)
			}
		}
	})
}

func FuzzSplitNumbers(f *testing.F) {
	f.Add("[0:2:30, 35 -inf]")
	f.Add("1e-300:1e300:1e301")
	f.Fuzz(func(t *testing.T, text string) {
		if got, _ := splitNumbers(text, 100); len(got) > 100 || strings.Contains(strings.Join(got, ""), ":") {
			t.Errorf("got %q", got)
		}
	})
}
