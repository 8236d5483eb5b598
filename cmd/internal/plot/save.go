package plot

import (
	"bytes"
	"errors"
	"image/png"
	"io"
	"os"
	"sync"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// A PNG has the resolution of print, unless the figure is so tall that it would take too much memory.
const (
	pngDPI     = 300
	mostPixels = 12000
)

// Save writes the figure to stem.png, stem.svg and stem.pdf, replacing files of those names.
func (f Figure) Save(stem string) error {
	l := newLayout(f)
	formats := []struct {
		extension string
		write     func(io.Writer) error
	}{{".png", l.writePNG}, {".svg", l.writeSVG}, {".pdf", l.writePDF}}
	errs := make([]error, len(formats))
	var group sync.WaitGroup
	for i, format := range formats {
		group.Go(func() {
			var data bytes.Buffer
			if errs[i] = format.write(&data); errs[i] == nil {
				errs[i] = os.WriteFile(stem+format.extension, data.Bytes(), 0o666)
			}
		})
	}
	group.Wait()
	return errors.Join(errs...)
}

func (l *layout) drawFlat(c vg.Canvas) { l.draw(c, func(string) vg.Canvas { return c }) }

// pngCanvas marks missing glyphs, which would otherwise be left out without a trace.
type pngCanvas struct{ *vgimg.Canvas }

func (c pngCanvas) FillString(f font.Face, at vg.Point, text string) {
	c.Canvas.FillString(f, at, withKnownGlyphs(text))
}

func (l *layout) writePNG(w io.Writer) error {
	dpi := max(min(pngDPI, int(mostPixels*vg.Inch/l.height)), 1)
	c := pngCanvas{vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(dpi))}
	l.drawFlat(c)
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, c.Image())
}

func (l *layout) writePDF(w io.Writer) error {
	c := newPDFCanvas(l.width, l.height)
	l.drawFlat(c)
	return c.doc.Output(w)
}

func (l *layout) writeSVG(w io.Writer) error {
	c := newSVGCanvas(l.width, l.height)
	c.SetColor(white)
	c.Fill(vg.Rectangle{Max: vg.Point{X: l.width, Y: l.height}}.Path())
	l.drawFlat(c)
	_, err := io.WriteString(w, c.document())
	return err
}
