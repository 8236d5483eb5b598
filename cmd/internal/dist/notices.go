package main

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// The FreeType licence asks for this credit. Its library offers the GPL instead, which we do not take.
const noticesHead = `risflow is built with the software below, whose licences ask that these notices go with it.
It is based in part on the work of the FreeType Team (www.freetype.org), under the FreeType License.
`

// noticeFiles match, within a module, the licences of its code and of the fonts and code that it has taken in.
var noticeFiles = []string{"LICENSE*", "NOTICE*", "THIRD_PARTY_LICENSES/*", "licenses/ftl.txt", "font/gofont/ttfs/README"}

// notices joins the licences of Go and of each module that is linked into the program.
func (t target) notices() ([]byte, error) {
	const eachModule = `{{if eq .ImportPath "runtime"}}Go|{{.Root}}{{end}}` +
		`{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}|{{.Dir}}{{end}}{{end}}`
	listed, err := t.runGo("list", "-deps", "-f", eachModule, "./cmd/risflow")
	if err != nil {
		return nil, err
	}
	text := []byte(noticesHead)
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed))) {
		name, dir, _ := strings.Cut(strings.TrimSpace(line), "|")
		module := os.DirFS(dir)
		var paths []string
		for _, pattern := range noticeFiles {
			matches, _ := fs.Glob(module, pattern) // it fails only for a bad pattern
			paths = append(paths, matches...)
		}
		if paths == nil {
			return nil, fmt.Errorf("%s has no licence file in %s", name, dir)
		}
		for _, path := range paths {
			licence, err := fs.ReadFile(module, path)
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "\n======== %s: %s ========\n\n%s", name, path, licence)
		}
	}
	return text, nil
}
