package flows_test

import (
	"math"
	"strings"
	"testing"

	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

// load takes settings as "name=value name=value".
func load(name, settings string) (*flow.Flow, error) {
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files, Set: strings.Fields(settings)})
	if err != nil {
		return nil, err
	}
	return loaded, loaded.Check()
}

func sweepOf(t *testing.T, name, settings string, trials int64) []sweep.Row {
	t.Helper()
	loaded, err := load(name, settings)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := sweep.Run(t.Context(), loaded.Points, sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: 1, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func measure(t *testing.T, row sweep.Row, name string) sweep.Estimate {
	t.Helper()
	estimate, ok := row.Get(name)
	if !ok {
		t.Fatalf("%s %v has no %s", row.Curve, row.Params, name)
	}
	return estimate
}

func berOf(t *testing.T, name, settings string, trials int64) sweep.Estimate {
	t.Helper()
	return measure(t, sweepOf(t, name, settings, trials)[0], "ber")
}

// deviation is a difference in combined standard errors.
func deviation(a, b sweep.Estimate) float64 {
	return (a.Value - b.Value) / math.Hypot(a.Stderr, b.Stderr)
}

// schemes has a point of each, at which it makes many errors and its surface matters.
var schemes = map[string]string{
	"beamforming": "snr_db=-29",
	"rgnim":       "power_dbm=17",
	"alamouti":    "snr_db=80 modulation=qpsk",
	"blind-ap":    "snr_db=84 modulation=qpsk",
	"vblast":      "snr_db=64 elements=64 detector=ml",
	"kmeans":      "snr_db=0 levels=3",
	"cim":         "power_dbm=30 compensate=true clusters=4 paths=2 rx_side=4",
}
