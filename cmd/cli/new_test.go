package cli

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

func newBlock(t *testing.T, name, kind string) (dir string) {
	t.Helper()
	fixture.Need(t, "go", "version")
	dir = filepath.Join(t.TempDir(), "my work", name)
	root := newRootCommand()
	root.SetArgs([]string{"new", "block", dir, "--kind", kind, "--source", "../.."})
	root.SetOut(new(strings.Builder))
	if err := root.Execute(); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestNewModulesPassTheirTestsOffline(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	for kind, name := range map[string]string{"detector": "myblock", "codebook": "my-block", "channel": "My_Block", "impairment": "3gpp"} {
		t.Run(kind, func(t *testing.T) {
			dir := newBlock(t, name, kind)
			_, block, _ := strings.Cut(readText(t, filepath.Join(dir, "block.go")), "\n)\n")
			if lines := len(regexp.MustCompile(`(?m)^.+$`).FindAllString(block, -1)); lines > 25 {
				t.Errorf("the block takes %d lines", lines)
			}
			if kind != blockKinds[0] && os.Getenv("RISFLOW_LONG") != "1" {
				t.Skip("linking takes seconds: set RISFLOW_LONG=1")
			}
			fixture.Run(t, dir, "go", "test", "-ldflags=-s", "./...")
		})
	}
}

// TestTutorial takes the page's steps, and holds the result to the figures of a public Octave script
// (mhmddh/RIS-Assisted-Index-Modulation-MIMO, RIS_SSK.m), each of which comes from 10,000 symbols.
func TestTutorial(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	dir, page := newBlock(t, "ssk", "codebook"), readText(t, "../../docs/tutorial.md")
	for _, name := range []string{"block.go", "ssk.yaml"} {
		text := readText(t, "../../docs/tutorial/"+name)
		if !strings.Contains(page, text+"```") {
			t.Errorf("the page does not show %s as it is", name)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if lines := strings.Count(readText(t, filepath.Join(dir, "block.go"))+readText(t, filepath.Join(dir, "main.go")), "\n"); lines >= 60 {
		t.Errorf("RIS-SSK takes %d lines of Go", lines)
	}
	program := filepath.Join(dir, "ssk.exe")
	fixture.Run(t, dir, "go", "build", "-ldflags=-s", "-o", program)
	fixture.Run(t, "../../docs/tutorial", "go", "vet")
	for _, command := range regexp.MustCompile(`(?m)^go run \. (.*)`).FindAllStringSubmatch(page, -1) {
		args := strings.Fields(command[1])
		if args[0] == "run" {
			args = append(args, "--trials", "16", "--no-save")
		}
		fixture.Run(t, dir, program, args...)
	}

	type row struct {
		BER    float64
		Stderr float64 `json:"ber_stderr"`
	}
	const trials, symbols = 20000, 10000
	run := func(args ...string) (rows []row) {
		cmd := exec.Command(program, append([]string{"run", "ssk.yaml", "--trials=20000", "--no-save", "--format=json"}, args...)...)
		cmd.Dir = dir
		if out, err := cmd.Output(); err != nil || json.Unmarshal(out, &rows) != nil {
			t.Fatalf("%q: %v\n%s", args, err, out)
		}
		return rows
	}
	ideal := run()
	for i, want := range []float64{0.296, 0.174, 0.0961, 0.0319} {
		if got := ideal[i]; math.Abs(got.BER-want) > 3.5*got.Stderr*math.Sqrt(1+trials/symbols) {
			t.Errorf("point %d has %+v, want %g", i, got, want)
		}
	}
	for _, setting := range []string{"phase_bits=1", "ris.stuck_fraction=0.25", "detector=greedy"} {
		if got := run("--set=snr_db=-28", "--set", setting)[0]; got.BER < 2*ideal[3].BER || got.BER > 0.3 {
			t.Errorf("with %s the BER is %g, against %g", setting, got.BER, ideal[3].BER)
		}
	}
}

func TestPagesShowTheirExamples(t *testing.T) {
	_, clip, _ := strings.Cut(readText(t, "templates/impairment.go.tmpl"), "\n)\n\n")
	for page, code := range map[string]string{
		"exec.md":           readText(t, "../../docs/examples/nearest.py"),
		"writing-blocks.md": strings.ReplaceAll(clip, "{{.Name}}", "clip"),
	} {
		if !strings.Contains(readText(t, "../../docs/"+page), code) {
			t.Errorf("%s does not show:\n%s", page, code)
		}
	}
}
