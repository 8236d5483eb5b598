package plot

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	swatchWidth vg.Length = 20
	swatchRoom            = swatchWidth + 4
	columnGap   vg.Length = 9
	mostEntries           = 60
)

// legend is a table of the series' names, and under it a key to the special marks in use.
type legend struct {
	width       vg.Length
	names, keys table
}

// table holds entries in columns, filled from the top down.
type table struct {
	columns [][]entry
}

type entry struct {
	name   string
	lines  []string
	swatch func(c vg.Canvas, style Style, middle vg.Point)
}

func newLegend(width vg.Length, panels ...Panel) *legend {
	kinds := map[string][]Kind{}
	for _, panel := range panels {
		for _, s := range panel.Series {
			kinds[s.Name] = append(kinds[s.Name], s.Kind)
		}
	}
	var names, keys []entry
	for _, name := range seriesNames(panels...) {
		if name != "" {
			names = append(names, entry{name: name, swatch: seriesSwatch(kinds[name])})
		}
	}
	if more := len(names) - mostEntries; more > 0 {
		names = append(names[:mostEntries], entry{name: fmt.Sprintf("and %d more", more), swatch: seriesSwatch(nil)})
	}
	plain := Style{Colour: cloudGrey, Marker: marker(0), Dashes: dashes[0]}
	key := func(used bool, text string, swatch func(vg.Canvas, vg.Point)) {
		if used {
			keys = append(keys, entry{name: text, swatch: func(c vg.Canvas, _ Style, at vg.Point) { swatch(c, at) }})
		}
	}
	theory, limit, unfinished := Marks(panels...)
	key(theory, "theory", func(c vg.Canvas, at vg.Point) { plain.line(c, Theory, across(at, swatchWidth/2)) })
	key(limit, "no errors: upper limit", func(c vg.Canvas, at vg.Point) { plain.arrow(c, at.Add(vg.Point{Y: 3.5})) })
	key(unfinished, "unfinished", func(c vg.Canvas, at vg.Point) { plain.mark(c, at, true) })
	return &legend{width, newTable(names, width), newTable(keys, width)}
}

// seriesSwatch shows every kind that goes under one name: a theory's dashes lie under the measured line.
func seriesSwatch(kinds []Kind) func(vg.Canvas, Style, vg.Point) {
	return func(c vg.Canvas, style Style, middle vg.Point) {
		both := slices.Contains(kinds, Theory) && slices.Contains(kinds, Measured)
		for kind := range Cloud + 1 {
			if !slices.Contains(kinds, kind) {
				continue
			}
			at := middle
			if both && kind == Theory {
				at.Y -= 2.6
			} else if both {
				at.Y += 1.2
			}
			style.line(c, kind, across(at, swatchWidth/2))
			switch kind {
			case Measured, Scatter:
				style.mark(c, at, false)
			case Cloud:
				style.dot(c, at)
			}
		}
	}
}

// newTable uses the fewest rows that fit the width.
func newTable(entries []entry, width vg.Length) table {
	for i, e := range entries {
		entries[i].lines = wrap(e.name, textSize, width-swatchRoom, 3)
	}
	var t table
	for rows := 1; rows <= len(entries); rows++ {
		if t.columns = slices.Collect(slices.Chunk(entries, rows)); t.width() <= width {
			break
		}
	}
	return t
}

func entriesWidth(column []entry) vg.Length {
	var widest vg.Length
	for _, e := range column {
		for _, line := range e.lines {
			widest = max(widest, textWidth(line, textSize))
		}
	}
	return swatchRoom + widest
}

func (t table) width() vg.Length {
	width := -columnGap
	for _, column := range t.columns {
		width += entriesWidth(column) + columnGap
	}
	return width
}

func (e entry) height() vg.Length { return max(linesHeight(e.lines), lineHeight) }

func (t table) height() vg.Length {
	var tallest vg.Length
	for _, column := range t.columns {
		var height vg.Length
		for _, e := range column {
			height += e.height()
		}
		tallest = max(tallest, height)
	}
	return tallest
}

func (l *legend) height() vg.Length {
	if l == nil {
		return 0
	}
	return l.names.height() + l.keys.height()
}

func (l *legend) draw(c vg.Canvas, styles map[string]Style, left, top vg.Length) {
	if l == nil {
		return
	}
	for _, t := range []table{l.names, l.keys} {
		x := left + (l.width-t.width())/2
		for _, column := range t.columns {
			y := top - lineHeight/2
			for _, e := range column {
				e.swatch(c, styles[e.name], vg.Point{X: x + swatchWidth/2, Y: y})
				for i, line := range e.lines {
					write(c, line, textSize, black, vg.Point{X: x + swatchRoom, Y: y - middleOfText - lineHeight*vg.Length(i)}, leftEnd)
				}
				y -= e.height()
			}
			x += entriesWidth(column) + columnGap
		}
		top -= t.height()
	}
}
