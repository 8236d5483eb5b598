package release

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	// Besides registering the blocks, this makes go test see that a cached result is of another binary.
	_ "github.com/risflow/risflow/cmd/cli"
	"github.com/risflow/risflow/cmd/internal/fixture"
)

const module = "github.com/risflow/risflow"

var (
	root   string // of the module
	binDir string
)

func TestMain(m *testing.M) {
	var err error
	if root, err = filepath.Abs("../../.."); err == nil {
		binDir, err = os.MkdirTemp("", "risflow-release")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-C", root, "-ldflags=-s", "-o", binDir, "./cmd/risflow").CombinedOutput()
})

// binary returns the path of risflow, which is built once for all tests.
func binary(t *testing.T) string {
	t.Helper()
	fixture.Need(t, "go", "version")
	if out, err := build(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	return filepath.Join(binDir, "risflow")
}

// goPackage is what go list says of a package.
type goPackage struct {
	ImportPath, Name, Doc, Export string
	Imports                       []string
	Module                        *struct{ Path string }
}

// listPackages runs go list, whose -json flag must be among the arguments.
func listPackages(t *testing.T, args ...string) (packages []goPackage) {
	t.Helper()
	fixture.Need(t, "go", "version")
	var complaints strings.Builder
	cmd := exec.Command("go", append([]string{"list"}, args...)...)
	cmd.Dir, cmd.Stderr = root, &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &complaints)
	}
	for stream := json.NewDecoder(strings.NewReader(string(out))); stream.More(); {
		var p goPackage
		if err := stream.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

// inModule returns a package's folder, if it is one of ours.
func inModule(importPath string) (string, bool) { return strings.CutPrefix(importPath, module+"/") }

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// needCheckout skips a test that needs git and the module's history, which an archive of the source lacks.
func needCheckout(t *testing.T) {
	t.Helper()
	fixture.Need(t, "git", "-C", root, "cat-file", "-e", "HEAD:go.mod")
}
