package release

import (
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

// TestInstall installs the last commit from a clone, deletes the clone, and runs every shipped flow.
func TestInstall(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles the module anew")
	}
	needCheckout(t)
	t.Parallel()
	clone, bin, elsewhere := filepath.Join(t.TempDir(), "risflow"), t.TempDir(), t.TempDir()
	origin := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(root), "/")}
	fixture.Run(t, elsewhere, "git", "clone", "--quiet", "--depth=1", origin.String(), clone)
	commit := fixture.Run(t, clone, "git", "rev-parse", "HEAD")

	install := exec.Command("go", "install", "-buildvcs=true", "./cmd/risflow")
	install.Dir, install.Env = clone, append(os.Environ(), "GOBIN="+bin)
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("go install: %v\n%s", err, out)
	}
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(bin, "risflow")
	if version := fixture.Run(t, elsewhere, program, "version"); !strings.Contains(version, commit) {
		t.Errorf("the version lacks commit %s%s", commit, version)
	}

	fixture.Run(t, elsewhere, program, "run", "sdr-tx", "--trials=2") // what sdr-rx reads
	settings := map[string][]string{
		"replay":  {"--set", "file=" + filepath.Join(root, "testdata", "channels", "v7.mat")},
		"testbed": {"--set", "board.instant=true"},
	}
	listed := strings.Split(strings.TrimSpace(fixture.Run(t, elsewhere, program, "list", "flows")), "\n")[1:]
	if len(listed) == 0 {
		t.Fatal("it lists no flows")
	}
	for _, line := range listed {
		name := strings.Fields(line)[0]
		run := exec.Command(program, append([]string{"run", name, "--trials=2", "--no-save", "--format=json"}, settings[name]...)...)
		var complaints strings.Builder
		run.Dir, run.Stderr = elsewhere, &complaints
		var rows []struct{ Trials int }
		if out, err := run.Output(); err != nil || json.Unmarshal(out, &rows) != nil || len(rows) == 0 {
			t.Errorf("%s: %v\n%s%s", name, err, out, &complaints)
		}
	}
}
