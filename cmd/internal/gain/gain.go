// Package gain finds where curves cross a bit error rate, and the gaps between them there.
package gain

import (
	"fmt"
	"math"
	"slices"

	"github.com/risflow/risflow/cmd/internal/curve"
	"github.com/risflow/risflow/graph/sweep"
)

// Outcome says whether a curve crosses, and if not, why.
type Outcome string

// The outcomes.
const (
	Crosses    Outcome = "crosses"
	StaysAbove Outcome = "stays_above" // a floor, or a sweep that ends too soon
	StaysBelow Outcome = "stays_below" // a sweep that starts too late
	IntoLimit  Outcome = "into_limit"  // the first point past the BER has no errors, so nothing can be interpolated
	TooFew     Outcome = "too_few"     // fewer than two points lie on a numeric axis
)

// Interval is a value with its 95% interval. An end that the sweep does not reach is infinite.
type Interval struct{ Value, Low, High float64 }

var unknown = Interval{math.NaN(), math.Inf(-1), math.Inf(1)}

// Crossing is where one curve, or its theory, meets the BER.
type Crossing struct {
	Curve     string
	Measure   string // "ber", or the name of a theory of it
	Parameter string // on the horizontal axis
	Outcome   Outcome
	X         Interval // its Value is NaN unless the curve crosses
	// Nearest is the point that comes closest to crossing, if the curve does not.
	NearestX, NearestBER float64
	Unfinished           bool // some of the curve's points have not met their stop rule
}

// Table holds the crossings of all curves.
type Table struct {
	BER       float64
	Crossings []Crossing
}

// Check refuses a BER that no curve can cross.
func Check(ber float64) error {
	if !(ber > 0 && ber < 1) {
		return fmt.Errorf("a bit error rate lies between 0 and 1, such as 1e-3, and %g does not", ber)
	}
	return nil
}

// At finds where each curve of the rows, and each theory, crosses a BER.
func At(rows []sweep.Row, ber float64) Table {
	t := Table{BER: ber}
	for _, c := range curve.Group(rows) {
		simulated := c.Measures(func(e sweep.Estimate) bool { return e.Name == sweep.BER })
		for _, measure := range append(simulated, c.Theories(sweep.BER)...) {
			crossing := Crossing{Curve: c.Name, Measure: measure, Parameter: c.Parameter}
			var points []point
			for _, row := range c.Rows {
				e, has := row.Get(measure)
				if x, numeric := c.Number(row); has && numeric {
					points = append(points, point{x, Interval{e.Value, e.Low, e.High}})
					crossing.Unfinished = crossing.Unfinished || row.Stop == sweep.Unfinished
				}
			}
			crossing.find(points, ber)
			t.Crossings = append(t.Crossings, crossing)
		}
	}
	return t
}

// Find returns the crossing of a curve's measure, such as "ber" or "theory".
func (t Table) Find(name, measure string) (Crossing, bool) {
	i := slices.IndexFunc(t.Crossings, func(c Crossing) bool { return c.Curve == name && c.Measure == measure })
	if i < 0 {
		return Crossing{X: unknown}, false
	}
	return t.Crossings[i], true
}

// Over returns how much less of the parameter, such as power, c needs than another curve. It is NaN unless both cross.
//
// The two intervals combine as those of independent estimates. Curves of one seed share their draws, which
// mostly moves them together, and then the interval is wider than it need be.
func (c Crossing) Over(other Crossing) Interval {
	if c.Outcome != Crosses || other.Outcome != Crosses {
		return unknown
	}
	a, b := c.X, other.X
	gap := b.Value - a.Value
	return Interval{gap, gap - math.Hypot(b.Value-b.Low, a.High-a.Value), gap + math.Hypot(b.High-b.Value, a.Value-a.Low)}
}
