package export

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/cmd/internal/plot"
)

const texOpening = `% Written by risflow. In a paper: \usepackage{pgfplots}, then \input this file in a figure
% (figure* for several panels). It also compiles alone, with pdflatex.
\ifdefined\pgfplotsset
  \def\risflowbegin{}\def\risflowend{}
\else
  \def\risflowbegin{\documentclass{article}\usepackage[margin=15mm]{geometry}\usepackage{pgfplots}%
    \pgfplotsset{compat=1.16}\pagestyle{empty}\begin{document}}
  \def\risflowend{\end{document}}
\fi
\risflowbegin
\begingroup\centering\footnotesize
\pgfplotsset{compat=1.16,
  risflow/.style={scale only axis, grid=both, major grid style={black!20}, minor grid style={black!7},
    tick style={black}, title style={yshift=-1ex}, legend cell align=left,
    legend style={draw=none, fill=none, anchor=north, at={(xticklabel cs:0.5,13pt)}, inner sep=1pt, row sep=-2pt}},
  band/.style={draw=none, fill opacity=0.22},
  measured/.style={line width=0.55pt},
  theory/.style={line width=1pt, mark=none},
  limit/.style={only marks, mark=risflowlimit, line width=0.7pt},
  unfinished/.style={only marks, mark options={fill=white}}}
\pgfdeclareplotmark{risflowlimit}{\pgfpathmoveto{\pgfqpoint{-2.3pt}{0pt}}\pgfpathlineto{\pgfqpoint{2.3pt}{0pt}}
  \pgfpathmoveto{\pgfpointorigin}\pgfpathlineto{\pgfqpoint{0pt}{-7pt}}\pgfpathmoveto{\pgfqpoint{-1.7pt}{-4.2pt}}
  \pgfpathlineto{\pgfqpoint{0pt}{-7pt}}\pgfpathlineto{\pgfqpoint{1.7pt}{-4.2pt}}\pgfusepathqstroke}
`

// PGFPlots writes a figure of measured and theory series as LaTeX, with its numbers in the file.
func PGFPlots(w io.Writer, f plot.Figure) error {
	t := &texFigure{numbers: map[string]int{}, styles: f.Styles(), width: f.PanelWidth()}
	t.WriteString(texOpening)
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			t.declare(s.Name)
		}
	}
	if f.Title != "" {
		t.line(`{\small %s\par}`, tex(f.Title))
	}
	if f.Warning != "" {
		t.line(`{\color{red!70!black}%s\par}`, tex(f.Warning))
	}
	for row := range slices.Chunk(f.Panels, f.Columns()) {
		for _, panel := range row {
			t.panel(panel)
		}
		t.line(`\par`)
	}
	t.line(`\endgroup\risflowend`)
	_, err := io.WriteString(w, t.String())
	return err
}

type texFigure struct {
	strings.Builder
	styles  map[string]plot.Style
	numbers map[string]int // of the styles that are declared
	width   float64        // of a panel, in points
}

func (t *texFigure) line(format string, args ...any) { fmt.Fprintf(t, format+"\n", args...) }

// declare defines a name's colour, marker and dashes once, so that an author can change them in one place.
func (t *texFigure) declare(name string) {
	if t.numbers[name] > 0 {
		return
	}
	n, style := len(t.numbers)+1, t.styles[name]
	t.numbers[name] = n
	var outline, dashes strings.Builder
	verb := "moveto"
	for _, corner := range style.Marker {
		fmt.Fprintf(&outline, `\pgfpath%s{\pgfqpoint{%.2fpt}{%.2fpt}}`, verb, 0.9*corner.X, 0.9*corner.Y)
		verb = "lineto"
	}
	for pair := range slices.Chunk(style.Dashes, 2) {
		fmt.Fprintf(&dashes, "on %gpt off %gpt ", pair[0], pair[1])
	}
	t.line(`%% %s`, tex(name))
	t.line(`\definecolor{risflow%d}{RGB}{%d,%d,%d}`, n, style.Colour.R, style.Colour.G, style.Colour.B)
	t.line(`\pgfdeclareplotmark{risflow%d}{%s\pgfpathclose\pgfusepathqfillstroke}`, n, &outline)
	t.line(`\pgfplotsset{curve %d/.style={color=risflow%[1]d, mark=risflow%[1]d}, dashes %[1]d/.style={dash pattern=%s}}`,
		n, strings.TrimSpace(dashes.String()))
}

func (t *texFigure) panel(p plot.Panel) {
	const labelRoom = 46
	x, y := p.Scales()
	height := max(0.76*(t.width-labelRoom), 125)
	entries := t.legend(p)
	longest := 1
	for _, e := range entries {
		longest = max(longest, len([]rune(e.text)))
	}
	t.line(`\begin{tikzpicture}[baseline=(current axis.north)]`)
	t.line(`\begin{axis}[risflow, width=%.0fpt, height=%.0fpt, legend columns=%d,`,
		t.width-labelRoom, height, max(1, int((t.width-labelRoom+10)/(4.2*float64(longest)+24))))
	t.line(`  title style={text width=%.0fpt, align=center}, title={%s},`, t.width-labelRoom, tex(p.Title))
	t.line(`  ylabel style={text width=%.0fpt, align=center},`, height+20)
	t.axis("x", p.X, x)
	t.axis("y", p.Y, y)
	if y.Log {
		// TeX's lengths overflow on a theory that falls far off the axis.
		t.line(`  log basis y=10, restrict y to domain*=%.0f:%.0f,`, math.Log10(y.Min)-30, math.Log10(y.Max)+30)
	}
	t.line(`]`)
	for _, e := range entries {
		t.line(`\addlegendimage{%s}\addlegendentry{%s}`, e.options, e.label(t.width-labelRoom-20))
	}
	for i := range p.Series {
		t.intervals(p, p.Dodged(i), y)
	}
	for i := range p.Series {
		t.series(p, p.Dodged(i))
	}
	t.line(`\end{axis}`)
	t.line(`\end{tikzpicture}%%`)
}

