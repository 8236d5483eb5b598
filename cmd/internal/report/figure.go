package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/cmd/internal/curve"
	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// mostPanels bounds a figure whose panels nobody chose.
const mostPanels = 24

// line is a curve with what the flow says of drawing it.
type line struct {
	curve.Curve
	show []string // the measures to draw
}

// figure plots a result. It has no panels if nothing was measured.
func figure(r *result.Result) plot.Figure {
	// The last place is for curves that no panel of the flow names, as when runs are compared.
	hints := append(slices.Clone(r.Panels), flow.Panel{})
	lines := make([][]line, len(hints))
	for _, c := range curve.Group(r.Rows) {
		place, hint := findHint(r.Panels, c.Rows[0].Curve)
		if rest, found := strings.CutPrefix(c.Name, hint.Name); found {
			c.Name = hint.Label + rest
		}
		lines[place] = append(lines[place], line{c, withPredicted(c, hint.Show)})
	}
	f := plot.Figure{Title: r.Title, Warning: warning(r)}
	for i, hint := range hints {
		all := panels(lines[i], hint)
		f.Panels = append(f.Panels, all[:min(len(all), mostPanels)]...)
	}
	return f
}

// withPredicted adds to a plain plot of the BER the rate that the curve's only theory is of, such as the symbol error rate.
func withPredicted(c curve.Curve, show []string) []string {
	if !slices.Equal(show, []string{sweep.BER}) || len(c.Theories(sweep.BER)) > 0 {
		return show
	}
	for _, e := range c.Rows[0].Estimates {
		if e.Predicts != "" {
			return []string{sweep.BER, e.Predicts}
		}
	}
	return show
}

// findHint finds the panel and curve that a row belongs to. A sink's name may follow the curve's in the row.
func findHint(panels []flow.Panel, name string) (place int, hint flow.Curve) {
	place = len(panels)
	for i, panel := range panels {
		for _, c := range panel.Curves {
			if strings.HasPrefix(name+" ", c.Name+" ") && len(c.Name) > len(hint.Name) {
				place, hint = i, c
			}
		}
	}
	return place, hint
}

func warning(r *result.Result) string {
	var warnings []string
	if r.Unfinished {
		warnings = append(warnings, "Unfinished run")
	}
	if r.Shard != "" {
		warnings = append(warnings, "Shard "+r.Shard+" alone")
	}
	if r.Mixed() {
		warnings = append(warnings, "Counts of several builds are mixed")
	}
	return strings.Join(warnings, ". ")
}

// panels gives a panel to each parameter that the lines sweep. Lines that have none of the measures that
// they should show get a panel for each measure that they do have.
func panels(lines []line, hint flow.Panel) []plot.Panel {
	var all []plot.Panel
	for len(lines) > 0 {
		parameter := lines[0].Parameter
		along := slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return l.Parameter != parameter })
		lines = slices.DeleteFunc(lines, func(l line) bool { return l.Parameter == parameter })
		if p := panel(along, hint); len(p.Series) > 0 {
			all = append(all, p)
			continue
		}
		plain := flow.Panel{Title: hint.Title, X: hint.X, XLabel: hint.XLabel, XScale: hint.XScale}
		for _, measure := range defaultMeasures(along) {
			for i := range along {
				along[i].show = []string{measure}
			}
			all = append(all, panel(along, plain))
		}
	}
	return all
}

