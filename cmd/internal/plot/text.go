package plot

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Sizes of text, in points.
const (
	titleSize    vg.Length = 9
	textSize     vg.Length = 8
	smallSize    vg.Length = 7 // exponents and the labels of points
	lineHeight   vg.Length = 10
	middleOfText vg.Length = 2.6 // from the baseline
)

// typeface has the metrics of Times. It is parsed on first use, to keep start-up quick.
var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(liberationserifregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return parsed
})

func face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Serif", Size: size}, Face: typeface()}
}

// Printable puts text on one line and drops what no file format can hold, such as control characters.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return -1
		}
		return r
	}, text)
}

func hasGlyph(r rune) bool {
	index, err := typeface().GlyphIndex(nil, r)
	return err == nil && index != 0
}

func textWidth(text string, size vg.Length) vg.Length {
	f := face(size)
	var width vg.Length
	// Rune by rune, since PDF viewers do not kern.
	for _, r := range Printable(text) {
		if hasGlyph(r) {
			width += f.Width(string(r))
		} else {
			width += size // an SVG viewer draws it from another font
		}
	}
	return width
}

// wrap breaks text into lines of at most the width, and cuts it short with an ellipsis after the last.
func wrap(text string, size, width vg.Length, most int) []string {
	var lines []string
	rest := []rune(strings.TrimSpace(Printable(text)))
	for len(rest) > 0 {
		fits, space := 0, 0
		for used := vg.Length(0); fits < len(rest); fits++ {
			if rest[fits] == ' ' {
				space = fits
			}
			if used += textWidth(string(rest[fits]), size); used > width+0.01 && fits > 0 {
				break
			}
		}
		if fits < len(rest) && len(lines) == most-1 {
			return append(lines, string(rest[:max(fits-2, 1)])+"…")
		}
		if fits < len(rest) && space > 0 {
			fits = space
		}
		lines = append(lines, string(rest[:fits]))
		rest = []rune(strings.TrimLeft(string(rest[fits:]), " "))
	}
	return lines
}

// Which part of a text lies at the point given.
const (
	leftEnd  = 0
	centre   = 0.5
	rightEnd = 1
)

// write draws one line with its baseline through the point.
func write(c vg.Canvas, text string, size vg.Length, ink color.Color, at vg.Point, align vg.Length) {
	if text = Printable(text); text != "" {
		at.X -= align * textWidth(text, size)
		c.SetColor(ink)
		c.FillString(face(size), at, text)
	}
}

// writeLines draws centred lines downward from a top edge, and returns the bottom edge.
func writeLines(c vg.Canvas, lines []string, size vg.Length, ink color.Color, x, top vg.Length) vg.Length {
	for _, line := range lines {
		write(c, line, size, ink, vg.Point{X: x, Y: top - size}, centre)
		top -= lineHeight
	}
	return top
}

// writeUpward draws one line turned by a quarter.
func writeUpward(c vg.Canvas, text string, at vg.Point, align vg.Length) {
	c.Push()
	c.Translate(at)
	c.Rotate(math.Pi / 2)
	write(c, text, textSize, black, vg.Point{}, align)
	c.Pop()
}

func (t Tick) width() vg.Length {
	return textWidth(t.Label, textSize) + textWidth(t.Exponent, smallSize)
}

func (t Tick) write(c vg.Canvas, at vg.Point, align vg.Length) {
	at.X -= align * t.width()
	write(c, t.Label, textSize, black, at, leftEnd)
	write(c, t.Exponent, smallSize, black, at.Add(vg.Point{X: textWidth(t.Label, textSize), Y: 3}), leftEnd)
}

func widestTick(ticks []Tick) vg.Length {
	var widest vg.Length
	for _, t := range ticks {
		widest = max(widest, t.width())
	}
	return widest
}

// withKnownGlyphs puts a box in place of each character that the font lacks.
func withKnownGlyphs(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff || !hasGlyph(r) {
			return '□'
		}
		return r
	}, text)
}
