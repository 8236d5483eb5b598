// Command gen writes the vector kernels of package vec. From one definition of a kernel it makes the AVX-512 and
// AVX2 assembly, the portable twin, and the wrapper that checks shapes and picks a level. See docs/kernels.md.
//
// Run it with "go generate ./blocks/vec". Arguments, if any, name the families to write.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

// A definition is one kernel: its Go signature, the rest of its doc comment after its name, and its body.
type definition struct {
	signature, doc string
	body           func(k *Kernel)
}

// A Family is a set of kernels that share a pair of generated files.
type Family struct {
	name    string
	kernels []definition
}

var families []*Family

// family registers the kernels that go to NAME_gen.go and NAME_gen_amd64.s.
func family(name string) *Family {
	f := &Family{name: name}
	families = append(families, f)
	return f
}

// Kernel adds a kernel. The body runs once for each level, and describes the work on one lane of one row.
func (f *Family) Kernel(signature, doc string, body func(k *Kernel)) {
	f.kernels = append(f.kernels, definition{signature, doc, body})
}

func (f *Family) write(dir string) error {
	var functions []*function
	for _, d := range f.kernels {
		fn, err := trace(d)
		if err != nil {
			return fmt.Errorf("%s: %w", d.signature, err)
		}
		functions = append(functions, fn)
	}
	source, err := goFile(functions)
	if err != nil {
		return err
	}
	assembly, err := assemblyFile(functions)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, f.name+"_gen.go"), source, 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, f.name+"_gen_amd64.s"), assembly, 0o644)
}

func main() {
	log.SetFlags(0)
	for _, f := range families {
		if len(os.Args) > 1 && !slices.Contains(os.Args[1:], f.name) {
			continue
		}
		if err := f.write(".."); err != nil {
			log.Fatalf("gen: family %s: %v", f.name, err)
		}
	}
}
