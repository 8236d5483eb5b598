package flows_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

const (
	burstSamples = 10368
	burstBytes   = 8 * burstSamples
	toTheEnd     = 1 << 40
)

// sdrRun is what a flow of one point gave.
type sdrRun struct {
	sweep.Row
	warnings string
	err      error
}

func (r sdrRun) value(name string) float64 {
	if estimate, ok := r.Get(name); ok {
		return estimate.Value
	}
	return math.NaN()
}

func runPoint(t testing.TB, point sweep.Point, trials int64) sdrRun {
	var log bytes.Buffer
	ctx := zerolog.New(&log).WithContext(t.Context())
	rows, err := sweep.Run(ctx, []sweep.Point{point}, sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: 1})
	run := sdrRun{warnings: log.String(), err: err}
	if len(rows) > 0 {
		run.Row = rows[0]
	}
	return run
}

func trySDR(t testing.TB, name string, trials int64, set ...string) sdrRun {
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files, Set: set})
	if err != nil {
		return sdrRun{err: err}
	}
	return runPoint(t, loaded.Points[0], trials)
}

func runSDR(t testing.TB, name string, trials int64, set ...string) sdrRun {
	t.Helper()
	run := trySDR(t, name, trials, set...)
	if run.err != nil {
		t.Fatal(run.err)
	}
	return run
}

func transmit(t testing.TB, bursts int64, set ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tx.cf32")
	runSDR(t, "sdr-tx", bursts, append(set, "file="+path)...)
	return path
}

// effects gives the parameters of the blocks impair.NAME.
type effects map[string]graph.Params

// impair copies a recording through impairments, in pieces of a size.
func impair(t testing.TB, from, name string, piece int, with effects) string {
	t.Helper()
	to := filepath.Join(t.TempDir(), name)
	g, chain := new(graph.Graph), "source"
	g.Add("source", "radio.source", graph.Params{"file": from, "piece_samples": piece})
	for _, effect := range []string{"clipping", "timing", "phase_noise", "noise", "carrier", "iq"} {
		if params, ok := with[effect]; ok {
			g.Add(effect, "impair."+strings.ReplaceAll(effect, "_", "-"), params)
			chain += " -> " + effect
		}
	}
	sink := graph.Params{"file": to}
	if params, ok := with["sink"]; ok {
		sink["datatype"] = params["datatype"]
	}
	g.Add("sink", "radio.sink", sink)
	g.Connect(chain + " -> sink")
	if run := runPoint(t, sweep.Point{Graph: g}, toTheEnd); run.err != nil {
		t.Fatal(run.err)
	}
	return to
}

