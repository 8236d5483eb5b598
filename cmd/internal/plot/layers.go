package plot

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// Drawing is a figure in parts, for a web page. Its markup goes inside an svg element whose view box is Width by
// Height, and holds users' text only in escaped form.
type Drawing struct {
	Width, Height float64
	Axes          string // markup of everything but the series
	Layers        []Layer
}

// Layer is the series of one name.
type Layer struct {
	Name   string
	Markup string
	Swatch string // markup of its legend symbol, in a view box of 24 by 10
	Spots  []Spot
}

// Spot says where a visible point lies, measured from the drawing's top left corner.
type Spot struct {
	X, Y                 float64
	Panel, Series, Point int // its indices in the figure
}

// Draw draws the figure in parts.
func (f Figure) Draw() Drawing {
	l := newLayout(f)
	names := seriesNames(f.Panels...)
	canvases := map[string]*svgCanvas{}
	for _, name := range names {
		canvases[name] = newSVGCanvas(l.width, l.height)
	}
	axes := newSVGCanvas(l.width, l.height)
	l.draw(axes, func(name string) vg.Canvas { return canvases[name] })

	spots, kinds := map[string][]Spot{}, map[string][]Kind{}
	for _, p := range slices.Concat(l.rows...) {
		for i := range p.Series {
			s := p.Dodged(i)
			kinds[s.Name] = append(kinds[s.Name], s.Kind)
			for j, point := range s.Points {
				if at := p.at(point.X, point.Y); p.Shows(point) && p.contains(at) {
					spots[s.Name] = append(spots[s.Name], Spot{at.X.Points(), (l.height - at.Y).Points(), p.index, i, j})
				}
			}
		}
	}
	d := Drawing{Width: l.width.Points(), Height: l.height.Points(), Axes: axes.content()}
	for _, name := range names {
		swatch := newSVGCanvas(swatchRoom, lineHeight)
		seriesSwatch(kinds[name])(swatch, l.styles[name], vg.Point{X: swatchRoom / 2, Y: lineHeight / 2})
		d.Layers = append(d.Layers, Layer{name, canvases[name].content(), swatch.content(), spots[name]})
	}
	return d
}
