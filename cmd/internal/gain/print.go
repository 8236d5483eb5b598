package gain

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/risflow/risflow/cmd/internal/curve"
	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/graph/sweep"
)

// mostPrinted is the number of curves up to which the text shows every pair.
const mostPrinted = 8

// pair is two crossings to compare, of which the first needs less.
type pair struct{ less, more Crossing }

// groups sorts the crossings that compare with each other, by rising X: those of one measure along one parameter.
func (t Table) groups() [][]Crossing {
	var groups [][]Crossing
	for _, c := range t.Crossings {
		if c.Outcome != Crosses {
			continue
		}
		i := slices.IndexFunc(groups, func(g []Crossing) bool { return g[0].Measure == c.Measure && g[0].Parameter == c.Parameter })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], c)
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b Crossing) int { return cmp.Compare(a.X.Value, b.X.Value) })
	}
	return groups
}

// pairs lists all pairs within each group, or only neighbours in a group of more than most.
func (t Table) pairs(most int) (pairs []pair, all bool) {
	all = true
	for _, group := range t.groups() {
		all = all && len(group) <= most
		for i, less := range group {
			for j, more := range group[i+1:] {
				if j == 0 || len(group) <= most {
					pairs = append(pairs, pair{less, more})
				}
			}
		}
	}
	return pairs, all
}

// WriteText prints the crossings and gaps for a person to read.
func (t Table) WriteText(w io.Writer) error {
	if len(t.Crossings) == 0 {
		_, err := fmt.Fprintf(w, "No curve has a BER, so none crosses %g.\n", t.BER)
		return err
	}
	lines := [][]string{{fmt.Sprintf("At BER %g", t.BER), "crossing", "95% interval"}}
	for _, c := range t.Crossings {
		crossing, remark := "none", c.reason()
		if c.Outcome == Crosses {
			unit := curve.Unit(c.Parameter)
			crossing, remark = c.X.text(unit)
			if unit == "" {
				crossing = c.Parameter + " = " + crossing
			}
		}
		if c.Unfinished {
			remark += " (unfinished)"
		}
		lines = append(lines, []string{c.title(), crossing, remark})
	}
	pairs, all := t.pairs(mostPrinted)
	if len(pairs) > 0 {
		lines = append(lines, nil, []string{"Curve", "crosses before", "by", "95% interval"})
	}
	for _, p := range pairs {
		gap, interval := p.less.Over(p.more).text(gapUnit(p.less.Parameter))
		lines = append(lines, []string{p.less.title(), p.more.title(), gap, interval})
	}
	if !all {
		lines = append(lines, []string{"These are the gaps between neighbours; gains.csv holds every pair."})
	}
	return table.Aligned(w, lines)
}

// WriteCSV writes a record for each crossing and then for each gap. What is unknown is empty.
func (t Table) WriteCSV(w io.Writer) error {
	records := [][]string{{"kind", "at_ber", "curve", "other_curve", "measure", "parameter", "value", "low", "high", "unit", "outcome", "unfinished"}}
	add := func(kind string, c, other Crossing, i Interval, unit string) {
		records = append(records, []string{
			kind, cell(t.BER), table.CSVCell(c.Curve), table.CSVCell(other.Curve), table.CSVCell(c.Measure), table.CSVCell(c.Parameter),
			cell(i.Value), cell(i.Low), cell(i.High), unit, string(c.Outcome), strconv.FormatBool(c.Unfinished || other.Unfinished),
		})
	}
	for _, c := range t.Crossings {
		add("crossing", c, Crossing{}, c.X, curve.Unit(c.Parameter))
	}
	pairs, _ := t.pairs(math.MaxInt)
	for _, p := range pairs {
		add("gap", p.less, p.more, p.less.Over(p.more), gapUnit(p.less.Parameter))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func cell(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', 7, 64)
}

// reason says in words why a curve does not cross, and is empty if it does.
func (c Crossing) reason() string {
	where := fmt.Sprintf("at %s = %g", c.Parameter, c.NearestX)
	switch c.Outcome {
	case StaysAbove:
		return fmt.Sprintf("never crosses: its lowest BER is %.2e, %s", c.NearestBER, where)
	case StaysBelow:
		if c.NearestBER == 0 {
			return "never crosses: no point has errors"
		}
		return fmt.Sprintf("never crosses: it starts below, with %.2e %s", c.NearestBER, where)
	case IntoLimit:
		return fmt.Sprintf("crosses only into a point with no errors, from %.2e %s: use more trials or a finer step", c.NearestBER, where)
	case TooFew:
		return "too few points: it needs two along a numeric parameter"
	}
	return ""
}

func (c Crossing) title() string {
	if c.Measure == sweep.BER {
		return c.Curve
	}
	return c.Curve + " (" + c.Measure + ")"
}

// gapUnit is the unit of a difference: two powers in dBm lie so many dB apart.
func gapUnit(parameter string) string {
	unit := curve.Unit(parameter)
	if strings.HasPrefix(unit, "dB") {
		return "dB"
	}
	return unit
}

func (i Interval) text(unit string) (value, interval string) {
	number := func(x float64) string {
		if strings.HasPrefix(unit, "dB") {
			return fmt.Sprintf("%.2f", x)
		}
		return fmt.Sprintf("%.4g", x)
	}
	switch lowOpen, highOpen := math.IsInf(i.Low, 0), math.IsInf(i.High, 0); {
	case lowOpen && highOpen:
		interval = "wider than the sweep"
	case lowOpen:
		interval = "at most " + number(i.High)
	case highOpen:
		interval = "at least " + number(i.Low)
	case i.Low == i.High:
		interval = "no sampling error"
	default:
		interval = number(i.Low) + " to " + number(i.High)
	}
	return strings.TrimSpace(number(i.Value) + " " + unit), interval
}
