package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

// svgTexts parses an SVG strictly, and returns its texts.
func svgTexts(t rapid.TB, svg []byte) (texts []string) {
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text", "image"}, token.Name.Local) {
				t.Fatalf("the SVG has a %s element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
					t.Fatalf("the SVG has %s=%q", a.Name.Local, a.Value)
				}
			}
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func read(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), "") }

func TestEveryKindHasTheWidthOfAColumnOrPage(t *testing.T) {
	dir := fixture.Folder(t)
	for name, figure := range samples() {
		stem := filepath.Join(dir, name)
		if err := figure.Save(stem); err != nil {
			t.Fatal(name, err)
		}
		pixels, points := 1050, "252.00"
		if len(figure.Panels) > 1 {
			pixels, points = 2148, "515.52"
		}
		if c, err := png.DecodeConfig(bytes.NewReader(read(t, stem+".png"))); err != nil || c.Width != pixels {
			t.Errorf("%s.png is %d wide (%v), want %d", name, c.Width, err, pixels)
		}
		if pdf := string(read(t, stem+".pdf")); !strings.Contains(pdf, "/MediaBox [0 0 "+points) || !strings.Contains(pdf, "/FontFile2") {
			t.Errorf("%s.pdf is not %s points wide with its font embedded", name, points)
		}
		svg := read(t, stem+".svg")
		if texts := svgTexts(t, svg); name == "hostile" && strings.Count(squeeze(strings.Join(texts, "")), squeeze(fixture.Hostile)) != 3 {
			t.Errorf("the title, label and legend should hold the text as given: %q", texts)
		}
		if small := regexp.MustCompile(`font-size:[0-6][.p]`).Find(svg); small != nil {
			t.Errorf("%s has text under 7 points", name)
		}
	}
}

func TestPDFTextReadsBack(t *testing.T) {
	fixture.Need(t, "pdftotext", "-v")
	dir := t.TempDir()
	if err := samples()["hostile"].Save(filepath.Join(dir, "a")); err != nil {
		t.Fatal(err)
	}
	got, want := fixture.Run(t, dir, "pdftotext", "-raw", "a.pdf", "-"), strings.Replace(fixture.Hostile, "日本", "□□", 1)
	if strings.Count(squeeze(got), squeeze(want)) != 3 {
		t.Errorf("the PDF reads %q", got)
	}
}

func TestLogAxisFollowsWhatWasMeasured(t *testing.T) {
	measured := Series{Points: Points([]float64{0, 1}, []float64{0.05, 3e-4})}
	theory := func(y ...float64) Series { return Series{Kind: Theory, Points: Points([]float64{0, 1}, y)} }
	for name, test := range map[string]struct {
		series   []Series
		min, max float64
	}{
		"measured":          {[]Series{measured}, 1e-4, 0.1},
		"theory far below":  {[]Series{measured, theory(0.06, 1e-200)}, 1e-4, 0.1},
		"bound above one":   {[]Series{measured, theory(40, 0)}, 1e-4, 1},
		"theory alone":      {[]Series{theory(0.5, 1e-200)}, 1e-10, 1},
		"room for an arrow": {[]Series{measured, {Points: []Point{{Y: 1.2e-6, Limit: true}}}}, 1e-7, 0.1},
	} {
		_, y := Panel{Y: Axis{Log: true}, Series: test.series}.Scales()
		if math.Abs(y.Min/test.min-1) > 1e-9 || math.Abs(y.Max/test.max-1) > 1e-9 {
			t.Errorf("%s: the axis is %g to %g, want %g to %g", name, y.Min, y.Max, test.min, test.max)
		}
	}
}

func TestLimitIsAnArrowOffTheLine(t *testing.T) {
	s := Series{Points: []Point{{Y: 0.1}, {X: 1, Y: 0.01}, {X: 2, Y: 1e-3, Limit: true}}}
	p := Panel{Y: Axis{Log: true}, Series: []Series{s}}
	if runs := p.Runs(s); len(runs) != 1 || len(runs[0]) != 2 {
		t.Errorf("the line joins %v", runs)
	}
	markup := Figure{Panels: []Panel{p}}.Draw().Layers[0].Markup
	if markers, strokes := strings.Count(markup, "Z\""), strings.Count(markup, "fill:none"); markers != 2 || strokes != 2 {
		t.Errorf("%d markers and %d strokes, want two markers, a line and an arrow", markers, strokes)
	}
}

