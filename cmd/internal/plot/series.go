package plot

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	measuredWidth vg.Length = 0.55
	theoryWidth   vg.Length = 1
	// MostMarkers is about the largest number of markers on a line; a longer series marks every n-th point.
	MostMarkers = 60
)

// drawSeries draws in passes, so that no band or cloud lies over another series' markers.
func (p *panelLayout) drawSeries(layer layers, styles map[string]Style) {
	for _, pass := range []func(vg.Canvas, Series, Style){p.drawBackground, p.drawLine, p.drawMarkers} {
		for i, s := range p.Series {
			pass(layer(s.Name), p.Dodged(i), styles[s.Name])
		}
	}
	p.drawLabels(layer)
}

// Runs splits a series into the stretches that a line joins. Limits are in none, and categories stand alone.
func (p Panel) Runs(s Series) [][]Point {
	var runs [][]Point
	joined := false
	for _, point := range s.Points {
		switch {
		case !p.Shows(point) || point.Limit:
			joined = false
		case joined:
			runs[len(runs)-1] = append(runs[len(runs)-1], point)
		default:
			runs = append(runs, []Point{point})
			joined = p.X.Categories == nil
		}
	}
	return runs
}

func (p *panelLayout) clipper() *draw.Canvas { return &draw.Canvas{Rectangle: p.box} }

// drawBackground draws clouds and intervals: a band along a line, and a bar at a lone point.
func (p *panelLayout) drawBackground(c vg.Canvas, s Series, style Style) {
	if s.Kind == Cloud {
		// A few dots on one spot are as dark as many, and keep the file small.
		drawn := map[[2]int]int{}
		for _, point := range s.Points {
			if at := p.at(point.X, point.Y); p.Shows(point) && p.contains(at) {
				spot := [2]int{int(at.X), int(at.Y)}
				if drawn[spot]++; drawn[spot] <= 2 {
					style.dot(c, at)
				}
			}
		}
		return
	}
	for _, run := range p.Runs(s) {
		var upper, lower []vg.Point
		for _, point := range run {
			if point.HasInterval() {
				upper, lower = append(upper, p.at(point.X, point.High)), append(lower, p.at(point.X, point.Low))
			}
		}
		if len(upper) > 1 && s.Kind != Scatter {
			slices.Reverse(lower)
			fill(c, style.faded(0x38), p.clipper().ClipPolygonXY(append(upper, lower...)), vg.Point{})
			continue
		}
		for i := range upper {
			bar := [][]vg.Point{{lower[i], upper[i]}, across(lower[i], 2), across(upper[i], 2)}
			stroke(c, style.Colour, measuredWidth, nil, p.clipper().ClipLinesXY(bar...)...)
		}
	}
}

func across(at vg.Point, half vg.Length) []vg.Point {
	return []vg.Point{{X: at.X - half, Y: at.Y}, {X: at.X + half, Y: at.Y}}
}

func (p *panelLayout) drawLine(c vg.Canvas, s Series, style Style) {
	for _, run := range p.Runs(s) {
		line := make([]vg.Point, len(run))
		for i, point := range run {
			line[i] = p.at(point.X, point.Y)
		}
		if len(line) == 1 && s.Kind != Measured {
			line = across(line[0], 7)
		}
		style.line(c, s.Kind, p.clipper().ClipLinesXY(line)...)
	}
}

func (p *panelLayout) drawMarkers(c vg.Canvas, s Series, style Style) {
	if s.Kind != Measured && s.Kind != Scatter {
		return
	}
	every := 1
	if s.Kind == Measured && p.X.Categories == nil {
		every += len(s.Points) / MostMarkers
	}
	for i, point := range s.Points {
		switch at := p.at(point.X, point.Y); {
		case !p.Shows(point) || !p.contains(at):
		case point.Limit:
			style.arrow(c, at)
		case i%every == 0:
			style.mark(c, at, point.Unfinished)
		}
	}
}

// drawLabels puts each point's label on the first side where it covers no marker and no earlier label.
func (p *panelLayout) drawLabels(layer layers) {
	type label struct {
		series, text string
		at           vg.Point
	}
	var labels []label
	var taken []vg.Rectangle
	for i := range p.Series {
		s := p.Dodged(i)
		for _, point := range s.Points {
			at := p.at(point.X, point.Y)
			if text := wrap(point.Label, smallSize, p.box.Size().X/2, 1); text != nil && p.Shows(point) && p.contains(at) {
				labels = append(labels, label{s.Name, text[0], at})
				taken = append(taken, vg.Rectangle{Min: at.Sub(vg.Point{X: 2, Y: 2}), Max: at.Add(vg.Point{X: 2, Y: 2})})
			}
		}
	}
	for _, l := range labels {
		place := p.freePlace(l.at, vg.Point{X: textWidth(l.text, smallSize), Y: 5.5}, taken)
		taken = append(taken, place)
		write(layer(l.series), l.text, smallSize, black, place.Min.Add(vg.Point{Y: 0.4}), leftEnd)
	}
}

func (p *panelLayout) freePlace(at, size vg.Point, taken []vg.Rectangle) vg.Rectangle {
	const gap = 3
	sides := []vg.Point{
		{X: -size.X / 2, Y: gap}, {X: -size.X / 2, Y: -gap - size.Y}, {X: gap, Y: -size.Y / 2}, {X: -gap - size.X, Y: -size.Y / 2},
		{X: 2, Y: 2}, {X: -2 - size.X, Y: 2}, {X: 2, Y: -2 - size.Y}, {X: -2 - size.X, Y: -2 - size.Y},
	}
	var best vg.Rectangle
	fewest := -1
	for _, side := range sides {
		place := vg.Rectangle{Min: at.Add(side), Max: at.Add(side).Add(size)}
		clashes := 0
		if !p.contains(place.Min) || !p.contains(place.Max) {
			clashes = 2
		}
		for _, r := range taken {
			if place.Min.X < r.Max.X && r.Min.X < place.Max.X && place.Min.Y < r.Max.Y && r.Min.Y < place.Max.Y {
				clashes++
			}
		}
		if fewest < 0 || clashes < fewest {
			best, fewest = place, clashes
		}
	}
	return best
}

func (s Style) line(c vg.Canvas, kind Kind, lines ...[]vg.Point) {
	switch {
	case kind == Measured:
		stroke(c, s.Colour, measuredWidth, nil, lines...)
	case kind == Line && s.first:
		stroke(c, s.Colour, theoryWidth, nil, lines...)
	case kind == Line || kind == Theory:
		stroke(c, s.Colour, theoryWidth, s.Dashes, lines...)
	}
}

func (s Style) mark(c vg.Canvas, at vg.Point, hollow bool) {
	if !hollow {
		fill(c, s.Colour, s.Marker, at)
		return
	}
	fill(c, white, s.Marker, at)
	pen(c, s.Colour, measuredWidth, nil)
	c.Stroke(closed(s.Marker, at))
}

// arrow hangs from a bar at an upper limit.
func (s Style) arrow(c vg.Canvas, at vg.Point) {
	tip := at.Add(vg.Point{Y: -7})
	head := []vg.Point{tip.Add(vg.Point{X: -1.7, Y: 2.8}), tip, tip.Add(vg.Point{X: 1.7, Y: 2.8})}
	stroke(c, s.Colour, 0.7, nil, across(at, 2.3), []vg.Point{at, tip}, head)
}

var dotShape = polygon(6, 0, 1.1)

func (s Style) dot(c vg.Canvas, at vg.Point) { fill(c, s.faded(0x68), dotShape, at) }
