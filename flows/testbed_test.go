package flows_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph/sweep"
	"github.com/risflow/risflow/hw/rig"
)

const instant = "instant=true groups=6 "

func TestTheTestbedSendsBitsOverTheEmulator(t *testing.T) {
	for _, row := range sweepOf(t, "testbed", instant+"reading=complex,power noise_dbm=-120,-50", 100) {
		noise, _ := row.Params.Get("noise_dbm")
		if ber := measure(t, row, "ber").Value; noise.Value == -120.0 && ber != 0 || noise.Value == -50.0 && ber < 0.1 {
			t.Errorf("%v: BER %v", row.Params, ber)
		}
	}
}

// Here the flow knows only a port and an address, as it would of a real bench.
func TestTheTestbedDrivesAGivenPortAndMeter(t *testing.T) {
	options := rig.Defaults()
	options.Emulation.Instant = true
	plan, err := rig.NewPlan(options)
	if err != nil {
		t.Fatal(err)
	}
	bench, err := plan.Emulate()
	if err != nil {
		t.Fatal(err)
	}
	defer bench.Close()
	log := filepath.Join(t.TempDir(), "readings.csv")
	row := sweepOf(t, "testbed", "groups=4 uses=3 query=READ? port="+bench.Ports[0]+" meter="+bench.Meter+" readings="+log, 20)[0]
	if ber := measure(t, row, "ber"); ber.Events != 0 || ber.Chances != 20*3*2 {
		t.Errorf("%d of %d bits are wrong", ber.Events, ber.Chances)
	}
	text, err := os.ReadFile(log)
	if err != nil {
		t.Fatal(err)
	}
	if strings.Count(string(text), ",calibration,") != 2*16 || strings.Count(string(text), ",word,") != 20*3 {
		t.Errorf("the log is:\n%s", text)
	}
	if !strings.Contains(string(text)[len(text)-120:], plan.Layout.Hex(bench.Pattern())) {
		t.Error("the board does not hold the last pattern of the log")
	}
}

func TestTheTestbedNamesAMissingPort(t *testing.T) {
	port := filepath.Join(t.TempDir(), "ttyUSB9")
	loaded, err := load("testbed", "meter=scpi://127.0.0.1:1 query=READ? port="+port)
	if err == nil {
		_, err = sweep.Run(t.Context(), loaded.Points, sweep.Options{Stop: sweep.Stop{Trials: 1}})
	}
	if err == nil || !strings.Contains(err.Error(), port) {
		t.Errorf("error %v", err)
	}
}

func TestTheTestbedStartsNoCommandUnasked(t *testing.T) {
	for settings, want := range map[string]string{
		"meter=cmd:true":         "parameter command",
		"meter=PIPE://true":      "parameter command",
		"meter=cmd command=true": "--allow-exec",
	} {
		if _, err := load("testbed", settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v", settings, err)
		}
	}
}
