package plot

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas records each text's width, so that a viewer which substitutes another font keeps the layout.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func newSVGCanvas(width, height vg.Length) *svgCanvas {
	return &svgCanvas{Canvas: vgsvg.New(width, height)}
}

func (c *svgCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, textWidth(text, f.Font.Size))
	c.Canvas.FillString(f, at, text)
}

// document finishes the canvas. Users' text cannot match what is replaced, since its quotes and brackets are escaped.
func (c *svgCanvas) document() string {
	var raw strings.Builder
	_, _ = c.WriteTo(&raw) // a Builder never fails
	parts := strings.Split(raw.String(), "<text ")
	for i, width := range c.widths {
		parts[i] += fmt.Sprintf(`<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, width)
	}
	return strings.NewReplacer(
		`"font-family:Liberation Serif;font-variant:normal;font-weight:normal;font-style:normal`,
		`"font-family:Liberation Serif,Times New Roman,Times,serif`,
		`"data:image/jpg;`, `"data:image/png;`, // gonum mislabels its images
	).Replace(strings.Join(parts, ""))
}

// content returns what lies inside the svg element.
func (c *svgCanvas) content() string {
	text := c.document()
	return text[strings.Index(text, "<g "):strings.LastIndex(text, "</svg>")]
}
