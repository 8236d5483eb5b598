package array

import (
	"fmt"
	"math"

	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("array.pattern", "Gives the directivity, beamwidths and side lobes of a planar array at broadside, and draws its pattern.",
		pattern{Side: 8, Spacing: 0.5})
}

// pattern is for isotropic elements with equal weights, which radiate over the full sphere. The azimuth
// cut is the plane of the normal and x; the elevation cut is that of the normal and y.
type pattern struct {
	Side     int     `param:"side" min:"1" max:"256" help:"elements along x"`
	SideY    int     `param:"side_y" min:"0" max:"256" help:"along y; 0 makes a square"`
	Spacing  float64 `param:"spacing" min:"1e-3" max:"100" help:"wavelengths between elements along x"`
	SpacingY float64 `param:"spacing_y" min:"0" max:"100" help:"along y; 0 is as along x"`

	array Planar
}

func (b *pattern) Setup(s *graph.Setup) error {
	b.array = Rectangle(b.Side, b.SideY, b.Spacing, b.SpacingY)
	s.Constant("directivity_dbi", 10*math.Log10(b.array.directivity()))
	for _, c := range b.array.cuts() {
		if width, ok := c.beamwidthDeg(); ok {
			s.Constant(c.name+"_beamwidth_deg", width)
		}
		if level, ok := c.sideLobeDB(); ok {
			s.Constant(c.name+"_side_lobe_db", level)
		}
	}
	return nil
}

func (*pattern) Work(*graph.Frame) error { return nil }

func (b *pattern) Pictures() []graph.Picture {
	const points, depthDB = 1801, 40
	picture := graph.Picture{
		Name: "pattern", Title: fmt.Sprintf("%d x %d", b.array.X, b.array.Y),
		XLabel: "Angle from broadside (degrees)", YLabel: "Directivity (dBi)",
	}
	peakDB := 10 * math.Log10(b.array.directivity())
	cuts := b.array.cuts()
	if cuts[0].line == cuts[1].line {
		cuts = []cut{{"azimuth and elevation", cuts[0].line}}
	}
	for _, c := range cuts {
		series := graph.Series{Name: c.name, Line: true}
		for i := range points {
			degrees := 180*float64(i)/(points-1) - 90
			levelDB := 10 * math.Log10(c.power(c.spacing*math.Sin(degrees*math.Pi/180)))
			series.X, series.Y = append(series.X, degrees), append(series.Y, peakDB+max(levelDB, -depthDB))
		}
		picture.Series = append(picture.Series, series)
	}
	return []graph.Picture{picture}
}

// directivity is exact: over the sphere, two elements r wavelengths apart have the correlation sin(2 pi r)/(2 pi r).
func (a Planar) directivity() float64 {
	mean := 0.0
	for m := 1 - a.X; m < a.X; m++ {
		for n := 1 - a.Y; n < a.Y; n++ {
			pairs := float64((a.X - max(m, -m)) * (a.Y - max(n, -n)))
			if phase := 2 * math.Pi * math.Hypot(float64(m)*a.SpacingX, float64(n)*a.SpacingY); phase > 0 {
				pairs *= math.Sin(phase) / phase
			}
			mean += pairs
		}
	}
	return math.Pow(float64(a.Elements()), 2) / mean
}

// A cut of the pattern along an axis is the pattern of one line of elements.
type cut struct {
	name string
	line
}

type line struct{ elements, spacing float64 }

func (a Planar) cuts() []cut {
	return []cut{{"azimuth", line{float64(a.X), a.SpacingX}}, {"elevation", line{float64(a.Y), a.SpacingY}}}
}

// power is the pattern over its peak, at a phase step in turns. Steps up to the spacing are real directions.
func (l line) power(step float64) float64 {
	phase := math.Pi * (step - math.Round(step))
	if phase == 0 {
		return 1
	}
	return math.Pow(math.Sin(l.elements*phase)/(l.elements*math.Sin(phase)), 2)
}

// beamwidthDeg is the angle between the half-power points. A short line has none.
func (l line) beamwidthDeg() (float64, bool) {
	step := bisect(0, 1/l.elements, func(step float64) bool { return l.power(step) > 0.5 })
	return 2 * math.Asin(step/l.spacing) * 180 / math.Pi, l.elements > 1 && step <= l.spacing
}

// sideLobeDB is how far the pattern stays below its peak beyond the first null. A short line has no null.
func (l line) sideLobeDB() (float64, bool) {
	null := 1 / l.elements
	if l.elements == 1 || l.spacing <= null {
		return 0, false
	}
	// The lobes fall towards half a turn, and beyond it rise to a grating lobe at a whole turn.
	const nudge = 1e-9
	first := bisect(null, min(2*null, l.spacing), func(step float64) bool { return l.power(step+nudge) > l.power(step-nudge) })
	return 10 * math.Log10(1/max(l.power(first), l.power(min(l.spacing, 1)))), true
}

// bisect finds where a condition stops holding between low and high.
func bisect(low, high float64, holds func(float64) bool) float64 {
	for range 50 {
		if middle := (low + high) / 2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
