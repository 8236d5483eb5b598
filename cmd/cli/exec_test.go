package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

const numpyPython = "/usr/bin/python3"

// editedFlow loads a shipped flow in which one block is defined anew, unless its name is empty.
func editedFlow(t testing.TB, name, block, definition string, set ...string) *flow.Flow {
	t.Helper()
	text, err := fs.ReadFile(flows.Files, name+".yaml")
	if err != nil {
		t.Fatal(err)
	}
	head, blocks, _ := strings.Cut(string(text), "\nblocks:")
	if block != "" {
		blocks = regexp.MustCompile(`(?m)^  `+block+`:.*(\n    .*)*`).ReplaceAllLiteralString(blocks, "  "+block+": "+definition)
	}
	path := filepath.Join(t.TempDir(), "flow.yaml")
	if err := os.WriteFile(path, []byte(head+"\nblocks:"+blocks), 0o666); err != nil {
		t.Fatal(err)
	}
	loaded, err := flow.Load(path, flow.Options{Set: set, AllowExec: true})
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// pythonBlock defines a block that runs a script.
func pythonBlock(t testing.TB, blockType, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my block.py")
	if err := os.WriteFile(path, []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("{type: %s, command: %q}", blockType, numpyPython+" '"+path+"'")
}

func numpyNearest(t testing.TB) string {
	return pythonBlock(t, "exec.detector", readText(t, "../../docs/examples/nearest.py"))
}

func readText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func firstBER(t testing.TB, loaded *flow.Flow, trials int64, workers int, seed uint64) sweep.Estimate {
	t.Helper()
	rows, err := sweep.Run(t.Context(), loaded.Points, sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: seed, Workers: workers})
	if err != nil {
		t.Fatal(err)
	}
	ber, _ := rows[0].Get("ber")
	return ber
}

func TestNumPyMirrorsBuiltInBlocks(t *testing.T) {
	fixture.Need(t, numpyPython, "-c", "import numpy")
	const cophase = `
print("loading", flush=True)
import os, numpy as np, risflow
def design(frame):
    print("designing"), os.system("echo from a subprocess")
    return np.exp(1j * (np.angle(frame.direct[:, 0, :1, None]) - np.angle(frame.cascade[:, 0, :1])))
risflow.serve(design)`
	for _, c := range []struct {
		flow, block, definition string
		set                     []string
	}{
		{"rgnim", "detector", numpyNearest(t), []string{"power_dbm=10", "modulation=qam16", "groups=8", "uses=3"}},
		{"vblast", "detector", numpyNearest(t), []string{"snr_db=64", "detector=ml", "modulation=qpsk"}},
		{"blind-ap", "detector", numpyNearest(t), []string{"snr_db=70", "modulation=psk8"}},
		{"replay", "codebook", pythonBlock(t, "exec.codebook", cophase), []string{"snr_db=135", "file=../../testdata/channels/v7.mat"}},
	} {
		t.Run(c.flow, func(t *testing.T) {
			t.Parallel()
			builtIn := firstBER(t, editedFlow(t, c.flow, "", "", c.set...), 3000, 1, 1)
			numpy := firstBER(t, editedFlow(t, c.flow, c.block, c.definition, c.set...), 3000, 1, 1)
			if builtIn.Hits < 50 || !reflect.DeepEqual(numpy, builtIn) {
				t.Errorf("NumPy gives %+v, the built-in block %+v", numpy, builtIn)
			}
		})
	}
}

func TestNumPyRandomNumbers(t *testing.T) {
	fixture.Need(t, numpyPython, "-c", "import numpy")
	// Two draws that add up to CN(0, 1), under which BPSK errs with Q(sqrt 2).
	const noise, want = `
import numpy as np, risflow
def add(frame):
    alone = risflow.Frame(frame.link, frame._key, frame.first + frame.trials - 1, 1, {}, [])
    first = frame.normal(*frame.shape[1:])
    assert np.array_equal(alone.normal(*frame.shape[1:])[0], first[-1]), "draws depend on where a frame starts"
    assert alone.rng(0).random() == frame.rng(frame.trials - 1).random() != frame.rng(-1).random()
    return frame.samples + (first + frame.normal(*frame.shape[1:])) / np.sqrt(2)
risflow.serve(add)`, 0.0786496
	loaded := editedFlow(t, "uncoded", "noise", pythonBlock(t, "exec.samples", noise), "snr_db=0", "uses=3")
	one, two, other := firstBER(t, loaded, 1e5, 1, 1), firstBER(t, loaded, 1e5, 2, 1), firstBER(t, loaded, 1e5, 1, 2)
	if !reflect.DeepEqual(one, two) || reflect.DeepEqual(one, other) || one.Value < want-4*one.Stderr || one.Value > want+4*one.Stderr {
		t.Errorf("one worker gives %+v, two %+v, another seed %+v", one, two, other)
	}
}

func TestPointsShareOneProgram(t *testing.T) {
	fixture.Need(t, numpyPython, "-c", "import numpy")
	log := filepath.Join(t.TempDir(), "log")
	script := fmt.Sprintf(`
import risflow
noises = set()
risflow.serve(lambda frame: noises.add(frame.link.noise) or [[0]] * frame.trials)
print(len(noises), file=open(%q, "a"), flush=True)`, log)
	firstBER(t, editedFlow(t, "rgnim", "detector", pythonBlock(t, "exec.detector", script), "power_dbm=0:5:20"), 100, 1, 1)
	if got := readText(t, log); got != "5\n" {
		t.Errorf("the programs saw %q points, want one to see all 5", got)
	}
}

func TestNumPyMistakes(t *testing.T) {
	fixture.Need(t, numpyPython, "-c", "import numpy")
	for result, want := range map[string]string{
		"1 / 0":                    "ZeroDivisionError",
		"None":                     "returned None",
		"[0] * f.trials":           "wrong shape for bits",
		"[[16]] * f.trials":        "words must be whole numbers from 0 to 15",
		"[[[0.3] * 4]] * f.trials": "bits must be whole numbers from 0 to 1",
		"f.cascade":                "gets samples and gains, but no cascade",
	} {
		t.Run(result, func(t *testing.T) {
			t.Parallel()
			block := pythonBlock(t, "exec.detector", "import risflow\nrisflow.serve(lambda f: "+result+")")
			_, err := sweep.Run(t.Context(), editedFlow(t, "rgnim", "detector", block, "power_dbm=10").Points, sweep.Options{Workers: 1})
			if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "block detector") {
				t.Errorf("got %v, want %q", err, want)
			}
		})
	}
}

