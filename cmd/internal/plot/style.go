package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Style is the look of the series of one name. Markers and dashes differ as well as colours, for print in grey.
type Style struct {
	Colour color.NRGBA
	Marker []vg.Point  // a polygon about the origin, in points
	Dashes []vg.Length // of its theory, and of a plain line other than the first
	first  bool
}

// Okabe and Ito's palette for colour-blind readers, without the yellow that is lost on white.
var colours = []color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x00, 0x00, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

var dashes = [][]vg.Length{
	{4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}, {8, 2.5}, {2.2, 2.2}, {5, 1.5, 1, 1.5, 1, 1.5}, {2.5, 1.2, 1, 1.2}, {8, 1.5, 3, 1.5},
}

var (
	black     = color.NRGBA{0, 0, 0, 0xff}
	white     = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	red       = color.NRGBA{0xb0, 0x10, 0x10, 0xff}
	cloudGrey = color.NRGBA{0x70, 0x70, 0x70, 0xff}
	majorGrid = color.Gray{0xcc}
	minorGrid = color.Gray{0xec}
)

// Styles gives each name among the figure's series its style.
func (f Figure) Styles() map[string]Style {
	clouds, others := map[string]bool{}, map[string]bool{}
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			if s.Kind == Cloud {
				clouds[s.Name] = true
			} else {
				others[s.Name] = true
			}
		}
	}
	styles := map[string]Style{}
	names := seriesNames(f.Panels...)
	// One cloud behind other series is background, and leaves the strong colours to them.
	if i := slices.IndexFunc(names, func(name string) bool { return !others[name] }); len(clouds) == 1 && len(others) > 0 && i >= 0 {
		styles[names[i]] = Style{Colour: cloudGrey}
		names = slices.Delete(names, i, i+1)
	}
	// Each name takes the first style that is free in all its panels, so that every panel starts with the strong ones.
	panelsOf, taken := map[string][]int{}, map[[2]int]bool{}
	for p, panel := range f.Panels {
		for _, name := range seriesNames(panel) {
			panelsOf[name] = append(panelsOf[name], p)
		}
	}
	for _, name := range names {
		i := 0
		for slices.ContainsFunc(panelsOf[name], func(p int) bool { return taken[[2]int{p, i}] }) {
			i++
		}
		for _, p := range panelsOf[name] {
			taken[[2]int{p, i}] = true
		}
		styles[name] = Style{colours[i%len(colours)], marker(i), dashes[i%len(dashes)], i == 0}
	}
	return styles
}

// marker returns the i-th of twelve shapes of about equal weight.
func marker(i int) []vg.Point {
	switch i % 12 {
	case 0:
		return polygon(20, 0, 1.9)
	case 1:
		return polygon(4, 45, 2.4)
	case 2:
		return polygon(3, 90, 2.7)
	case 3:
		return polygon(4, 0, 2.0, 2.8)
	case 4:
		return polygon(3, 270, 2.7)
	case 5:
		return polygon(10, 90, 3.1, 1.25)
	case 6:
		return polygon(3, 180, 2.7)
	case 7:
		return cross(45)
	case 8:
		return polygon(3, 0, 2.7)
	case 9:
		return cross(0)
	case 10:
		return []vg.Point{{X: -2, Y: -2.1}, {X: 2, Y: -2.1}, {X: -2, Y: 2.1}, {X: 2, Y: 2.1}}
	default:
		return []vg.Point{{X: -2.2, Y: -2}, {X: -2.2, Y: 2}, {X: 2.2, Y: -2}, {X: 2.2, Y: 2}}
	}
}

// polygon spreads corners evenly from an angle in degrees, taking the radii in turn.
func polygon(corners int, degrees float64, radii ...float64) []vg.Point {
	points := make([]vg.Point, corners)
	for i := range points {
		points[i] = polar(radii[i%len(radii)], degrees+360*float64(i)/float64(corners))
	}
	return points
}

func cross(degrees float64) []vg.Point {
	var points []vg.Point
	for arm := range 4 {
		at := degrees + 90*float64(arm)
		points = append(points, polar(2.7, at-14), polar(2.7, at+14), polar(0.92, at+45))
	}
	return points
}

func polar(radius, degrees float64) vg.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)}
}

func (s Style) faded(alpha uint8) color.NRGBA {
	s.Colour.A = alpha
	return s.Colour
}
