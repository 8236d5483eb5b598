package report

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/cmd/internal/shell"
	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/graph/result"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"percent": func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) },
		"short":   func(x float64) string { return fmt.Sprintf("%.1f", x) },
	}).Parse(pageHTML))
})

// pixelsInPoint enlarges a figure from the size of print to that of a screen.
const pixelsInPoint = 2.25

// page is what the template shows.
type page struct {
	*result.Result
	Heading, Warning, CommandLine string
	Progress                      *progress // nil in a saved report
	Chart                         *chart    // nil if there is nothing to plot
	Images                        []image
	Header                        []string
	Cells                         [][]string
	Graph                         diagram
}

type chart struct {
	Width, Height, Pixels float64
	Axes                  template.HTML
	Layers                []layer
}

type layer struct {
	Name           string
	Markup, Swatch template.HTML
	Spots          []spot
}

// spot is a point with the text that hovering over it shows.
type spot struct {
	X, Y float64
	Text string
}

type image struct {
	Name   string
	Source template.URL
	Pixels float64
}

func newPage(r *result.Result, f plot.Figure) *page {
	p := &page{
		Result: r, Heading: cmp.Or(r.Title, "risflow"), Warning: f.Warning,
		CommandLine: shell.Join(r.Command...), Graph: newDiagram(r.Diagram),
	}
	p.Header, p.Cells = table.Cells(r)
	if len(f.Panels) > 0 {
		f.Title, f.Warning = "", "" // the page's heading has them
		p.Chart = newChart(f)
	}
	return p
}

func newChart(f plot.Figure) *chart {
	// Package plot has escaped all text in its markup.
	drawing := f.Draw()
	c := &chart{drawing.Width, drawing.Height, pixelsInPoint * drawing.Width, template.HTML(drawing.Axes), nil}
	for _, drawn := range drawing.Layers {
		l := layer{Name: drawn.Name, Markup: template.HTML(drawn.Markup), Swatch: template.HTML(drawn.Swatch)}
		for _, s := range drawn.Spots {
			panel := f.Panels[s.Panel]
			series := panel.Series[s.Series]
			l.Spots = append(l.Spots, spot{s.X, s.Y, describe(panel, series, series.Points[s.Point])})
		}
		c.Layers = append(c.Layers, l)
	}
	return c
}

func describe(panel plot.Panel, series plot.Series, point plot.Point) string {
	x := fmt.Sprintf("%.6g", point.X)
	if panel.X.Categories != nil {
		x = panel.X.Categories[int(point.X)]
	}
	format, what := "%.5g", panel.Y.Label
	if panel.Y.Log {
		format = "%.3e"
	}
	if series.Kind == plot.Theory {
		what = "Theory"
	}
	y := fmt.Sprintf(format, point.Y)
	if point.Limit {
		y = "below " + y + " (no errors)"
	} else if point.HasInterval() {
		y += fmt.Sprintf(" (95%%: "+format+" to "+format+")", point.Low, point.High)
	}
	if point.Unfinished {
		y += ", unfinished"
	}
	lines := []string{series.Name, strings.TrimPrefix(panel.X.Label+": "+x, ": "), what + ": " + y}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// addPicture embeds a PNG file, whose size does not grow with the number of points as an SVG's would.
func (p *page) addPicture(name, file string, f plot.Figure) error {
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	source := template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data))
	p.Images = append(p.Images, image{name, source, pixelsInPoint * f.PanelWidth() * float64(f.Columns())})
	return nil
}

func (*page) Style() template.CSS { return template.CSS(pageCSS) }
func (*page) Script() template.JS { return template.JS(pageJS) }

// Policy lets no script run but the page's own, and lets nothing be fetched from elsewhere.
func (*page) Policy() string {
	// A browser hashes the script with plain line ends, whatever the checkout made of them.
	hash := sha256.Sum256([]byte(strings.ReplaceAll(pageJS, "\r\n", "\n")))
	return "default-src 'none'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; script-src 'sha256-" +
		base64.StdEncoding.EncodeToString(hash[:]) + "'"
}

func (p *page) write(w io.Writer) error { return pageTemplate().Execute(w, p) }
