package plot

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// drawAxes draws all of a panel but its series and legend.
func (p *panelLayout) drawAxes(c vg.Canvas) {
	box := p.box
	if p.Heat != nil {
		p.drawHeat(c)
	} else {
		p.drawGrid(c, false, minorGrid)
		p.drawGrid(c, true, majorGrid)
	}
	frame(c, box)

	written := box.Min.X - p.left // the right end of the last label, which the next must clear
	for _, t := range p.x.Ticks {
		foot := vg.Point{X: p.at(t.Value, p.y.Min).X, Y: box.Min.Y}
		stroke(c, black, 0.4, nil, []vg.Point{foot, foot.Add(vg.Point{Y: t.length()})})
		switch {
		case t.Label == "":
		case p.upright && foot.X-textSize/2 > written:
			writeUpward(c, t.Label, foot.Add(vg.Point{X: middleOfText, Y: -tickGap}), rightEnd)
			written = foot.X + textSize/2
		case !p.upright && foot.X-t.width()/2 > written:
			t.write(c, foot.Add(vg.Point{Y: -tickGap - textSize + 1}), centre)
			written = foot.X + t.width()/2 + 2
		}
	}
	for _, t := range p.y.Ticks {
		foot := vg.Point{X: box.Min.X, Y: p.at(p.x.Min, t.Value).Y}
		stroke(c, black, 0.4, nil, []vg.Point{foot, foot.Add(vg.Point{X: t.length()})})
		t.write(c, foot.Add(vg.Point{X: -tickGap, Y: -middleOfText}), rightEnd)
	}

	middle := box.Min.Add(box.Size().Scale(0.5))
	writeLines(c, p.title, textSize, black, middle.X, box.Max.Y+linesHeight(p.title)+2)
	writeLines(c, p.xLabel, textSize, black, middle.X, box.Min.Y-p.tickRoom()+1)
	p.writeBeside(c, p.yLabel, box.Min.X-tickGap-widestTick(p.y.Ticks)-4)
}

// writeBeside draws the label of a vertical scale, with its last line at x.
func (p *panelLayout) writeBeside(c vg.Canvas, lines []string, x vg.Length) {
	for i, line := range lines {
		writeUpward(c, line, vg.Point{X: x - linesHeight(lines[i+1:]), Y: (p.box.Min.Y + p.box.Max.Y) / 2}, centre)
	}
}

func (t Tick) length() vg.Length {
	if t.Label == "" {
		return 1.3
	}
	return 2.6
}

func (p *panelLayout) drawGrid(c vg.Canvas, major bool, ink color.Color) {
	var lines [][]vg.Point
	for _, t := range p.x.Ticks {
		if (t.Label != "") == major && p.X.Categories == nil {
			lines = append(lines, []vg.Point{p.at(t.Value, p.y.Min), p.at(t.Value, p.y.Max)})
		}
	}
	for _, t := range p.y.Ticks {
		if (t.Label != "") == major {
			lines = append(lines, []vg.Point{p.at(p.x.Min, t.Value), p.at(p.x.Max, t.Value)})
		}
	}
	stroke(c, ink, 0.35, nil, lines...)
}

func frame(c vg.Canvas, box vg.Rectangle) {
	pen(c, black, 0.5, nil)
	c.Stroke(box.Path())
}

func pen(c vg.Canvas, ink color.Color, width vg.Length, dashes []vg.Length) {
	c.SetColor(ink)
	c.SetLineWidth(width)
	c.SetLineDash(dashes, 0)
}

func stroke(c vg.Canvas, ink color.Color, width vg.Length, dashes []vg.Length, lines ...[]vg.Point) {
	var path vg.Path
	for _, line := range lines {
		if len(line) > 1 {
			path = extend(path, line, vg.Point{})
		}
	}
	if path != nil {
		pen(c, ink, width, dashes)
		c.Stroke(path)
	}
}

// fill draws a polygon, shifted by an offset.
func fill(c vg.Canvas, ink color.Color, corners []vg.Point, offset vg.Point) {
	if len(corners) > 2 {
		c.SetColor(ink)
		c.Fill(closed(corners, offset))
	}
}

func closed(corners []vg.Point, offset vg.Point) vg.Path {
	path := extend(nil, corners, offset)
	path.Close()
	return path
}

func extend(path vg.Path, points []vg.Point, offset vg.Point) vg.Path {
	path.Move(points[0].Add(offset))
	for _, point := range points[1:] {
		path.Line(point.Add(offset))
	}
	return path
}
