package flows_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/risflow/risflow/graph/sweep"
)

func agreesWithTheory(t *testing.T, rows []sweep.Row, rate string) {
	t.Helper()
	for _, row := range rows {
		got, want := measure(t, row, rate), measure(t, row, "theory")
		if z := deviation(got, want); !(math.Abs(z) < 4) {
			t.Errorf("%s %v: %s %.4g is %+.1f standard errors from theory's %.4g", row.Curve, row.Params, rate, got.Value, z, want.Value)
		}
	}
}

func TestUncodedMatchesTheExactBER(t *testing.T) {
	// The SNR of each is near a BER of 1e-2 without fading.
	for modulation, snrDB := range map[string]int{
		"bpsk": 4, "qpsk": 7, "psk8": 12, "psk16": 17, "psk32": 23, "psk64": 28, "psk128": 34, "psk256": 39,
		"qam4": 7, "qam16": 14, "qam64": 20, "qam256": 25,
	} {
		settings := fmt.Sprintf("modulation=%s snr_db=-10,%d,%d fading=none,rayleigh theory=true", modulation, snrDB-8, snrDB)
		agreesWithTheory(t, sweepOf(t, "uncoded", settings, 200_000), "ber")
	}
}

func TestTheoryMatchesTheTextbookFormulas(t *testing.T) {
	q := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	for _, snrDB := range []float64{-40, 0, 10, 20} {
		snr := 1 / float64(float32(math.Pow(10, -snrDB/10))) // the noise variance is a float32
		d, mu := math.Sqrt(snr/5), math.Sqrt(snr/(1+snr))
		for settings, want := range map[string]float64{
			"modulation=bpsk":                 q(math.Sqrt(2 * snr)),
			"modulation=qpsk":                 q(math.Sqrt(snr)),
			"modulation=qam16":                (3*q(d) + 2*q(3*d) - q(5*d)) / 4,
			"modulation=bpsk fading=rayleigh": (1 - mu) / 2,
		} {
			row := sweepOf(t, "uncoded", fmt.Sprint(settings, " theory=true snr_db=", snrDB), 1)[0]
			if got := measure(t, row, "theory").Value; math.Abs(got/want-1) > 1e-6 {
				t.Errorf("%s at %v dB: %v, want %v", settings, snrDB, got, want)
			}
		}
	}
}

func TestTheAlamoutiFamilyMatchesItsExactSER(t *testing.T) {
	for _, name := range []string{"alamouti", "alamouti-classical", "blind-ap"} {
		agreesWithTheory(t, sweepOf(t, name, "modulation=bpsk,qpsk,psk16 snr_db=70,82 theory=true uses=2", 40_000), "ser")
	}
}

func TestBeamformingMatchesItsTheory(t *testing.T) {
	agreesWithTheory(t, sweepOf(t, "beamforming", "modulation=bpsk,psk8,qam16 snr_db=-30,-22 elements=32 phase_bits=0,1 theory=true", 30_000), "ber")
}

func TestRoundedPhasesCostWhatTheyShouldOnALargeSurface(t *testing.T) {
	// With the gain all but constant, the BER is Q(sqrt(2 snr)), and so tells the received SNR.
	var receivedDB []float64
	for _, row := range sweepOf(t, "beamforming", "elements=4096 snr_db=-70 phase_bits=0,1,2,3 theory=true", 1000) {
		receivedDB = append(receivedDB, 20*math.Log10(math.Erfcinv(2*measure(t, row, "theory").Value)))
	}
	for i, want := range []float64{3.92, 0.91, 0.22} {
		if got := receivedDB[0] - receivedDB[i+1]; math.Abs(got-want) > 0.02 {
			t.Errorf("%d bits cost %.3f dB, want %v", i+1, got, want)
		}
	}
}
