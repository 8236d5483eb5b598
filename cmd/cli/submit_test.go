//go:build unix

package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/graph/result"
)

// awkward is text that a shell, or sbatch, would act on if it got the chance.
const awkward = "it's \"$(touch ran)\" `touch ran`; %j \\ * é\n#SBATCH --hold"

// inAwkwardFolder moves the test into a folder of that name, and returns the path of a flow there.
func inAwkwardFolder(t *testing.T) (flow string) {
	dir := filepath.Join(t.TempDir(), awkward)
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	figure := fmt.Sprintf("title: %q\ncurves:\n  - {name: %[1]q, flow: beamforming, set: {snr_db: [-40, -36]}}\n", awkward)
	if err := os.WriteFile(awkward+".yaml", []byte(figure), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = filepath.WalkDir(filepath.Dir(dir), func(path string, _ os.DirEntry, _ error) error {
			if filepath.Base(path) == "ran" {
				t.Errorf("text was run as a command, and made %s", path)
			}
			return nil
		})
	})
	return awkward + ".yaml"
}

func TestJobScriptsKeepTextAsText(t *testing.T) {
	experiment := []string{inAwkwardFolder(t), "--trials", "5000"}
	submit := slices.Concat([]string{"submit", "--jobs", "2", "--out", awkward, "--dry-run"}, experiment)
	printed := launch(t, "risflow", submit...).mustExit(t, 0).stdout.String()
	scripts := strings.Split(printed, "#!/bin/sh\n")[1:]
	for _, task := range []string{"2", "1", "2"} { // the last is a requeued task
		t.Setenv("SLURM_ARRAY_TASK_ID", task)
		launch(t, "sh", "-c", scripts[0]).mustExit(t, 0)
		if again := launch(t, "risflow", submit...).mustExit(t, 0).stdout.String(); regexp.MustCompile(`--array=.*2`).MatchString(again) {
			t.Errorf("shard 2 is finished, yet:\n%s", again)
		}
	}
	launch(t, "sh", "-c", scripts[1]).mustExit(t, 0)
	mustBeSameRows(t, rowsOf(t, "show", awkward), rowsOf(t, append([]string{"run", "--no-save"}, experiment...)...))
	launch(t, "risflow", append(submit, "--seed", "2")...).mustExit(t, exitBadInput)
}

// TestSlurm needs the Slurm that .ci/slurm starts. It never submits to a cluster that merely happens to be there.
func TestSlurm(t *testing.T) {
	fixture.Need(t, "printenv", "RISFLOW_TEST_SLURM")
	flow := inAwkwardFolder(t)
	var experiment []string
	var want []map[string]any
	for trials := 1_000_001; experiment == nil; trials *= 2 { // long enough to cancel a task midway, on any machine
		began := time.Now()
		want = rowsOf(t, "run", flow, "--trials", fmt.Sprint(trials), "--workers", "1", "--no-save")
		if time.Since(began) > 4*time.Second {
			experiment = []string{flow, "--trials", fmt.Sprint(trials)}
		}
	}
	submit := func() string {
		args := append([]string{"submit", "--jobs", "4", "--out", awkward, "--partition", "main", "--time", "10"}, experiment...)
		return launch(t, "risflow", args...).mustExit(t, 0).stdout.String()
	}
	shard := func(k int) string { return filepath.Join(awkward, "shards", fmt.Sprint(k)) }
	finished := func(dir string) bool {
		run, err := result.Open(dir)
		return err == nil && run.Finished()
	}

	array := regexp.MustCompile(`job (\d+) runs 4 of 4`).FindStringSubmatch(submit())[1]
	if again := submit(); !strings.Contains(again, "in the queue already") || strings.Contains(again, " runs ") {
		t.Errorf("with all tasks queued:\n%s", again)
	}
	eventually(t, "task 3 has counts", func() bool { return storedTrials(shard(3)) > 0 })
	launch(t, "scancel", array+"_3").mustExit(t, 0)
	eventually(t, "the other tasks end", func() bool { return finished(shard(1)) && finished(shard(2)) && finished(shard(4)) })
	if finished(shard(3)) || finished(awkward) {
		t.Fatal("the cancelled task was finished, or merged")
	}
	if again := submit(); !strings.Contains(again, "runs 1 of 4") {
		t.Errorf("after one task was cancelled:\n%s", again)
	}
	eventually(t, "the merge is saved", func() bool {
		log, _ := os.ReadFile(filepath.Join(awkward, "logs", "merge.log"))
		return strings.Contains(string(log), "saved in")
	})
	mustBeSameRows(t, rowsOf(t, "show", awkward), want)
	if again := submit(); again != "" {
		t.Errorf("after the merge:\n%s", again)
	}
}
