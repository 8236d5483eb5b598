package flows_test

import (
	"bufio"
	"fmt"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// gnuRadio returns a Python that has GNU Radio.
func gnuRadio(t testing.TB) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import gnuradio.zeromq").Run() == nil {
			return python
		}
	}
	if os.Getenv("RISFLOW_REQUIRE_TOOLS") == "1" {
		t.Fatal("GNU Radio is not installed")
	}
	t.Skip("needs GNU Radio")
	return ""
}

// freeAddresses returns two different addresses on loopback.
func freeAddresses(t *testing.T) (addresses [2]string) {
	for i := range addresses {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		addresses[i] = "tcp://" + listener.Addr().String()
	}
	return addresses
}

func TestThroughGNURadio(t *testing.T) {
	python := gnuRadio(t)
	for sockets, modulation := range map[string]string{"push-pull": "qam16", "req-rep": "qpsk", "pub-sub": "qpsk"} {
		t.Run(sockets, func(t *testing.T) {
			const bursts = 150
			addresses, snrDB := freeAddresses(t), snrOfOnePerMille[modulation]
			bridge := exec.CommandContext(t.Context(), python, "../docs/gnuradio/bridge.py", "model", "--sockets", sockets,
				"--send", addresses[0], "--receive", addresses[1], "--snr-db", fmt.Sprint(snrDB))
			bridge.Stderr = os.Stderr
			output, err := bridge.StdoutPipe()
			if err == nil {
				err = bridge.Start()
			}
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = bridge.Wait() })
			if _, err := bufio.NewReader(output).ReadString('\n'); err != nil {
				t.Fatalf("the bridge did not start: %v", err)
			}

			set := func(address string) []string {
				return []string{"file=" + address, "modulation=" + modulation, "radio.sockets=" + sockets, "timeout_s=60"}
			}
			// A publisher drops what its subscriber is too late or too slow for, so the sender goes on until the bridge is stopped.
			sending := make(chan sdrRun)
			go func() { sending <- trySDR(t, "sdr-tx", toTheEnd, set(addresses[0])...) }()
			t.Cleanup(func() { <-sending })
			got := runSDR(t, "sdr-rx", bursts, set(addresses[1])...)

			loss := lossDB(modulation, snrDB, got.value("ber"))
			t.Logf("%s: BER %.3e, %.2f dB from theory", modulation, got.value("ber"), loss)
			if got.Trials != bursts || math.Abs(got.value("carrier_offset")-1e-3) > 1e-5 || math.Abs(got.value("clock_ppm")-20) > 10 {
				t.Errorf("%d bursts, carrier offset %v, clock %v ppm", got.Trials, got.value("carrier_offset"), got.value("clock_ppm"))
			}
			if sockets != "pub-sub" && (math.Abs(loss) > 0.5 || got.value("missed_bursts") != 0) {
				t.Errorf("%.2f dB from theory, and %v bursts missed", loss, got.value("missed_bursts"))
			}
		})
	}
}

// BenchmarkReceiver gives the rate of `risflow run sdr-rx` on a file, beside GNU Radio's on the same file.
// Both are in samples for each second of CPU time, summed over threads; ours includes starting the program.
func BenchmarkReceiver(b *testing.B) {
	const bursts = 2000
	sent := transmit(b, bursts)
	with := effects{"timing": {"delay_samples": 99.5, "clock_ppm": 20}, "noise": {"snr_db": 9.8}, "carrier": {"carrier_offset": 1e-3}}
	path := impair(b, sent, "rx.cf32", 1<<15, with)
	measure := func(name string, seconds func(b *testing.B) float64) {
		b.Run(name, func(b *testing.B) {
			total := 0.0
			for b.Loop() {
				total += seconds(b)
			}
			b.ReportMetric(float64(b.N)*bursts*burstSamples/total/1e6, "Msamples/s")
		})
	}
	binary := filepath.Join(b.TempDir(), "risflow.exe")
	if output, err := exec.Command("go", "build", "-o", binary, "../cmd/risflow").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	ours := func(path, want string) func(*testing.B) float64 {
		return func(b *testing.B) float64 {
			command := exec.Command(binary, "run", "sdr-rx", "--set", "file="+path, "--workers", "1", "--format", "json", "--no-save")
			if output, err := command.CombinedOutput(); !strings.Contains(string(output), want) {
				b.Fatalf("%v: %s", err, output)
			}
			return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
		}
	}
	measure("risflow", ours(path, fmt.Sprint(`"trials":`, bursts)))
	measure("risflow-searching-noise", ours(impair(b, sent, "noise.cf32", 1<<15, effects{"noise": {"snr_db": -60}}), "no burst found"))
	for _, kind := range []string{"receiver", "filter"} {
		measure("gnuradio-"+kind, func(b *testing.B) float64 {
			output, err := exec.Command(gnuRadio(b), "../testdata/gnuradio/receiver.py", path, kind).Output()
			seconds, parseErr := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
			if err != nil || parseErr != nil {
				b.Fatalf("GNU Radio said %q: %v", output, err)
			}
			return seconds
		})
	}
}
