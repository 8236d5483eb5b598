package result

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// Named lists the values, each once, of the points' parameters that have a role, such as their output files.
func Named(points []sweep.Point, role graph.Role) []string {
	named := map[string]bool{}
	for _, point := range points {
		for _, block := range point.Graph.Blocks() {
			for _, p := range block.Type.Params {
				if p.Role != role {
					continue
				}
				mapItems(block.Params[p.Name], func(item any) any {
					if text, _ := item.(string); text != "" {
						named[text] = true
					}
					return item
				})
			}
		}
	}
	return slices.Sorted(maps.Keys(named))
}

// hashInput returns the SHA-256 of a file, or of the names and hashes of the files in a folder or
// that match a pattern. It is empty for what cannot be read twice, such as a pipe or an address.
func hashInput(path string) (string, error) {
	var members []string
	switch info, err := os.Stat(path); {
	case err != nil:
		members, _ = filepath.Glob(path) // a malformed pattern matches nothing
	case info.Mode().IsRegular():
		return hashFile(path)
	case info.IsDir():
		entries, err := os.ReadDir(path)
		if err != nil {
			return "", err
		}
		for _, entry := range entries {
			if entry.Name()[0] != '.' {
				members = append(members, filepath.Join(path, entry.Name()))
			}
		}
	}
	var listing []byte
	for _, member := range members {
		if info, err := os.Stat(member); err == nil && info.Mode().IsRegular() {
			hash, err := hashFile(member)
			if err != nil {
				return "", err
			}
			listing = fmt.Appendf(listing, "%s  %s\n", hash, filepath.Base(member))
		}
	}
	if listing == nil {
		return "", nil
	}
	return fmt.Sprintf("%x", sha256.Sum256(listing)), nil
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

func (m *manifest) hashes() []string { return slices.Compact(slices.Sorted(maps.Values(m.Inputs))) }

func (m *manifest) checkInputs() error {
	for _, path := range slices.Sorted(maps.Keys(m.Inputs)) {
		switch hash, err := hashInput(path); {
		case err != nil:
			return err
		case hash == "":
			return fmt.Errorf("input file %s is gone: put it back, or start a new run", path)
		case hash != m.Inputs[path]:
			return fmt.Errorf("input file %s has changed since the run began: put the old one back, or start a new run", path)
		}
	}
	return nil
}