// defaultMeasures is the BER, or where there is none, every measure.
func defaultMeasures(lines []line) []string {
	var names []string
	for _, l := range lines {
		for _, row := range l.Rows {
			for _, e := range row.Estimates {
				if name := cmp.Or(e.Predicts, e.Name); !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
		}
	}
	if slices.Contains(names, sweep.BER) {
		return []string{sweep.BER}
	}
	return names
}

func panel(lines []line, hint flow.Panel) plot.Panel {
	p := plot.Panel{Title: hint.Title, X: xAxis(lines)}
	if hint.X == lines[0].Parameter {
		p.X.Label, p.X.Log = cmp.Or(hint.XLabel, p.X.Label), isLog(hint.XScale, p.X.Log) && p.X.Categories == nil
	}
	var shown []string
	rates := true
	for _, l := range lines {
		// A theory comes with its rate, and is not drawn a second time.
		measures := slices.DeleteFunc(slices.Clone(l.show), func(measure string) bool {
			return slices.ContainsFunc(l.show, func(rate string) bool { return slices.Contains(l.Theories(rate), measure) })
		})
		for _, measure := range measures {
			theories := 0
			for _, estimate := range l.Measures(func(e sweep.Estimate) bool { return e.Name == measure || e.Predicts == measure }) {
				s, rate := series(l.Curve, estimate, p.X)
				s.Name, rates = seriesName(l, measure, len(lines) == 1 && hint.Title == "", len(measures) > 1), rates && rate != ""
				if s.Kind == plot.Theory {
					if theories++; theories > 1 {
						s.Name = strings.TrimPrefix(s.Name+", "+curve.Words(estimate), ", ")
					}
				}
				p.Series, shown = append(p.Series, s), append(shown, cmp.Or(rate, measure))
			}
		}
	}
	p.Y = plot.Axis{Label: cmp.Or(hint.YLabel, yLabel(shown, rates)), Log: isLog(hint.YScale, rates)}
	if hint.YMin != 0 {
		p.Y.Min = &hint.YMin
	}
	return p
}

func isLog(scale string, otherwise bool) bool { return scale == "log" || scale == "" && otherwise }

func seriesName(l line, measure string, onlyLine, severalMeasures bool) string {
	name := l.Name
	if l.Parameter == "" || onlyLine && severalMeasures {
		name = "" // the axis names the curve, or nothing needs to
	}
	if !severalMeasures {
		return name
	}
	words := curve.Words(measure)
	if measure == sweep.BER {
		words = "BER"
	}
	return strings.TrimPrefix(name+", "+words, ", ")
}

func yLabel(measures []string, rates bool) string {
	slices.Sort(measures)
	if measures = slices.Compact(measures); rates && len(measures) > 1 {
		if slices.ContainsFunc(measures, func(m string) bool { return !strings.HasSuffix(m, sweep.BER) }) {
			return "Error rate"
		}
		return curve.Label(sweep.BER)
	}
	for i, measure := range measures {
		measures[i] = curve.Label(measure)
	}
	return strings.Join(measures, ", ")
}

// series takes one estimate along a curve, and names the rate that it measures or predicts, if any.
func series(c curve.Curve, estimate string, x plot.Axis) (s plot.Series, rate string) {
	for _, row := range c.Rows {
		point := plot.Point{Y: math.NaN()}
		if point.X, _ = c.Number(row); x.Categories != nil {
			point.X = float64(slices.Index(x.Categories, category(c, row)))
		}
		if e, has := row.Get(estimate); has {
			if rate = e.Predicts; e.Statistic == graph.Rate {
				rate = e.Name
			}
			point.Y, point.Low, point.High = e.Value, e.Low, e.High
			if e.Predicts != "" {
				s.Kind = plot.Theory
			} else if point.Unfinished = row.Stop == sweep.Unfinished; e.UpperLimit {
				point.Y, point.Limit = e.High, true
			}
		}
		s.Points = append(s.Points, point)
	}
	return s, rate
}

func category(c curve.Curve, row sweep.Row) string {
	if c.Parameter == "" {
		return c.Name
	}
	return c.X(row).Text()
}

// xAxis is categorical unless there are several values and all are finite numbers.
func xAxis(lines []line) plot.Axis {
	axis := plot.Axis{Label: curve.Label(lines[0].Parameter)}
	var values []float64
	numeric := true
	for _, c := range lines {
		for _, row := range c.Rows {
			x, ok := c.Number(row)
			values, numeric = append(values, x), numeric && ok
		}
	}
	slices.Sort(values)
	if values = slices.Compact(values); numeric && len(values) > 1 {
		axis.Log = geometric(values) && !strings.HasPrefix(curve.Unit(lines[0].Parameter), "dB")
		return axis
	}
	for _, c := range lines {
		for _, row := range c.Rows {
			if name := category(c.Curve, row); !slices.Contains(axis.Categories, name) {
				axis.Categories = append(axis.Categories, name)
			}
		}
	}
	return axis
}

// geometric reports whether rising values grow by factors, as 16, 32, 64, 128 and 1, 2, 5, 10 do.
func geometric(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if values[i] < 1.4*values[i-1] {
			return false
		}
	}
	return values[0] > 0 && len(values) > 2 && values[len(values)-1] >= 8*values[0]
}
