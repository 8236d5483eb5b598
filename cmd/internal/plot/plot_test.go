package plot

import (
	"os"
	"path/filepath"
	"testing"
)

// folder is where a test saves figures: RISFLOW_PLOTS keeps them, to be looked at.
func folder(t *testing.T) string {
	if dir := os.Getenv("RISFLOW_PLOTS"); dir != "" {
		return dir
	}
	return t.TempDir()
}

func TestEveryKindSaves(t *testing.T) {
	for name, figure := range samples() {
		t.Run(name, func(t *testing.T) {
			if err := figure.Save(filepath.Join(folder(t), name)); err != nil {
				t.Fatal(err)
			}
		})
	}
}