func TestAHungFunctionShowsItsLine(t *testing.T) {
	fixture.Need(t, numpyPython, "-c", "import numpy")
	t.Parallel()
	block := pythonBlock(t, "exec.detector", "import time, risflow\ndef ponder(f):\n    time.sleep(600)\nrisflow.serve(ponder)")
	loaded := editedFlow(t, "rgnim", "detector", block, "power_dbm=10", "detector.timeout_s=10")
	_, err := sweep.Run(t.Context(), loaded.Points, sweep.Options{Workers: 1})
	if err == nil || !strings.Contains(err.Error(), "within 10s") || !strings.Contains(err.Error(), "line 3 in ponder") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkNumPyDetector runs rgnim on one worker with the built-in detector and then with its NumPy mirror.
func BenchmarkNumPyDetector(b *testing.B) {
	const trials = 2e6
	builtIn, numpy := editedFlow(b, "rgnim", "", "", "power_dbm=20"), editedFlow(b, "rgnim", "detector", numpyNearest(b), "power_dbm=20")
	timed := func(loaded *flow.Flow, trials int64) float64 {
		began := time.Now()
		firstBER(b, loaded, trials, 1, 1)
		return time.Since(began).Seconds()
	}
	var start, inside, outside float64
	for b.Loop() {
		start, inside, outside = start+timed(numpy, 1), inside+timed(builtIn, trials), outside+timed(numpy, trials)
	}
	b.ReportMetric(1e3*start/float64(b.N), "start-ms")
	b.ReportMetric(1e9*(outside-start-inside)/trials/float64(b.N), "extra-ns/trial")
	b.ReportMetric((outside-start)/inside, "x-built-in")
}
