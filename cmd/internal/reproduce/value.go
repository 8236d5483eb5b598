package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/cmd/internal/gain"
)

// value is a measured number with its 95% interval. It is NaN where a curve does not cross.
type value struct {
	gain.Interval
	unit string   // "dB", "dBm", rate, or empty for a plain number
	runs []string // that it comes from
}

// rate is the unit of error rates, which are written with an exponent.
const rate = "rate"

func exactly(x float64, unit string) value {
	return value{Interval: gain.Interval{Value: x, Low: x, High: x}, unit: unit}
}

// minus takes the two as independent. Curves of one seed mostly move together, so the interval errs on the wide side.
func (a value) minus(b value) value {
	crossing := func(v value) gain.Crossing { return gain.Crossing{Outcome: gain.Crosses, X: v.Interval} }
	return value{crossing(b).Over(crossing(a)), strings.TrimSuffix(a.unit, "m"), slices.Concat(a.runs, b.runs)}
}

// over divides two positive values.
func (a value) over(b value) value {
	return a.apply(math.Log).minus(b.apply(math.Log)).apply(math.Exp)
}

// apply passes the value through a monotonic function, which gives a plain number.
func (a value) apply(f func(float64) float64) value {
	low, high := f(a.Low), f(a.High)
	return value{gain.Interval{Value: f(a.Value), Low: min(low, high), High: max(low, high)}, "", a.runs}
}

// String gives the wider half of the interval, and no digits beyond it.
func (a value) String() string {
	half := max(a.High-a.Value, a.Value-a.Low)
	switch {
	case math.IsNaN(a.Value) || math.IsInf(a.Value, 0):
		return "out of the run's reach"
	case a.unit == rate && a.Value == 0:
		return "below " + rateText(a.High)
	case a.unit == rate:
		return fmt.Sprintf("%s ± %.0f%%", rateText(a.Value), math.Ceil(100*half/a.Value))
	case half == 0:
		return strings.TrimSpace(fmt.Sprintf("%.5g %s", a.Value, a.unit))
	case !(half < math.Inf(1)):
		return strings.TrimSpace(fmt.Sprintf("%.3g %s", a.Value, a.unit)) + " (interval open at one end)"
	}
	decimals := min(3, max(0, int(math.Ceil(-math.Log10(half/2)))))
	scale := math.Pow10(decimals)
	return strings.TrimSpace(fmt.Sprintf("%.*f ± %.*f %s", decimals, a.Value, decimals, math.Ceil(half*scale)/scale, a.unit))
}

func rateText(x float64) string {
	if x >= 0.01 {
		return fmt.Sprintf("%#.3g", x)
	}
	return strings.Replace(fmt.Sprintf("%.2e", x), "e-0", "e-", 1)
}

// level names a BER at which curves are compared, such as 1e-3.
func level(ber float64) string { return strings.Replace(fmt.Sprintf("%.0e", ber), "e-0", "e-", 1) }
