package flows_test

import (
	"flag"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/risflow/risflow/graph"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func TestWithoutNoiseEveryWordIsRecovered(t *testing.T) {
	for _, c := range [][2]string{
		{"uncoded", "snr_db=400 modulation=psk1024,qam4096 fading=none,rayleigh"},
		{"rgnim", "power_dbm=400 rho=1 modulation=qam16,psk8 groups=2,8 detector=nearest,scaled,ml"},
		{"alamouti", "snr_db=400 modulation=bpsk,psk32"},
		{"alamouti-classical", "snr_db=400 modulation=bpsk,psk32"},
		{"blind-ap", "snr_db=400 modulation=bpsk,psk32"},
		{"vblast", "snr_db=400 detector=ml,residual modulation=qam16 elements=16 rx=2,4"},
		{"vblast", "snr_db=400 detector=ml tx=4 rx=4 modulation=qpsk elements=16"},
		{"vblast-classical", "snr_db=400 tx=7 rx=9 modulation=qam64,psk8"}, // words that straddle limbs
		{"kmeans", "snr_db=400 elements=5 points=8 design=kmeans,sum-distance,on-off,greedy,max-min,psk"},
	} {
		for _, row := range sweepOf(t, c[0], c[1]+" uses=4", 300) {
			if wrong := measure(t, row, "ber").Events; wrong != 0 {
				t.Errorf("%s %v: %d wrong bits", c[0], row.Params, wrong)
			}
		}
	}
}

func TestAPointCountsTheSameAloneAndInASweep(t *testing.T) {
	for name, settings := range schemes {
		axis, _, _ := strings.Cut(settings, " ")
		alone, among := sweepOf(t, name, settings, 1000), sweepOf(t, name, strings.Replace(settings, axis, axis+",1,2,3,4,5,6,7", 1), 1000)
		if !reflect.DeepEqual(alone[0].Estimates, among[0].Estimates) {
			t.Errorf("%s: %+v alone, %+v in a sweep", name, alone[0].Estimates, among[0].Estimates)
		}
	}
}

func TestUsesLeaveTheBERAlone(t *testing.T) {
	for name, settings := range schemes {
		for _, faults := range []string{"", " phase_bits=2 update_loss=0.05 pattern_ber=0.01 phase_noise_deg=10"} {
			if z := deviation(berOf(t, name, settings+faults, 12_000), berOf(t, name, settings+faults+" uses=5", 3000)); !(math.Abs(z) < 4) {
				t.Errorf("%s%s: %+.1f standard errors between 1 use and 5", name, faults, z)
			}
		}
	}
}

func TestEveryHardwareEffectWorksWithEveryScheme(t *testing.T) {
	const ideal = " phase_bits=0 amplitude_min=1 cell=ideal wired=1 stuck_fraction=0 phase_noise_deg=0 update_loss=0 pattern_ber=0 latency_s=1"
	for name, settings := range schemes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			settings += " uses=4"
			clean := berOf(t, name, settings, 4000)
			if got := berOf(t, name, settings+ideal, 4000); got != clean {
				t.Errorf("ideal hardware changed the counts: %+v, not %+v", got, clean)
			}
			stuck := "stuck=0:31"
			if name == "kmeans" {
				stuck = "stuck=0:1" // of its four elements
			}
			// Some effects cannot touch a scheme: one pattern is never lost, and equal phases are wired for free.
			for effect, immune := range map[string]string{
				"phase_bits=1":                          "",
				"levels_deg=0,100":                      "",
				"amplitude_min=0.2":                     "",
				"cell=opensourceris frequency_hz=5.2e9": "",
				"cell=opensourceris frequency_hz=5.2e9 knows_cell=false": "",
				"phase_noise_deg=40":                  "",
				"stuck_fraction=0.3":                  "",
				"stuck_fraction=0.5 knows_stuck=true": "",
				stuck + " stuck_at=random":            "",
				"wired=4":                             "alamouti blind-ap",
				"update_loss=0.1":                     "beamforming",
				"phase_bits=3 pattern_ber=0.1":        "",
			} {
				got := berOf(t, name, settings+" "+effect, 4000)
				if worse := got.Events > clean.Events; worse == strings.Contains(immune, name) || got.Value > 0.55 {
					t.Errorf("%s: BER %.4g, and %.4g with ideal hardware", effect, got.Value, clean.Value)
				}
			}
		})
	}
}