func TestCurvesDifferInGrey(t *testing.T) {
	var seen []Style
	for name, style := range (Figure{Panels: []Panel{berPanel("", 12)}}).Styles() {
		if slices.ContainsFunc(seen, func(s Style) bool { return slices.Equal(s.Marker, style.Marker) }) {
			t.Errorf("%s shares its marker", name)
		}
		seen = append(seen, style)
	}
}

func TestLegendTakesItsOwnRoom(t *testing.T) {
	for _, curves := range []int{1, 14, 100} {
		l := newLayout(Figure{Panels: []Panel{berPanel("a rather long name, ", curves)}})
		p := l.rows[0][0]
		if top := edge + l.legend.height(); top > p.box.Min.Y-p.below()+0.01 || l.legend.names.width() > l.width {
			t.Errorf("%d curves: the legend reaches %v, and the axes start at %v", curves, top, p.box.Min.Y)
		}
	}
}

func TestEqualAxesHaveOneScale(t *testing.T) {
	for _, p := range newLayout(constellations()).rows[0] {
		if unit := p.at(1, 1).Sub(p.at(0, 0)); math.Abs(float64(unit.X/unit.Y)-1) > 1e-9 {
			t.Errorf("%s: a unit square is %v", p.Title, unit)
		}
	}
}

func TestEndsThatDifferOnlyByRoundingGiveAScale(t *testing.T) {
	const top = 1e200
	below := math.Nextafter(math.Pow(10, 200), 0)
	x, y := Panel{
		X: Axis{Log: true}, Y: Axis{Log: true, Min: &below},
		Series: []Series{{Points: []Point{{X: top, Y: top}, {X: math.Nextafter(top, 0), Y: top}}}},
	}.Scales()
	if math.IsNaN(x.fraction(top)) || math.IsNaN(y.fraction(top)) {
		t.Errorf("x is from %g to %g, and y from %g to %g", x.Min, x.Max, y.Min, y.Max)
	}
}

func TestAnyNumbersAndTextCanBeDrawn(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, -1, 5e-324, 1e249, math.NaN(), math.Inf(1), math.Inf(-1)}))
	axis := rapid.Custom(func(t *rapid.T) Axis {
		return Axis{Label: rapid.String().Draw(t, "label"), Log: rapid.Bool().Draw(t, "log"), Min: rapid.Ptr(number, true).Draw(t, "min")}
	})
	point := rapid.Custom(func(t *rapid.T) Point {
		v := rapid.SliceOfN(number, 4, 4).Draw(t, "values")
		return Point{v[0], v[1], v[2], v[3], rapid.Bool().Draw(t, "limit"), rapid.Bool().Draw(t, "unfinished"), rapid.StringN(0, 3, -1).Draw(t, "label")}
	})
	series := rapid.Custom(func(t *rapid.T) Series {
		return Series{rapid.String().Draw(t, "name"), Kind(rapid.IntRange(0, int(Cloud)).Draw(t, "kind")), rapid.SliceOfN(point, 0, 5).Draw(t, "points")}
	})
	rapid.Check(t, func(t *rapid.T) {
		l := newLayout(Figure{Title: rapid.String().Draw(t, "title"), Panels: []Panel{{
			X: axis.Draw(t, "x"), Y: axis.Draw(t, "y"), EqualAxes: rapid.Bool().Draw(t, "equal"), Series: rapid.SliceOfN(series, 0, 3).Draw(t, "series"),
		}}})
		var svg bytes.Buffer
		if err := errors.Join(l.writeSVG(&svg), l.writePDF(io.Discard)); err != nil {
			t.Fatal(err)
		}
		svgTexts(t, svg.Bytes())
	})
}
