package export

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

func put(t *testing.T, dir, name string, data []byte) {
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

const checkMAT = `
import sys, numpy as np
from scipy.io import loadmat
m = loadmat("a.mat", simplify_cells=True)
about, (a, b) = m["about"], m["curves"]
assert about["title"] == sys.argv[1] + "\ufffd" and about["seeds"] == str(2**64 - 1) and about["unfinished"] == 1, about
assert a["name"] == sys.argv[1] and a["parameter"] == "snr_db", a
assert np.array_equal(a["x"], np.arange(0, 21, 2)) and np.array_equal(a["ber"], a["bit_errors"] / a["bits"]), a
assert a["bit_errors"][0] == 78650 and a["ber"][-1] == 0 < a["ber_high"][-1] and a["stop"][0] == "trials", a
assert np.all(a["ber_low"] <= a["theory"]) and np.all(a["theory"] <= a["ber_high"]), a
p = a["params"]
assert p["ris_bits"] == np.inf and p["ris_bits_2"] == "qam4" and list(p["x2_taps"]) == [1, 0.5], p
assert list(b["x"]) == ["bpsk", "qam4"] and np.isnan(b["theory"]).all(), b
`

func TestSciPyReadsMAT(t *testing.T) {
	fixture.Need(t, "/usr/bin/python3", "-c", "import scipy")
	rows := fixture.Waterfall(fixture.Hostile, 0, sweep.Param{Name: "ris.bits", Value: math.Inf(1)},
		sweep.Param{Name: "ris_bits", Value: "qam4"}, sweep.Param{Name: "2 taps", Value: []any{1, 0.5}})
	for _, name := range []string{"bpsk", "qam4"} {
		row := fixture.Row("b", 0, 5, 100, math.NaN())
		row.Params = sweep.Params{{Name: "modulation", Value: name, Swept: true}}
		rows = append(rows, row)
	}
	var data bytes.Buffer
	if err := MAT(&data, &result.Result{Title: fixture.Hostile + "😀", Seeds: []uint64{math.MaxUint64}, Unfinished: true, Rows: rows}); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	put(t, dir, "a.mat", data.Bytes())
	fixture.Run(t, dir, "/usr/bin/python3", "-c", checkMAT, fixture.Hostile)
}

func hostileFigure() plot.Figure {
	points := []plot.Point{
		{Y: 0.1, Low: 0.08, High: 0.12}, {X: 1, Y: 0.01, Low: 0.007, High: 0.014},
		{X: 2, Y: 1e-4, High: 4e-4, Unfinished: true}, {X: 3, Y: 2e-5, Limit: true},
	}
	theory := plot.Points([]float64{0, 1, 2, 3, 4}, []float64{30, 0.02, 2e-4, 1e-240, 0})
	lines := plot.Panel{X: plot.Axis{Label: "SNR (dB)"}, Y: plot.Axis{Label: "Bit error rate", Log: true}, Series: []plot.Series{
		{Name: fixture.Hostile, Points: points}, {Name: fixture.Hostile, Kind: plot.Theory, Points: theory},
	}}
	names := lines
	names.Title, names.X = "a,b=[c]", plot.Axis{Label: `\end{axis}`, Categories: []string{"a,b", "}", "%", "--", "]"}}
	names.Series = slices.Concat(lines.Series, []plot.Series{{Name: "[x]", Points: points[:2]}})
	var symbols []rune
	for r := range texSymbols {
		symbols = append(symbols, r)
	}
	return plot.Figure{Title: fixture.Hostile, Warning: string(symbols) + " žçőü\n\n\x00", Panels: []plot.Panel{lines, names}}
}

func TestPGFPlotsCompilesAloneAndInAPaper(t *testing.T) {
	fixture.Need(t, "kpsewhich", "pgfplots.sty")
	fixture.Need(t, "pdftotext", "-v")
	var data bytes.Buffer
	if err := PGFPlots(&data, hostileFigure()); err != nil {
		t.Fatal(err)
	}
	dir := fixture.Folder(t)
	put(t, dir, "plot.tex", data.Bytes())
	put(t, dir, "paper.tex", []byte(`\documentclass[twocolumn]{article}\usepackage{pgfplots}\pgfplotsset{compat=1.16}\setlength{\textwidth}{7.16in}
\begin{document}Before.\begin{figure*}\input{plot}\caption{One}\end{figure*}After.\end{document}`))
	for _, name := range []string{"plot", "paper"} {
		log := fixture.Run(t, dir, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", name)
		if strings.Contains(log, "Overfull") || strings.Contains(log, "pgfplots Warning") {
			t.Errorf("%s:\n%s", name, log)
		}
		text := strings.Join(strings.Fields(fixture.Run(t, dir, "pdftotext", "-raw", name+".pdf", "-")), "")
		for _, want := range []string{`=1+1"a"`, `</script><script>window.ran=1</script>$(id)\input{x}5%#`, `\end{axis}`, "a,b=[c]", "[U+65E5]"} {
			if !strings.Contains(text, want) {
				t.Errorf("%s.pdf lacks %q: %s", name, want, text)
			}
		}
	}
}

func TestTeX(t *testing.T) {
	if got, want := tex("a_b 5%\n\\x é ρ 日"), `a\_b 5\% $\backslash$x {\'{e}} $\rho$ {[U+65E5]}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
