package result

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
)

// hashInput returns the SHA-256 of a file. It is empty for what cannot be read twice, such as a pipe.
func hashInput(path string) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", err
	}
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
		case errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("input file %s is gone: put it back, or start a new run", path)
		case err != nil:
			return err
		case hash != m.Inputs[path]:
			return fmt.Errorf("input file %s has changed since the run began: put the old one back, or start a new run", path)
		}
	}
	return nil
}
