package release

import (
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

// mayImport gives, for each folder of Go code, the others that it may use. Tests may use any.
var mayImport = map[string][]string{
	"cmd":    {"flows", "blocks", "hw", "graph"},
	"blocks": {"hw", "graph"},
	"flows":  nil,
	"hw":     nil,
	"graph":  nil,
}

func topFolder(path string) string {
	top, _, _ := strings.Cut(path, "/")
	return top
}

func TestImportsRunOneWay(t *testing.T) {
	for _, p := range listPackages(t, "-json=ImportPath,Imports", "./...") {
		path, _ := inModule(p.ImportPath)
		allowed, known := mayImport[topFolder(path)]
		if !known {
			t.Errorf("%s is outside the folders that hold Go code", path)
		}
		for _, imported := range p.Imports {
			other, ours := inModule(imported)
			if ours && topFolder(other) != topFolder(path) && !slices.Contains(allowed, topFolder(other)) {
				t.Errorf("%s must not import %s", path, other)
			}
		}
	}
}

func TestPackagesHaveDocComments(t *testing.T) {
	for _, p := range listPackages(t, "-json=ImportPath,Name,Doc", "./...") {
		if p.Doc == "" || p.Name != "main" && !strings.HasPrefix(p.Doc, "Package "+p.Name+" ") {
			t.Errorf("%s needs a doc comment that starts with its name, and has %q", p.ImportPath, p.Doc)
		}
	}
}

func TestTopLevel(t *testing.T) {
	needCheckout(t)
	agreed := strings.Fields("cmd blocks graph hw flows testdata docs go.mod go.sum Makefile README.md LICENSE")
	for path := range strings.SplitSeq(fixture.Run(t, root, "git", "ls-files", "-z"), "\x00") {
		if path != "" && !strings.HasPrefix(path, ".") && !slices.Contains(agreed, topFolder(path)) {
			t.Errorf("%s is outside %s", path, agreed)
		}
	}
}
