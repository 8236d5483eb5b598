package plot

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// Widths of an IEEE column and page.
const (
	columnWidth = 3.5 * vg.Inch
	pageWidth   = 7.16 * vg.Inch
)

const (
	edge        vg.Length = 3   // blank on each side of a panel
	tickGap     vg.Length = 3   // between an axis and its numbers
	leastHeight vg.Length = 125 // of the axes
	aspect                = 0.76
)

// layout is a figure with everything measured. It is drawn from the top down.
type layout struct {
	width, height  vg.Length
	title, warning []string
	rows           [][]*panelLayout
	legend         *legend // for all panels, if they have the same series
	styles         map[string]Style
}

// panelLayout is a panel with the room that each part around its axes takes.
type panelLayout struct {
	Panel
	index         int
	x, y          Scale
	title, xLabel []string
	yLabel        []string
	upright       bool    // the x ticks' labels are too wide to lie side by side
	legend        *legend // its own, if the figure has none
	width         vg.Length
	left, right   vg.Length
	box           vg.Rectangle // the axes, once placed
}

// Columns returns how many panels stand side by side.
func (f Figure) Columns() int {
	switch n := len(f.Panels); {
	case n <= 3:
		return max(n, 1)
	case n == 4 && f.Panels[0].EqualAxes && f.Panels[0].Heat == nil:
		return 4
	case n == 4:
		return 2
	}
	return 3
}

// PanelWidth returns the width of each panel with its labels, in points.
func (f Figure) PanelWidth() float64 {
	if f.Columns() == 1 {
		return columnWidth.Points()
	}
	return pageWidth.Points() / float64(f.Columns())
}

func newLayout(f Figure) *layout {
	l := &layout{width: vg.Length(f.PanelWidth() * float64(f.Columns())), styles: f.Styles()}
	l.title = wrap(f.Title, titleSize, l.width-2*edge, 3)
	l.warning = wrap(f.Warning, textSize, l.width-2*edge, 3)
	if f.sharesLegend() {
		l.legend = newLegend(l.width-2*edge, f.Panels...)
	}
	var panels []*panelLayout
	for i, panel := range f.Panels {
		p := newPanelLayout(panel, vg.Length(f.PanelWidth()))
		p.index = i
		if l.legend == nil {
			p.legend = newLegend(p.width-2*edge, panel)
		}
		panels = append(panels, p)
	}
	l.rows = slices.Collect(slices.Chunk(panels, f.Columns()))
	l.place()
	return l
}

// sharesLegend reports whether one legend serves all panels, as it does if one of them has every name.
func (f Figure) sharesLegend() bool {
	all := len(seriesNames(f.Panels...))
	return slices.ContainsFunc(f.Panels, func(p Panel) bool { return len(seriesNames(p)) == all })
}

func newPanelLayout(panel Panel, width vg.Length) *panelLayout {
	p := &panelLayout{Panel: panel, width: width}
	p.x, p.y = panel.Scales()
	for _, ticks := range [][]Tick{p.x.Ticks, p.y.Ticks} {
		for i, t := range ticks {
			if lines := wrap(t.Label, textSize, 70, 1); lines != nil {
				ticks[i].Label = lines[0]
			}
		}
	}
	p.yLabel = wrap(p.Y.Label, textSize, max(aspect*width-3*lineHeight, leastHeight), 2)
	p.left = edge + linesHeight(p.yLabel) + 1 + widestTick(p.y.Ticks) + tickGap
	p.right = edge + 5
	if p.Heat != nil {
		p.right = edge + p.Heat.barRoom()
	}
	inner := width - p.left - p.right
	if room := float64(inner / (widestTick(p.x.Ticks) + 4)); !p.x.Log && p.X.Categories == nil && room < 8.5 {
		p.x.Ticks = linearTicks(p.x.Min, p.x.Max, max(room, 3))
	}
	p.title = wrap(p.Title, textSize, inner, 3)
	p.xLabel = wrap(p.X.Label, textSize, inner, 2)
	p.upright = p.X.Categories != nil && (widestTick(p.x.Ticks)+3)*vg.Length(len(p.x.Ticks)) > inner
	return p
}

func (p *panelLayout) tickRoom() vg.Length {
	if p.upright {
		return tickGap + widestTick(p.x.Ticks) + 1
	}
	return tickGap + lineHeight
}

// below is the room between the axes and the legend.
func (p *panelLayout) below() vg.Length { return p.tickRoom() + linesHeight(p.xLabel) + edge }

func linesHeight(lines []string) vg.Length { return lineHeight * vg.Length(len(lines)) }

// place gives every panel its box. Panels of a row share their top edge and their margins.
func (l *layout) place() {
	depth := edge + linesHeight(l.title) + linesHeight(l.warning)
	for _, row := range l.rows {
		var above, left, right, tallest vg.Length
		for _, p := range row {
			above, left, right = max(above, linesHeight(p.title)+5), max(left, p.left), max(right, p.right)
		}
		for column, p := range row {
			size := p.boxSize(p.width - left - right)
			corner := vg.Point{X: vg.Length(column)*p.width + left + (p.width-left-right-size.X)/2, Y: -depth - above - size.Y}
			p.box = vg.Rectangle{Min: corner, Max: corner.Add(size)}
			tallest = max(tallest, size.Y+p.below()+p.legend.height())
		}
		depth += above + tallest
	}
	l.height = depth + l.legend.height() + edge
	for _, p := range slices.Concat(l.rows...) {
		p.box.Min.Y += l.height
		p.box.Max.Y += l.height
	}
}

func (p *panelLayout) boxSize(width vg.Length) vg.Point {
	if !p.EqualAxes {
		return vg.Point{X: width, Y: max(aspect*width, leastHeight)}
	}
	ratio := vg.Length(min(max((p.y.Max-p.y.Min)/(p.x.Max-p.x.Min), 0.02), 50))
	if ratio > 1 {
		return vg.Point{X: width / ratio, Y: width}
	}
	return vg.Point{X: width, Y: width * ratio}
}

// at returns where a pair of values lies on the page.
func (p *panelLayout) at(x, y float64) vg.Point {
	size := p.box.Size()
	return p.box.Min.Add(vg.Point{X: size.X * vg.Length(p.x.fraction(x)), Y: size.Y * vg.Length(p.y.fraction(y))})
}

func (p *panelLayout) contains(at vg.Point) bool {
	const slack = 0.01
	return at.X > p.box.Min.X-slack && at.X < p.box.Max.X+slack && at.Y > p.box.Min.Y-slack && at.Y < p.box.Max.Y+slack
}

// layers gives the canvas for the series of a name. A file has one for all; a web page has one each, to hide them.
type layers func(name string) vg.Canvas

func (l *layout) draw(c vg.Canvas, layer layers) {
	top := writeLines(c, l.title, titleSize, black, l.width/2, l.height-edge)
	writeLines(c, l.warning, textSize, red, l.width/2, top)
	for _, row := range l.rows {
		for column, p := range row {
			p.drawAxes(c)
			p.drawSeries(layer, l.styles)
			cellLeft := vg.Length(column) * p.width
			p.legend.draw(c, l.styles, cellLeft+edge, p.box.Min.Y-p.below())
		}
	}
	l.legend.draw(c, l.styles, edge, edge+l.legend.height())
}