func readAll(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func saveSamples(t testing.TB, parts ...[]byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rx.cf32")
	if err := os.WriteFile(path, slices.Concat(parts...), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// exactBER is that of Gray-labelled symbols in white noise.
func exactBER(modulation string, snrDB float64) float64 {
	q := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	snr := math.Pow(10, snrDB/10)
	if modulation == "qpsk" {
		return q(math.Sqrt(snr))
	}
	d := math.Sqrt(snr / 5)
	return (3*q(d) + 2*q(3*d) - q(5*d)) / 4
}

// lossDB returns how much less SNR theory needs for a BER.
func lossDB(modulation string, snrDB, ber float64) float64 {
	loss := -3.0
	for loss < 10 && exactBER(modulation, snrDB-loss) < ber {
		loss += 0.001
	}
	return loss
}

// snrOfOnePerMille is where theory has a BER of 1e-3.
var snrOfOnePerMille = map[string]float64{"qpsk": 9.80, "qam16": 16.54}

func TestReceiverIsNearTheory(t *testing.T) {
	bursts := int64(100)
	if os.Getenv("RISFLOW_LONG") != "" {
		bursts = 2000
	}
	for modulation, snrDB := range snrOfOnePerMille {
		sent := transmit(t, bursts, "modulation="+modulation)
		for _, c := range []struct{ delay, ppm, gain, phase, offset float64 }{
			{0, 0, 1, 0, 0},
			{1234.5, 20, 1e-3, 100, 1e-3},
			{77.27, -20, 1e3, -135, -1e-3},
			{20000.8, 150, 1, 180, 4e-3},
		} {
			path := impair(t, sent, "rx.cf32", 1<<15, effects{
				"timing":  {"delay_samples": c.delay, "clock_ppm": c.ppm},
				"noise":   {"snr_db": snrDB},
				"carrier": {"gain": c.gain, "phase_deg": c.phase, "carrier_offset": c.offset},
			})
			got := runSDR(t, "sdr-rx", toTheEnd, "file="+path, "modulation="+modulation)
			os.Remove(path)
			loss := lossDB(modulation, snrDB, got.value("ber"))
			t.Logf("%s %+v: BER %.3e, %.2f dB from theory", modulation, c, got.value("ber"), loss)
			if got.Trials != bursts || math.Abs(loss) > 0.5 || got.warnings != "" {
				t.Errorf("%s %+v: %d bursts, %.2f dB from theory, warnings %q", modulation, c, got.Trials, loss, got.warnings)
			}
			for name, want := range map[string][2]float64{
				"missed_bursts": {0, 0}, "estimated_snr_db": {snrDB, 0.2}, "evm": {math.Pow(10, -snrDB/20), 0.01},
				"carrier_offset": {c.offset, 1e-6}, "clock_ppm": {c.ppm, 4},
			} {
				if !(math.Abs(got.value(name)-want[0]) <= want[1]) {
					t.Errorf("%s %+v: %s is %v, want %v", modulation, c, name, got.value(name), want[0])
				}
			}
		}
	}
}

func TestReceiverFollowsPhaseNoise(t *testing.T) {
	// The phase wanders by 46 degrees RMS in a burst, of which a line would leave 12.
	path := impair(t, transmit(t, 30), "rx.cf32", 1<<15, effects{"phase_noise": {"linewidth": 1e-5}, "noise": {"snr_db": 25}})
	if got := runSDR(t, "sdr-rx", toTheEnd, "file="+path); got.Trials != 30 || got.value("evm") > 0.08 {
		t.Errorf("%d bursts with an EVM of %.3f, where noise alone gives 0.056", got.Trials, got.value("evm"))
	}
}

func TestOtherFormatsOfBurst(t *testing.T) {
	for _, format := range []string{
		"uses=1", "uses=100 pilot_spacing=7 modulation=psk8", "uses=32768 pilot_spacing=256 modulation=qam64",
		"samples_per_symbol=3 rolloff=0.2 modulation=qam64", "samples_per_symbol=10 rolloff=1 modulation=qam256",
	} {
		set := strings.Fields(format)
		path := impair(t, transmit(t, 3, set...), "rx.cf32", 1<<15, effects{
			"timing": {"delay_samples": 5.5, "clock_ppm": -20}, "carrier": {"carrier_offset": 1e-3}, "noise": {"snr_db": 45},
		})
		if got := runSDR(t, "sdr-rx", toTheEnd, append(set, "file="+path)...); got.Trials != 3 || got.value("ber") != 0 {
			t.Errorf("%s: %d bursts, BER %v", format, got.Trials, got.value("ber"))
		}
	}
}

func TestNoResultDependsOnWhereTheStreamIsCut(t *testing.T) {
	const bursts, length = 20, 4 * (384 + 68 + 32)
	sent := transmit(t, bursts, "uses=64")
	with := effects{
		"clipping": {"level": 0.7}, "timing": {"delay_samples": 100.3, "clock_ppm": 50}, "phase_noise": {"linewidth": 1e-6},
		"noise": {"snr_db": 5}, "carrier": {"carrier_offset": 7e-4}, "iq": {"gain_db": 0.3, "phase_deg": 2},
	}
	path := impair(t, sent, "rx.cf32", 1<<20, with)
	want := runSDR(t, "sdr-rx", toTheEnd, "file="+path, "uses=64", "radio.piece_samples=1048576")
	if want.Trials != bursts || want.value("ber") == 0 {
		t.Fatalf("%d bursts with BER %v: the comparison needs errors", want.Trials, want.value("ber"))
	}
	for _, piece := range []int{1, 17, 1000, length, length + 1} {
		if !bytes.Equal(readAll(t, impair(t, sent, "rx.cf32", piece, with)), readAll(t, path)) {
			t.Errorf("pieces of %d give other impaired samples", piece)
		}
		got := runSDR(t, "sdr-rx", toTheEnd, "file="+path, "uses=64", fmt.Sprint("radio.piece_samples=", piece))
		for _, e := range want.Estimates {
			// Means are summed frame by frame, which may round differently.
			if got.Trials != bursts || math.Abs(got.value(e.Name)-e.Value) > 1e-8*math.Abs(e.Value) {
				t.Errorf("pieces of %d: %d bursts, and %s is %v, not %v", piece, got.Trials, e.Name, got.value(e.Name), e.Value)
			}
		}
	}
}

func TestDamagedRecordings(t *testing.T) {
	sent := readAll(t, transmit(t, 40))
	bursts := func(from, to int) []byte { return sent[from*burstBytes : to*burstBytes] }
	nan := bytes.Repeat([]byte{0xff}, 8)
	for _, c := range []struct {
		name          string
		parts         [][]byte
		found, missed int64
		wrongBursts   float64
		warning       string
	}{
		{"silence before", [][]byte{make([]byte, 8*54321), sent}, 40, 0, 0, ""},
		{"a late start", [][]byte{sent[21*burstBytes-4000:]}, 19, 0, 0, ""},
		{"the first silenced", [][]byte{make([]byte, 2*burstBytes), bursts(2, 9)}, 7, 2, 0, ""},
		{"some cut out", [][]byte{bursts(0, 3), bursts(4, 5), bursts(15, 33), bursts(39, 40)}, 23, 17, 0, ""},
		{"played twice", [][]byte{bursts(0, 5), bursts(0, 5)}, 10, 0, 0, ""},
		{"samples lost", [][]byte{sent[:burstBytes*5/2], bursts(3, 6)}, 6, 0, 1, ""},
		{"no guard at the end", [][]byte{sent[:3*burstBytes-8*80]}, 3, 0, 0, ""},
		{"ends in a payload", [][]byte{sent[:burstBytes*7/2]}, 3, 0, 0, "middle of a burst"},
		{"ends in a header", [][]byte{sent[:3*burstBytes+8*900]}, 3, 0, 0, "middle of a burst"},
		{"ends in a sample", [][]byte{sent[:3*burstBytes+5]}, 3, 0, 0, "middle of a sample"},
		{"NaN", [][]byte{nan, sent[:8*300], nan, sent[8*301 : 8*5001], nan, sent[8*5002:]}, 40, 0, 0, "3 of 414721 samples were NaN"},
	} {
		got := runSDR(t, "sdr-rx", toTheEnd, "file="+saveSamples(t, c.parts...))
		ber, _ := got.Get("ber")
		if got.Trials != c.found || got.value("missed_bursts") != float64(c.missed) || float64(ber.Hits) != c.wrongBursts {
			t.Errorf("%s: %d found, %v missed, %v with errors", c.name, got.Trials, got.value("missed_bursts"), ber.Hits)
		}
		if !strings.Contains(got.warnings, c.warning) || c.warning == "" && c.wrongBursts == 0 && got.warnings != "" {
			t.Errorf("%s: warnings %q, want %q", c.name, got.warnings, c.warning)
		}
	}
}

func TestIntegerRecordings(t *testing.T) {
	sent := transmit(t, 4, "modulation=qam16")
	for _, datatype := range []string{"ci16_le", "ci8", "cu8"} {
		path := impair(t, sent, "rx.sigmf-data", 999, effects{"carrier": {"gain": 0.5}, "sink": {"datatype": datatype}})
		if got := runSDR(t, "sdr-rx", toTheEnd, "file="+path, "modulation=qam16"); got.Trials != 4 || got.value("evm") > 0.01 {
			t.Errorf("%s: %d bursts, EVM %v", datatype, got.Trials, got.value("evm"))
		}
	}
}

func TestDCOffsetIsRemoved(t *testing.T) {
	path := impair(t, transmit(t, 4), "rx.cu8", 1<<15, effects{"carrier": {"gain": 0.5, "carrier_offset": 3e-4}})
	samples := readAll(t, path)
	for i := range samples {
		samples[i] += 4 // 15 dB below the signal
	}
	if got := runSDR(t, "sdr-rx", toTheEnd, "file="+saveSamples(t, samples), "datatype=cu8"); got.value("evm") > 0.03 {
		t.Errorf("EVM is %v, where the offset alone gives 0.18", got.value("evm"))
	}
}

func TestNoiseGivesNoBurst(t *testing.T) {
	samples := int64(4e6)
	if os.Getenv("RISFLOW_LONG") != "" {
		samples = 1e8
	}
	silence := saveSamples(t)
	if err := os.Truncate(silence, 8*samples); err != nil {
		t.Fatal(err)
	}
	got := trySDR(t, "sdr-rx", toTheEnd, "file="+impair(t, silence, "noise.cf32", 1<<15, effects{"noise": nil}))
	if want := fmt.Sprintf("no burst found in %d samples: check", samples); got.err == nil || !strings.Contains(got.err.Error(), want) {
		t.Errorf("%d bursts, and the error %v", got.Trials, got.err)
	}
}

func TestRecordingsAreTheSameAtEveryKernelLevel(t *testing.T) {
	sent := transmit(t, 20, "modulation=qam64")
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		if got := runSDR(t, "sdr-rx", toTheEnd, "file="+sent, "modulation=qam64"); got.Trials != 20 || got.value("ber") != 0 {
			t.Errorf("%s: %d bursts, BER %v", level, got.Trials, got.value("ber"))
		}
		restore()
	}
}

func TestWaveformRGNIMIsNearTheSymbolModel(t *testing.T) {
	const power = 16.0
	got := runSDR(t, "sdr-ris", 400, fmt.Sprint("power_dbm=", power))
	// The same link with a perfect estimate and no waveform bounds it from both sides.
	ideal := func(dbm float64) float64 {
		return runSDR(t, "rgnim", 200_000, "rho=1", fmt.Sprint("power_dbm=", dbm)).value("ber")
	}
	if ber := got.value("ber"); got.Trials != 400 || got.value("missed_bursts") != 0 || ber < ideal(power) || ber > ideal(power-1) {
		t.Errorf("%d trials, %v missed, BER %v, want %v to %v", got.Trials, got.value("missed_bursts"), ber, ideal(power), ideal(power-1))
	}
	if want := 4 * 256 / (64*16 + 384 + 256 + 16 + 32.0); math.Abs(got.value("bits_per_use")-want) > 1e-6 {
		t.Errorf("%v bits a use, want %v", got.value("bits_per_use"), want)
	}
	if clean := runSDR(t, "sdr-ris", 50, "power_dbm=60"); clean.value("ber") != 0 {
		t.Errorf("switching leaves an error floor of %v", clean.value("ber"))
	}
	lost := runSDR(t, "sdr-ris", 20, "power_dbm=-30")
	if lost.Trials != 20 || lost.value("missed_bursts") != 20 || math.Abs(lost.value("ber")-0.5) > 0.02 {
		t.Errorf("far below the noise: %d trials, %v missed, BER %v", lost.Trials, lost.value("missed_bursts"), lost.value("ber"))
	}
}

func TestARecorderBesideTheReceiverGetsEverySampleOnce(t *testing.T) {
	sent, copied := transmit(t, 40, "uses=64"), filepath.Join(t.TempDir(), "copy.cf32")
	loaded, err := flow.Load("sdr-rx", flow.Options{
		Shipped: flows.Files, Set: []string{"file=" + saveSamples(t, make([]byte, 1<<20), readAll(t, sent)), "uses=64"},
		Extras: []flow.Extra{{Name: "recorder", Type: "radio.sink", Params: graph.Params{"file": copied}, Connect: "radio -> recorder"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := runPoint(t, loaded.Points[0], toTheEnd); got.err != nil || got.Trials != 40 {
		t.Fatalf("%d bursts: %v", got.Trials, got.err)
	}
	if !bytes.Equal(readAll(t, copied)[1<<20:], readAll(t, sent)) {
		t.Error("the copy differs")
	}
}

// Recordings must stay readable, so this one pins the burst and the bits of seed 1.
func TestAnOldRecordingStillReads(t *testing.T) {
	got := runSDR(t, "sdr-rx", toTheEnd, "file=../testdata/radio/burst.ci8", "uses=64", "modulation=qam16")
	if got.Trials != 2 || got.value("ber") != 0 {
		t.Errorf("%d bursts, BER %v", got.Trials, got.value("ber"))
	}
}

func TestPilotsAreCountedInTheBitRate(t *testing.T) {
	got := runSDR(t, "sdr-ris", 1, "power_dbm=20", "ris.latency_s=1e-3", "ris.symbol_rate_hz=1e5")
	// The controller sees the 256 words and the reference word.
	if want := 257 * 4 / ((257+64)*1e-3 + (257+64*16)/1e5); math.Abs(got.value("bit_rate")/want-1) > 1e-6 {
		t.Errorf("the bit rate is %v, want %v", got.value("bit_rate"), want)
	}
}

func TestStreamsAllocateNothing(t *testing.T) {
	for name, set := range map[string]string{
		"sdr-tx":  "file=" + filepath.Join(t.TempDir(), "tx.sigmf-data"),
		"sdr-rx":  "file=" + transmit(t, 200, "uses=256"),
		"sdr-ris": "power_dbm=20",
	} {
		loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files, Set: []string{set, "uses=256"}})
		if err != nil {
			t.Fatal(err)
		}
		plans, err := graph.Compile(loaded.Points[0].Graph)
		if err != nil {
			t.Fatal(err)
		}
		runner, err := plans[0].Start(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		counts := []*graph.Counts{{}}
		allocations := testing.AllocsPerRun(10, func() {
			if err := runner.Run(t.Context(), counts[0].Trials, counts[0].Trials+16, counts); err != nil {
				t.Fatal(err)
			}
		})
		if err := runner.Close(); err != nil || allocations > 0 {
			t.Errorf("%s: %v allocations for 16 bursts; closing: %v", name, allocations, err)
		}
	}
}