func TestAReceiverGainsFromKnowingAFault(t *testing.T) {
	for _, name := range []string{"rgnim", "alamouti", "blind-ap", "vblast", "kmeans"} {
		for fault, flag := range map[string]string{" stuck_fraction=0.3": "knows_stuck", " amplitude_min=0.1": "knows_cell"} {
			rows := sweepOf(t, name, schemes[name]+fault+" uses=8 "+flag+"=true,false", 4000)
			if knowing, unaware := measure(t, rows[0], "ber"), measure(t, rows[1], "ber"); knowing.Events >= unaware.Events {
				t.Errorf("%s%s: BER %.4g knowing it, %.4g not", name, fault, knowing.Value, unaware.Value)
			}
		}
	}
}

func TestTheControlLinkSetsTheBitRate(t *testing.T) {
	// 256 one-bit elements are 64 hex digits, with 8 bytes round them, of 10 bits each.
	const update, link = (64 + 8) * 10 / 115200.0, " elements=256 phase_bits=1 baud=115200"
	for _, c := range []struct {
		name, settings string
		want           float64
	}{
		{"blind-ap", "snr_db=0", 1 / update},
		{"alamouti", "snr_db=0 latency_s=0.016", 2 / (2 * (update + 0.016))},
		{"rgnim", "power_dbm=0", 4 / (update + 64*10/115200.0)}, // a second bit switches each element off
		{"beamforming", "snr_db=0 uses=1000 symbol_rate_hz=1e6", 1000 / (update + 1e-3)},
	} {
		if got := measure(t, sweepOf(t, c.name, c.settings+link, 1)[0], "bit_rate").Value; math.Abs(got/c.want-1) > 1e-9 {
			t.Errorf("%s: %v bits a second, want %v", c.name, got, c.want)
		}
	}
}

func TestNoSchemeAllocatesInTheSteadyState(t *testing.T) {
	for name, settings := range schemes {
		for _, faults := range []string{"", " phase_bits=2 stuck_fraction=0.1 update_loss=0.1 pattern_ber=0.1 phase_noise_deg=5 wired=2"} {
			loaded, err := load(name, settings+faults)
			if err != nil {
				t.Fatal(err)
			}
			plans, _ := graph.Compile(loaded.Points[0].Graph)
			runner, err := plans[0].Start(t.Context(), 1)
			if err != nil {
				t.Fatal(err)
			}
			counts := []*graph.Counts{{}}
			if n := testing.AllocsPerRun(20, func() { err = runner.Run(t.Context(), 0, 16, counts) }); n > 0 || err != nil {
				t.Errorf("%s%s: %v allocations a frame, error %v", name, faults, n, err)
			}
			if err := runner.Close(); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestSettingsThatMakeNoSenseNameTheParameter(t *testing.T) {
	for _, c := range [][3]string{
		{"rgnim", "elements=50", "groups"},
		{"rgnim", "groups=3", "groups"},
		{"rgnim", "scheme=rim groups=1", "groups"},
		{"alamouti", "modulation=qam16", "modulation"},
		{"alamouti", "elements=63", "elements"},
		{"uncoded", "modulation=none", "modulation"},
		{"vblast", "tx=4 rx=2", "rx"},
		{"vblast", "tx=4 rx=2 mode=partial", "rx"},
		{"vblast", "rx=3", "rx"},
		{"vblast", "tx=3 rx=3 mode=partial", "tx"},
		{"vblast", "tx=8 rx=8 modulation=qam16 detector=ml", "modulation"},
		{"vblast", "tx=16 rx=16 detector=ml", "tx"},
		{"vblast", "tx=16 rx=16 elements=65536", "elements"},
		{"vblast-classical", "tx=3", "rx"},
		{"kmeans", "points=32", "points"},
		{"kmeans", "elements=40", "elements"},
		{"kmeans", "levels=100", "levels"},
		{"kmeans", "csi_variance=-1", "csi_variance"},
	} {
		if _, err := load(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s %s: error %v, which should name %s", c[0], c[1], err, c[2])
		}
	}
}

func TestTheSlicerInvertsTheMapper(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		modulation := fmt.Sprint("psk", 1<<rapid.IntRange(1, 10).Draw(r, "bits"))
		if rapid.Bool().Draw(r, "square") {
			modulation = fmt.Sprint("qam", 1<<(2*rapid.IntRange(1, 6).Draw(r, "bits an axis")))
		}
		settings := fmt.Sprintf("snr_db=inf modulation=%s fading=%s uses=%d",
			modulation, rapid.SampledFrom([]string{"none", "rayleigh"}).Draw(r, "fading"), rapid.IntRange(1, 9).Draw(r, "uses"))
		if ber := berOf(t, "uncoded", settings, rapid.Int64Range(1, 2000).Draw(r, "trials")); ber.Events != 0 || ber.Chances == 0 {
			r.Fatalf("%s: %d of %d bits are wrong", settings, ber.Events, ber.Chances)
		}
	})
}
