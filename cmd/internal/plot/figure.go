// Package plot draws figures that are fit for a paper, as PNG, SVG and PDF.
//
// A [Figure] is plain data. One panel is as wide as an IEEE column and several are as wide as the page.
// Legends lie below the axes, so that they cover no data. All text is drawn as it is given, never as markup.
package plot

import (
	"math"
	"slices"

	"github.com/risflow/risflow/graph"
)

// Figure is one or more panels under a title.
type Figure struct {
	Title   string
	Warning string // shown in red under the title, such as that the run is unfinished
	Panels  []Panel
}

// Panel is one pair of axes.
type Panel struct {
	Title     string
	X, Y      Axis
	EqualAxes bool  // one scale on both axes, as the complex plane needs
	Heat      *Heat // optional, under the series and on linear axes
	Series    []Series
}

// Axis describes a scale.
type Axis struct {
	Label      string
	Log        bool
	Min, Max   *float64 // nil fits the data
	Categories []string // if set, the axis has these names at 0, 1, 2...
}

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Measured Kind = iota // markers joined by a line, in a band of their intervals
	Theory               // a dashed line, which never stretches a log axis below what was measured
	Line                 // a plain line
	Scatter              // markers alone
	Cloud                // small pale dots
)

// Series is a set of points, joined in the order given. Series of one name share a colour, a marker and a
// legend entry throughout a figure, which is how a theory is tied to its curve.
type Series struct {
	Name   string
	Kind   Kind
	Points []Point
}

// Point is one value. One that its axes cannot show, such as a NaN, leaves a gap.
type Point struct {
	X, Y       float64
	Low, High  float64 // the interval of Y; there is none unless Low < High
	Limit      bool    // Y is an upper limit, drawn as an arrow
	Unfinished bool    // drawn hollow
	Label      string  // drawn beside it
}

// HasInterval reports whether the point has an interval to draw.
func (p Point) HasInterval() bool { return p.Low < p.High && !p.Limit }

// Heat is a grid of values, shown as colours with a colour bar.
type Heat struct {
	Label    string      // of the colour bar
	X, Y     []float64   // the cells' centres, rising
	Z        [][]float64 // Z[row][column] lies at X[column], Y[row]; a NaN is left blank
	Min, Max *float64    // the ends of the colour bar; nil fits the data
}

// Points pairs two lists of coordinates.
func Points(x, y []float64) []Point {
	points := make([]Point, min(len(x), len(y)))
	for i := range points {
		points[i] = Point{X: x[i], Y: y[i]}
	}
	return points
}

// FromPictures turns blocks' pictures into one figure for each name, with the names in order of appearance.
func FromPictures(pictures []graph.Picture) (names []string, figures []Figure) {
	for _, picture := range pictures {
		i := slices.Index(names, picture.Name)
		if i < 0 {
			i = len(names)
			names, figures = append(names, picture.Name), append(figures, Figure{})
		}
		figures[i].Panels = append(figures[i].Panels, picturePanel(picture))
	}
	return names, figures
}

func picturePanel(picture graph.Picture) Panel {
	panel := Panel{
		Title: picture.Title, EqualAxes: picture.EqualAxes,
		X: Axis{Label: picture.XLabel}, Y: Axis{Label: picture.YLabel},
	}
	for _, s := range picture.Series {
		series := Series{Name: s.Name, Kind: Scatter, Points: Points(s.X, s.Y)}
		if s.Line {
			series.Kind = Line
		} else if s.Faint {
			series.Kind = Cloud
		}
		for i := range min(len(s.Labels), len(series.Points)) {
			series.Points[i].Label = s.Labels[i]
		}
		panel.Series = append(panel.Series, series)
	}
	return panel
}

// Shows reports whether the panel's kinds of axis have a place for the point.
func (p Panel) Shows(point Point) bool { return p.X.holds(point.X) && p.Y.holds(point.Y) }

func (a Axis) holds(v float64) bool {
	// The bound leaves room for margins without overflow, and is false for a NaN.
	return math.Abs(v) < 1e250 && (!a.Log || v > 1e-250)
}

// Dodged returns the i-th series, shifted along a categorical x axis so that series stand side by side.
func (p Panel) Dodged(i int) Series {
	s := p.Series[i]
	if p.X.Categories == nil {
		return s
	}
	names := seriesNames(p)
	n := float64(len(names))
	s.Points = slices.Clone(s.Points)
	for j := range s.Points {
		s.Points[j].X += (float64(slices.Index(names, s.Name)) - (n-1)/2) * min(0.15, 0.7/n)
	}
	return s
}

// Marks reports which of the marks that need a key the panels use.
func Marks(panels ...Panel) (theory, limit, unfinished bool) {
	for _, panel := range panels {
		for _, s := range panel.Series {
			theory = theory || s.Kind == Theory
			for _, point := range s.Points {
				limit = limit || point.Limit
				unfinished = unfinished || point.Unfinished && !point.Limit
			}
		}
	}
	return theory, limit, unfinished
}

// seriesNames lists the distinct names in order of appearance.
func seriesNames(panels ...Panel) []string {
	var names []string
	seen := map[string]bool{}
	for _, panel := range panels {
		for _, s := range panel.Series {
			if !seen[s.Name] {
				seen[s.Name] = true
				names = append(names, s.Name)
			}
		}
	}
	return names
}
