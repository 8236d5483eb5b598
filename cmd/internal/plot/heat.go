package plot

import (
	"image"
	"image/color"
	"math"
	"sort"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
)

const (
	barGap        vg.Length = 6
	barWidth      vg.Length = 7
	pixelsInPoint           = 3
)

// heatColours runs through the colours of viridis, evenly in lightness, so that it reads in grey.
var heatColours = sync.OnceValue(func() []color.Color {
	colourMap, err := moreland.NewLuminance([]color.Color{
		color.NRGBA{0x44, 0x01, 0x54, 0xff}, color.NRGBA{0x3b, 0x52, 0x8b, 0xff}, color.NRGBA{0x21, 0x91, 0x8c, 0xff},
		color.NRGBA{0x5e, 0xc9, 0x62, 0xff}, color.NRGBA{0xfd, 0xe7, 0x25, 0xff},
	})
	if err != nil {
		panic(err) // only if the colours above did not rise in lightness
	}
	return colourMap.Palette(129).Colors()
})

func heatColour(fraction float64) color.Color {
	if math.IsNaN(fraction) {
		return white
	}
	all := heatColours()
	return all[int(math.Round(min(max(fraction, 0), 1)*float64(len(all)-1)))]
}

func (h *Heat) scale() Scale {
	axis := Axis{Min: h.Min, Max: h.Max}
	var values extent
	for _, row := range h.Z {
		for _, z := range row {
			if axis.holds(z) {
				values.add(z)
			}
		}
	}
	return axis.scale(values, 0)
}

func (h *Heat) barRoom() vg.Length {
	return barGap + barWidth + tickGap + widestTick(h.scale().Ticks) + lineHeight + 1
}

// cellExtent reaches from the outer edge of the first cell to that of the last.
func cellExtent(centres []float64) extent {
	switch n := len(centres); n {
	case 0:
		return extent{}
	case 1:
		return extent{centres[0] - 0.5, centres[0] + 0.5, true}
	default:
		return extent{centres[0] - (centres[1]-centres[0])/2, centres[n-1] + (centres[n-1]-centres[n-2])/2, true}
	}
}

// nearestCells gives the cell under each of a number of pixels along a scale.
func nearestCells(centres []float64, s Scale, pixels int) []int {
	cells := make([]int, pixels)
	for i := range cells {
		at := (float64(i) + 0.5) / float64(pixels)
		cells[i] = sort.Search(len(centres)-1, func(j int) bool { return s.fraction((centres[j]+centres[j+1])/2) > at })
	}
	return cells
}

// drawHeat draws the cells as one image, since viewers show seams between rectangles, and then the colour bar.
func (p *panelLayout) drawHeat(c vg.Canvas) {
	h, z, size := p.Heat, p.Heat.scale(), p.box.Size()
	columns := nearestCells(h.X, p.x, int(size.X*pixelsInPoint)+1)
	rows := nearestCells(h.Y, p.y, int(size.Y*pixelsInPoint)+1)
	cells := image.NewRGBA(image.Rect(0, 0, len(columns), len(rows)))
	for y, row := range rows {
		for x, column := range columns {
			value := math.NaN()
			if row < len(h.Z) && column < len(h.Z[row]) {
				value = h.Z[row][column]
			}
			cells.Set(x, len(rows)-1-y, heatColour(z.fraction(value)))
		}
	}
	c.DrawImage(p.box, cells)

	bar := p.box
	bar.Min.X, bar.Max.X = p.box.Max.X+barGap, p.box.Max.X+barGap+barWidth
	shades := image.NewRGBA(image.Rect(0, 0, int(barWidth*pixelsInPoint), len(rows)))
	for y := range rows {
		for x := range shades.Rect.Dx() {
			shades.Set(x, y, heatColour(1-(float64(y)+0.5)/float64(len(rows))))
		}
	}
	c.DrawImage(bar, shades)
	frame(c, bar)
	for _, t := range z.Ticks {
		foot := vg.Point{X: bar.Max.X, Y: bar.Min.Y + size.Y*vg.Length(z.fraction(t.Value))}
		stroke(c, black, 0.4, nil, across(foot, 1))
		t.write(c, foot.Add(vg.Point{X: tickGap, Y: -middleOfText}), leftEnd)
	}
	p.writeBeside(c, wrap(h.Label, textSize, size.Y+2*lineHeight, 1), bar.Max.X+tickGap+widestTick(z.Ticks)+textSize+1)
}
