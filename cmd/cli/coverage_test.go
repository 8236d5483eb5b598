package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph/sweep"
)

// TestIntervalsCoverTheExactBER makes the table of docs/statistics.md when run with -v and RISFLOW_LONG=1.
func TestIntervalsCoverTheExactBER(t *testing.T) {
	seeds := 500
	if os.Getenv("RISFLOW_LONG") != "" {
		seeds = 2000
	}
	// The aim is 93% to 98%, and so many seeds measure it only to within three standard errors.
	least, most := 0.93-3*math.Sqrt(0.93*0.07/float64(seeds)), 0.98+3*math.Sqrt(0.98*0.02/float64(seeds))
	for _, c := range []struct {
		set  string
		stop sweep.Stop
	}{
		{"snr_db=6", sweep.Stop{Trials: 2000}},
		{"snr_db=6", sweep.Stop{Trials: 40_000}},
		{"snr_db=-30", sweep.Stop{Trials: 100}},
		{"snr_db=-30 uses=64", sweep.Stop{Trials: 100}},
		{"snr_db=-30 uses=1024", sweep.Stop{Trials: 30}},
		{"snr_db=8 uses=64", sweep.Stop{Trials: 800}},
		{"snr_db=12 modulation=qam16 uses=16", sweep.Stop{Trials: 50}},
		{"snr_db=0 fading=rayleigh uses=64", sweep.Stop{Trials: 50}},
		{"snr_db=25 fading=rayleigh uses=8", sweep.Stop{Trials: 2000}},
		{"snr_db=25 fading=rayleigh uses=64", sweep.Stop{Trials: 400}},
		{"snr_db=25 fading=rayleigh uses=64", sweep.Stop{Trials: 1600}},
		{"snr_db=25 fading=rayleigh uses=64", sweep.Stop{Trials: 10_000}},
		{"snr_db=35 fading=rayleigh modulation=qam16 uses=256", sweep.Stop{Trials: 500}},
		{"snr_db=20 fading=rayleigh uses=32", sweep.Stop{Errors: 20}},
		{"snr_db=15 fading=rayleigh uses=32", sweep.Stop{Precision: 0.2}},
	} {
		t.Run(fmt.Sprint(c.set, c.stop), func(t *testing.T) {
			t.Parallel()
			loaded, err := (&flowFlags{set: strings.Fields(c.set + " theory=true")}).load("uncoded")
			if err != nil {
				t.Fatal(err)
			}
			var covered, hits float64
			for seed := range uint64(seeds) {
				rows, err := sweep.Run(t.Context(), loaded.Points, sweep.Options{Stop: c.stop, Seed: seed, Workers: 1})
				if err != nil {
					t.Fatal(err)
				}
				ber, _ := rows[0].Get("ber")
				exact, _ := rows[0].Get("theory")
				if hits += float64(ber.Hits); ber.Low <= exact.Value && exact.Value <= ber.High {
					covered++
				}
			}
			covered, hits = covered/float64(seeds), hits/float64(seeds)
			if t.Logf("%s %+v: %.0f trials with errors, %.1f%% covered", c.set, c.stop, hits, 100*covered); covered < least || covered > most {
				t.Fail()
			}
		})
	}
}