func (t *texFigure) axis(letter string, axis plot.Axis, scale plot.Scale) {
	t.line(`  %slabel={%s}, %[1]smin=%.9[3]g, %[1]smax=%.9[4]g,`, letter, tex(axis.Label), scale.Min, scale.Max)
	if scale.Log {
		t.line(`  %smode=log,`, letter)
	}
	if !scale.Log && axis.Categories == nil {
		return
	}
	var major, minor, labels []string
	for _, tick := range scale.Ticks {
		value := fmt.Sprintf("%.9g", tick.Value)
		switch {
		case tick.Label == "" && scale.Log:
			minor = append(minor, value)
		case tick.Exponent != "":
			major, labels = append(major, value), append(labels, fmt.Sprintf("{$10^{%.0f}$}", math.Log10(tick.Value)))
		default:
			major, labels = append(major, value), append(labels, "{"+tex(tick.Label)+"}")
		}
	}
	t.line(`  %stick={%s}, %[1]sticklabels={%[3]s},`, letter, strings.Join(major, ","), strings.Join(labels, ","))
	if minor != nil {
		t.line(`  minor %stick={%s},`, letter, strings.Join(minor, ","))
	}
	if axis.Categories != nil && 4.2*float64(len(strings.Join(axis.Categories, "  "))) > t.width-50 {
		t.line(`  %sticklabel style={rotate=90, anchor=east},`, letter)
	}
}

type texEntry struct{ options, text string }

// label wraps a text that is wider than the panel.
func (e texEntry) label(width float64) string {
	if 4.2*float64(len([]rune(e.text))) > width {
		return fmt.Sprintf(`\parbox[b]{%.0fpt}{\raggedright %s\strut}`, width, tex(e.text))
	}
	return "{" + tex(e.text) + "}"
}

func (t *texFigure) legend(p plot.Panel) []texEntry {
	var entries []texEntry
	named := map[string]bool{"": true}
	for _, s := range p.Series {
		if !named[s.Name] {
			named[s.Name] = true
			entries = append(entries, texEntry{t.options(s), s.Name})
		}
	}
	theory, limit, unfinished := plot.Marks(p)
	if theory {
		entries = append(entries, texEntry{"gray, theory, dashed", "theory"})
	}
	if limit {
		entries = append(entries, texEntry{"gray, limit, mark options={yshift=3.5pt}", "upper limit"})
	}
	if unfinished {
		entries = append(entries, texEntry{"gray, mark=*, unfinished", "unfinished"})
	}
	return entries
}

func (t *texFigure) options(s plot.Series) string {
	if s.Kind == plot.Theory {
		return fmt.Sprintf("curve %d, theory, dashes %[1]d", t.numbers[s.Name])
	}
	return fmt.Sprintf("curve %d, measured", t.numbers[s.Name])
}

// intervals draws a band along each line, and a bar at a lone point.
func (t *texFigure) intervals(p plot.Panel, s plot.Series, y plot.Scale) {
	for _, run := range p.Runs(s) {
		var outline []plot.Point
		for _, point := range run {
			if point.HasInterval() {
				if y.Log {
					point.Low = max(point.Low, y.Min/10)
				}
				outline = slices.Insert(outline, len(outline)/2, plot.Point{X: point.X, Y: point.High}, plot.Point{X: point.X, Y: point.Low})
			}
		}
		options := "band, fill=risflow%d"
		if len(outline) == 2 {
			options = "risflow%d, measured, mark=-"
		}
		t.plot(fmt.Sprintf(options, t.numbers[s.Name]), outline)
	}
}

func (t *texFigure) series(p plot.Panel, s plot.Series) {
	for _, run := range p.Runs(s) {
		options := t.options(s)
		if s.Kind == plot.Theory && len(run) == 1 {
			options += ", mark=-, mark size=7pt"
		} else if len(run) >= plot.MostMarkers {
			options += fmt.Sprintf(", mark repeat=%d", 1+len(run)/plot.MostMarkers)
		}
		t.plot(options, run)
	}
	var limits, unfinished []plot.Point
	for _, point := range s.Points {
		if p.Shows(point) && point.Limit {
			limits = append(limits, point)
		} else if p.Shows(point) && point.Unfinished {
			unfinished = append(unfinished, point)
		}
	}
	t.plot(t.options(s)+", limit", limits)
	t.plot(t.options(s)+", unfinished", unfinished)
}

func (t *texFigure) plot(options string, points []plot.Point) {
	if len(points) == 0 {
		return
	}
	t.line(`\addplot[%s, forget plot] coordinates {`, options)
	for few := range slices.Chunk(points, 5) {
		t.WriteString(" ")
		for _, point := range few {
			fmt.Fprintf(t, " (%.9g,%.6g)", point.X, point.Y)
		}
		t.line("")
	}
	t.line(`};`)
}
