package main

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/risflow/risflow/cmd/internal/gain"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

func TestMain(m *testing.M) {
	becomeRisflowIfChild()
	zerolog.SetGlobalLevel(zerolog.Disabled)
	os.Exit(m.Run())
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// withoutPlots is a runner that leaves blank images, since drawing takes far longer than a few trials.
func withoutPlots(ctx context.Context, name, dir string) ([]sweep.Row, error) {
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files})
	if err != nil {
		return nil, err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return nil, err
	}
	for _, e := range exhibits {
		if err := os.WriteFile(filepath.Join(dir, e.image), nil, 0o666); err != nil {
			return nil, err
		}
	}
	return sweep.Run(ctx, loaded.Points, sweep.Options{Stop: sweep.Stop{Trials: 32}, Seed: 1})
}

// TestReproduce runs every figure for a few trials, which shows that each claim finds its curves and points.
func TestReproduce(t *testing.T) {
	o := options{out: t.TempDir(), docs: t.TempDir(), maxTrials: 32}
	if err := o.reproduce(t.Context(), withoutPlots); err != nil {
		t.Fatal(err)
	}
	page := read(t, o.docs, "claims.md")
	for _, unwanted := range []string{"NaN", "Inf", "%!", "****"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page holds %q", unwanted)
		}
	}
	if rough, full := strings.Count(page, "\n|"), strings.Count(read(t, "../../../docs/claims.md"), "\n|"); rough != full {
		t.Errorf("docs/claims.md has %d rows and the program writes %d: run make reproduce", full, rough)
	}
	for _, name := range shipped("figures/") {
		if !strings.Contains(read(t, o.docs, "gallery.md"), name) {
			t.Errorf("the gallery leaves out %s", name)
		}
	}
}

func TestOnlyTheSameRunIsKept(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	marker := filepath.Join(dir, "marker")
	for _, step := range []struct {
		options
		kept bool
	}{{options{maxTrials: 16}, false}, {options{maxTrials: 16}, true}, {options{maxTrials: 32}, false}, {options{maxTrials: 32, fresh: true}, false}} {
		rows, err := step.run(t.Context(), "uncoded", dir)
		if err != nil {
			t.Fatal(err)
		}
		_, err = os.Stat(marker)
		if trials := rows[0].Trials; (err == nil) != step.kept || trials != step.maxTrials {
			t.Errorf("%+v: %d trials, and of the earlier folder: %v", step, trials, err)
		}
		if err := os.WriteFile(marker, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := (options{maxTrials: 16}).run(t.Context(), "uncoded", filepath.Dir(dir)); err == nil || read(t, marker) != "" {
		t.Error("a folder of another's was taken over")
	}
}

func TestExamplesDecodeBetterWithMorePower(t *testing.T) {
	for _, name := range shipped("examples/") {
		loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files})
		if err != nil {
			t.Fatal(err)
		}
		ends := []sweep.Point{loaded.Points[0], loaded.Points[len(loaded.Points)-1]}
		rows, err := sweep.Run(t.Context(), ends, sweep.Options{Stop: sweep.Stop{Trials: 512}, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		weak, _ := rows[0].Get(sweep.BER)
		if strong, _ := rows[1].Get(sweep.BER); strong.High >= weak.Low {
			t.Errorf("%s: the BER goes from %g to %g", name, weak.Value, strong.Value)
		}
	}
}

func dB(x, half float64) value {
	return value{Interval: gain.Interval{Value: x, Low: x - half, High: x + half}, unit: "dB"}
}

func TestVerdicts(t *testing.T) {
	pass, fail, unsure := about("", dB(11, 0.5), 10), about("", dB(13, 0.5), 10), about("", dB(11.8, 0.5), 10)
	for i, c := range []struct {
		claim
		want string
	}{
		{claim{checks: []check{pass, inform("", dB(99, 1))}}, "yes"},
		{claim{checks: []check{pass, unsure}}, "borderline"},
		{claim{checks: []check{pass, fail}}, "partly"},
		{claim{checks: []check{fail, unsure}}, "no"},
		{claim{checks: []check{fail, pass}, anyBER: true}, "yes"},
		{claim{checks: []check{fail, unsure}, anyBER: true}, "borderline"},
		{claim{checks: []check{about("", dB(25, 0.5), 28)}}, "no"},
		{claim{checks: []check{better("", dB(math.NaN(), 1))}}, "borderline"},
		{claim{checks: []check{rising("", dB(1, 0.1), dB(2, 0.1), dB(3, 0.1))}}, "yes"},
		{claim{checks: []check{rising("", dB(1, 0.1), dB(1.1, 0.1), dB(3, 0.1))}}, "borderline"},
		{claim{checks: []check{rising("", dB(2, 0.1), dB(1, 0.1), dB(1.1, 0.1))}}, "no"},
	} {
		if got := c.verdict(); got != c.want {
			t.Errorf("claim %d: %s, want %s", i, got, c.want)
		}
	}
}

func TestIntervalsCombine(t *testing.T) {
	if got := dB(10, 0.29).minus(dB(4, 0.39)).String(); got != "6.0 ± 0.5 dB" {
		t.Errorf("the difference is %s", got)
	}
	if got := dB(6, 0.58).over(exactly(2, "")).String(); got != "3.0 ± 0.3" {
		t.Errorf("the ratio is %s", got)
	}
}

func TestFormulasMatchTheirSquareForms(t *testing.T) {
	const r, n, points = 4.0, 100.0, bpskPoints
	eq19 := n*(r*r*r+r*r*r*r) + 3*math.Pow(r, 5) + r*r*r*r + r*r*r + r*r*points
	eq21 := 4*r*r*r + 3*r*r + r*points + 3*r*r*r*r + r + points
	if got := r * r * candidateCost(r, n); got != eq19 {
		t.Errorf("eq. 16 gives %g and eq. 19 %g", got, eq19)
	}
	if got := cancellingCost(r, r); got != eq21 {
		t.Errorf("eq. 18 with Nt cancellations gives %g and eq. 21 %g", got, eq21)
	}
}

func TestCostsFindTheirBlocks(t *testing.T) {
	watch := &stopwatch{times: map[string]map[string]float64{}}
	for _, table := range costTables {
		row, err := table.row(t.Context(), table.sizes[0], watch)
		if err != nil || len(row) != len(table.params)+len(table.columns) {
			t.Errorf("%s: %q, %v", table.title, row, err)
		}
	}
}
