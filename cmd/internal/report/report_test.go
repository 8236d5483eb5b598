package report

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

func sampleDiagram() (d result.Diagram) {
	for _, chain := range []string{
		"bits mapper channel noise detector ber", "fading estimate codebook ris response detector",
		"mapper ris channel", "fading channel", "estimate response", "bits ber", "response theory",
	} {
		names := strings.Fields(chain)
		for i, name := range names {
			if block := (result.DiagramBlock{Name: name, Type: name + ".plain"}); !slices.Contains(d.Blocks, block) {
				d.Blocks = append(d.Blocks, block)
			}
			if i > 0 {
				d.Wires = append(d.Wires, graph.Wire{From: names[i-1], FromPort: "out", To: name, ToPort: "in", Type: fixture.Hostile})
			}
		}
	}
	return d
}

func sample() *result.Result {
	points := []graph.Series{{Name: "points", X: []float64{1, -1, 0}, Y: []float64{0, 0, 1}, Labels: []string{"0", "1", "<b>"}}}
	return &result.Result{
		Title: fixture.Hostile, Command: []string{"risflow", "run", fixture.Hostile}, Seeds: []uint64{1},
		Builds: []result.Build{{Version: "v1", Arch: "amd64", Kernels: "avx2"}}, Diagram: sampleDiagram(),
		Rows:     slices.Concat(fixture.Waterfall("ideal", 0), fixture.Waterfall("1 bit", 3.92), fixture.Waterfall(fixture.Hostile, 8)),
		Notes:    []string{fixture.Hostile},
		Pictures: []graph.Picture{{Name: "../a", EqualAxes: true, Series: points}, {Name: "../A", Series: points}},
		Profile:  []sweep.TimeShare{{Block: "fading", Share: 0.7}, {Block: "noise", Share: 0.3}},
	}
}

func TestWriteMakesTheFilesThatItNames(t *testing.T) {
	dir, r := fixture.Folder(t), sample()
	if err := Write(dir, r); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(dir)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if want := slices.Sorted(slices.Values(Files(r))); !slices.Equal(got, want) || len(got) != 12 {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := Write(t.TempDir(), &result.Result{}); err != nil {
		t.Errorf("a run with no counts: %v", err)
	}
	if err := Write(dir+"/absent", r); err == nil {
		t.Error("writing to no folder did not fail")
	}
}

func outline(f plot.Figure) string {
	var panels []string
	for _, p := range f.Panels {
		var names []string
		for _, s := range p.Series {
			names = append(names, s.Name+map[plot.Kind]string{plot.Theory: "~"}[s.Kind])
		}
		log := map[bool]string{true: "log "}
		panels = append(panels, fmt.Sprintf("%s: %s%s by %s%s%v: %s",
			p.Title, log[p.Y.Log], p.Y.Label, log[p.X.Log], p.X.Label, p.X.Categories, strings.Join(names, "|")))
	}
	return strings.Join(panels, "; ")
}

func TestFigure(t *testing.T) {
	along := func(name string, values ...any) (rows []sweep.Row) {
		for _, v := range values {
			row := fixture.Row("a", 0, 5, 100, math.NaN())
			row.Params = sweep.Params{{Name: name, Value: v, Swept: len(values) > 1}}
			row.Estimates = append(row.Estimates, sweep.Estimate{Name: "index_ber", Statistic: graph.Rate, Value: 0.1})
			rows = append(rows, row)
		}
		return rows
	}
	evm := along("snr_db", 1, 2)
	for i := range evm {
		evm[i].Estimates = []sweep.Estimate{{Name: "evm_db", Statistic: graph.Mean, Value: -20}}
	}
	show := func(measures ...string) []flow.Panel {
		return []flow.Panel{{Curves: []flow.Curve{{Name: "a", Label: "a", Show: measures}}}}
	}
	two := []flow.Panel{
		{Title: "L", X: "snr_db", XLabel: "Es/N0", Curves: []flow.Curve{{Name: "L: a", Label: "a", Show: []string{"ber", "theory"}}}},
		{Title: "R", YScale: "linear", Curves: []flow.Curve{{Name: "L: a 2", Label: "b", Show: []string{"theory"}}}},
	}
	for want, r := range map[string]result.Result{
		": log Bit error rate by SNR (dB)[]: a|a~":        {Rows: fixture.Waterfall("a", 0)},
		": log Bit error rate by log Elements[]: a":       {Rows: along("elements", 16, 32, 64, 128)},
		": log Bit error rate by Paths[]: a":              {Rows: along("paths", 2, 4, 6, 8)},
		": log Bit error rate by Bits[1 2 inf]: a":        {Rows: along("bits", 1, 2, math.Inf(1))},
		": log Bit error rate by Detector[ml greedy]: a":  {Rows: along("detector", "ml", "greedy")},
		": log Bit error rate by [a]: ":                   {Rows: along("snr_db", 10)},
		": log Bit error rate by Groups[]: BER|index BER": {Rows: along("groups", 2, 4), Panels: show("ber", "index_ber")},
		": EVM (dB) by SNR (dB)[]: a":                     {Rows: evm, Panels: show("ber")},
		"L: log Bit error rate by Es/N0[]: a ml|a ml~; R: Bit error rate by SNR (dB)[]: b~; : log Bit error rate by SNR (dB)[]: c|c~": {
			Rows: slices.Concat(fixture.Waterfall("L: a ml", 0), fixture.Waterfall("L: a 2", 0), fixture.Waterfall("c", 0)), Panels: two,
		},
	} {
		if got := outline(figure(&r)); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestUnfinishedRunsAndLimitsAreMarked(t *testing.T) {
	r := &result.Result{Rows: fixture.Waterfall("a", 0), Unfinished: true, Shard: "2/4"}
	r.Rows[1].Stop = sweep.Unfinished
	f := figure(r)
	points := f.Panels[0].Series[0].Points
	last := points[len(points)-1]
	if f.Warning != "Unfinished run. Shard 2/4 alone" || points[0].Unfinished || !points[1].Unfinished || !last.Limit || last.Y < 3e-6 {
		t.Errorf("got %q with %+v", f.Warning, points)
	}
}

func TestDiagramRunsDownWithoutOverlap(t *testing.T) {
	graph := sampleDiagram()
	d := newDiagram(graph)
	boxes := map[string]*box{}
	for _, a := range d.Boxes {
		for _, b := range boxes {
			if a.Y == b.Y && math.Abs(a.X-b.X) < (a.Width+b.Width)/2 {
				t.Errorf("%s overlaps %s", a.Name, b.Name)
			}
		}
		boxes[a.Name] = a
	}
	for _, w := range graph.Wires {
		if boxes[w.From].Y >= boxes[w.To].Y {
			t.Errorf("%s does not lie above %s", w.From, w.To)
		}
	}
	if len(d.Wires) != len(graph.Wires) {
		t.Errorf("%d of %d wires are drawn", len(d.Wires), len(graph.Wires))
	}
}
