package flows_test

import (
	"math"
	"strings"
	"testing"

	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/sweep"
)

const smallCIM = " clusters=4 paths=3 rx_side=4 ris_side=6 uses=4"

func TestCIMRecoversEveryWordWithoutNoise(t *testing.T) {
	for _, settings := range []string{
		"selection=bgcs,simple,ssm beams=4 detector=ml,branch whiten=true,false",
		"selection=rcs,omp beams=1 detector=ml",
		"detector=ml compensate=true drift_deg=3 phase_bits=0,2",
	} {
		for _, row := range sweepOf(t, "cim", "power_dbm=400 modulation=qam16 "+settings+smallCIM, 200) {
			if wrong := measure(t, row, "ber").Events; wrong != 0 {
				t.Errorf("%v: %d wrong bits", row.Params, wrong)
			}
		}
	}
}

func TestCIMBoundLiesAboveTheBERAndIsExactForBPSK(t *testing.T) {
	for _, row := range sweepOf(t, "cim", "power_dbm=50 theory=true detector=branch,ml phase_bits=0,1 beams=2,4"+smallCIM, 2000) {
		if bound, ber := measure(t, row, "theory"), measure(t, row, "ber"); bound.Value < ber.Value || bound.Value > 6*ber.Value {
			t.Errorf("%v: bound %.3g, BER %.3g", row.Params, bound.Value, ber.Value)
		}
	}
	row := sweepOf(t, "cim", "power_dbm=40 theory=true beams=1 modulation=bpsk"+smallCIM, 5000)[0]
	if z := deviation(measure(t, row, "theory"), measure(t, row, "ber")); !(math.Abs(z) < 4) {
		t.Errorf("with two words the bound is %+.1f standard errors from the BER", z)
	}
}

func TestCIMStaysFiniteWhereBeamsCoincide(t *testing.T) {
	for _, row := range sweepOf(t, "cim", "power_dbm=-400,50,400 theory=true detector=branch,ml selection=ssm beams=4 fading.spread_deg=0"+smallCIM, 100) {
		for _, estimate := range row.Estimates {
			if math.IsNaN(estimate.Value) || math.IsInf(estimate.Value, 0) {
				t.Errorf("%v: %s is %v", row.Params, estimate.Name, estimate.Value)
			}
		}
	}
}

func TestCIMRefusesWhatMakesNoSense(t *testing.T) {
	for settings, culprit := range map[string]string{
		"beams=3": "beams", "beams=16": "beams", "beams=8 rx_side=2": "beams", "selection=ssm beams=8 clusters=2 paths=2": "beams",
		"selection=omp": "beams", "selection=rcs beams=4": "beams", "paths=4000": "paths", "ris_side=0": "ris_side",
		"theory=true whiten=false": "whiten", "theory=true modulation=qam4096": "modulation",
	} {
		if _, err := load("cim", settings); err == nil || !strings.Contains(err.Error(), culprit) {
			t.Errorf("%s: error %v, which should name %s", settings, err, culprit)
		}
	}
}

// editedBER runs the first point of a shipped flow after replacing text in it.
func editedBER(t *testing.T, name string, replacements ...string) float64 {
	t.Helper()
	content, err := flows.Files.ReadFile(name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	points := loadText(t, strings.NewReplacer(replacements...).Replace(string(content))).Points[:1]
	rows, err := sweep.Run(t.Context(), points, sweep.Options{Stop: sweep.Stop{Trials: 3000}, Seed: 1, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return measure(t, rows[0], "ber").Value
}

func TestTheClusteredChannelMixesWithOtherBlocks(t *testing.T) {
	estimated := func(estimator string) float64 {
		return editedBER(t, "cim", "20:5:80", "60:5:80", "paths: 10", "paths: 2", "rx_side: 8", "rx_side: 3", "detector.$detector", "detector.ml",
			"blocks:", "blocks:\n  estimate: {type: "+estimator+"}", "fading -> codebook", "fading -> estimate -> codebook", "drift -> response", "estimate -> response")
	}
	perfect := estimated("csi.correlated")
	for slight, poor := range map[string]string{"csi.correlated, rho: 0.9999999": "csi.correlated, rho: 0.5", "csi.additive, variance: 1e-9": "csi.additive, variance: 3"} {
		if near, far := estimated(slight), estimated(poor); math.Abs(near/perfect-1) > 0.05 || far < 2*perfect {
			t.Errorf("BER %.3g with a perfect estimate, %.3g with %s, %.3g with %s", perfect, near, slight, far, poor)
		}
	}

	const rayleigh, clustered = "fading.rayleigh, elements: $elements, gain_db: -80", "fading.clustered, ris_side: 8, rx_side: 2, paths: 2, antenna_dbi: 70"
	if ber := editedBER(t, "rgnim", rayleigh, clustered, "  elements: 64\n", "", "rho: 0.99", "rho: 1"); ber == 0 || ber > 0.1 {
		t.Errorf("groups of elements over the clustered channel: BER %.3g", ber)
	}
}
