//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph/result"
)

// process is a program that a test has started, such as the risflow that TestMain puts on the path.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func launch(t *testing.T, program string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...)}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) mustExit(t *testing.T, status int) *process {
	t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %v, want status %d\n%s", p.Args, err, status, &p.stderr)
	}
	return p
}

// rows returns the JSON that it printed, without the seconds.
func (p *process) rows(t *testing.T) (rows []map[string]any) {
	t.Helper()
	if err := json.Unmarshal(p.stdout.Bytes(), &rows); err != nil || len(rows) == 0 {
		t.Fatalf("%v printed %q: %v", p.Args, &p.stdout, err)
	}
	for _, row := range rows {
		delete(row, "seconds")
	}
	return rows
}

func rowsOf(t *testing.T, args ...string) []map[string]any {
	t.Helper()
	return launch(t, "risflow", append(args, "--format", "json")...).mustExit(t, 0).rows(t)
}

func mustBeSameRows(t *testing.T, got, want []map[string]any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("\n got %v\nwant %v", got, want)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > 3*time.Minute {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// storedTrials returns the trials of all points in a folder, and 0 if it cannot be read yet.
func storedTrials(dir string) (trials int64) {
	if run, err := result.Open(dir); err == nil {
		for _, state := range run.States {
			trials += state.Trials
		}
	}
	return trials
}

func TestKilledRunsResumeToTheSameCounts(t *testing.T) {
	t.Parallel()
	// Two plans, a point that stops on errors, points that reach the cap, and a theory that is a mean.
	run := strings.Fields("run beamforming --set snr_db=-20,-4,5 --set elements=8,12 --set theory=true --errors 500")
	var want []map[string]any
	var whole time.Duration
	for limit := 1_000_000; ; limit *= 2 { // long enough for several records, on any machine
		began := time.Now()
		want = rowsOf(t, append(run, "--max-trials", fmt.Sprint(limit), "--no-save")...)
		if whole = time.Since(began); whole > 400*time.Millisecond {
			run = append(run, "--max-trials", fmt.Sprint(limit))
			break
		}
	}
	kills, midway := 0, 0
	for kills < 50 || midway < 10 {
		dir := filepath.Join(t.TempDir(), "run")
		goOn := func() []string {
			if result.CheckFree(dir) == nil { // killed before it had stored anything
				return slices.Concat(run, []string{"--out", dir})
			}
			return []string{"resume", dir}
		}
		for range 13 {
			p := launch(t, "risflow", append(goOn(), "--workers", fmt.Sprint(1+rand.IntN(2)))...)
			time.Sleep(rand.N(rand.N(whole) + 1))
			_ = p.Process.Kill() // it may have ended
			if _ = p.Wait(); p.ProcessState.Exited() && !p.ProcessState.Success() {
				t.Fatalf("%v: %s", p.Args, &p.stderr)
			} else if p.ProcessState.Exited() {
				break
			}
			kills++
			if stored, err := result.Open(dir); err == nil && !stored.Finished() && storedTrials(dir) > 0 {
				midway++
			}
		}
		mustBeSameRows(t, rowsOf(t, goOn()...), want)
	}
	t.Logf("%d kills, %d of them with some counts stored and some to come", kills, midway)
}

func TestSignalsPrintAndSaveWhatThereIs(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := filepath.Join(t.TempDir(), "run")
		p := launch(t, "risflow", "run", "beamforming", "--set", "snr_db=-40", "--trials", "1e14", "--workers", "1", "--out", dir, "--format", "json")
		eventually(t, "counts are stored", func() bool { return storedTrials(dir) > 0 })
		if second := launch(t, "risflow", "resume", dir).mustExit(t, exitBadInput); !strings.Contains(second.stderr.String(), "another process") {
			t.Error(&second.stderr)
		}
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		rows := p.mustExit(t, exitInterrupted).rows(t)
		if _, err := os.Stat(filepath.Join(dir, "plot.png")); err != nil || rows[0]["stop"] != "unfinished" {
			t.Errorf("%v, %v", err, rows)
		}
		mustBeSameRows(t, rowsOf(t, "show", dir), rows)
	}
}

func TestFullDiskFailsAndResumes(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "run")
	rowsOf(t, "run", "uncoded", "--trials", "1000", "--out", dir)
	journal, err := os.Stat(filepath.Join(dir, "journal.txt"))
	if err != nil {
		t.Fatal(err)
	}
	// A limit on the size of files tears the next record, as a full disk does.
	limited := fmt.Sprintf(`ulimit -f %d && exec risflow resume "$0" --trials 1e5`, journal.Size()/512+1)
	if p := launch(t, "sh", "-c", limited, dir).mustExit(t, exitFailed); !strings.Contains(p.stderr.String(), "too large") {
		t.Error(&p.stderr)
	}
	mustBeSameRows(t, rowsOf(t, "resume", dir, "--trials", "1e5"), rowsOf(t, "run", "uncoded", "--trials", "1e5", "--no-save"))
}

func TestAnotherKernelLevelMixesTheResult(t *testing.T) {
	if vec.Level() == "portable" {
		t.Skip("there is only one level of kernels here")
	}
	dir := filepath.Join(t.TempDir(), "run")
	rowsOf(t, "run", "uncoded", "--trials", "1000", "--out", dir)
	t.Setenv("RISFLOW_KERNELS", "portable")
	if rows := rowsOf(t, "resume", dir, "--trials", "2000"); rows[0]["mixed"] != true {
		t.Error(rows[0])
	}
}
