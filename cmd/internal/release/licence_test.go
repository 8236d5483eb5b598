package release

import (
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

// permissive lists, by licence, the modules that may be linked into the program.
var permissive = map[string]string{
	"BSD-3-Clause": `codeberg.org/go-latex/latex codeberg.org/sbinet/npyio github.com/go-zeromq/zmq4 github.com/gofrs/flock
		github.com/spf13/pflag go.bug.st/serial golang.org/x/image golang.org/x/sync golang.org/x/sys golang.org/x/term
		golang.org/x/text gonum.org/v1/gonum gonum.org/v1/plot`,
	"BSD-2-Clause": "github.com/nlpodyssey/gopickle",
	"MIT": `codeberg.org/go-pdf/fpdf git.sr.ht/~sbinet/gg github.com/creack/pty github.com/goccy/go-yaml
		github.com/mattn/go-colorable github.com/mattn/go-isatty github.com/rs/zerolog`,
	"ISC":                             "github.com/mjibson/go-dsp",
	"Apache-2.0":                      "github.com/inconshreveable/mousetrap github.com/spf13/cobra",
	"CC-BY-4.0":                       "github.com/ajstarks/svgo",
	"FTL, chosen over the GPL":        "github.com/golang/freetype",
	"BSD-3-Clause, with OFL-1.1 font": "codeberg.org/go-fonts/liberation",
}

func TestLinkedModulesAreKnownToBePermissive(t *testing.T) {
	fixture.Need(t, "go", "version")
	known := []string{module}
	for _, modules := range permissive {
		known = append(known, strings.Fields(modules)...)
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		t.Setenv("GOOS", system)
		for _, p := range listPackages(t, "-json=ImportPath,Module", "-deps", "./cmd/risflow") {
			if p.Module != nil && !slices.Contains(known, p.Module.Path) {
				t.Errorf("%s is linked for %s: read its licence, and list it here if that is permissive", p.Module.Path, system)
				known = append(known, p.Module.Path)
			}
		}
	}
}
