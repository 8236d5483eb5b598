package result

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

const (
	manifestFile = "run.json"
	journalFile  = "journal.txt"
	flowFile     = "resolved.yaml"
	lockFile     = ".lock"

	runFormat     = "risflow run"
	journalFormat = "risflow journal"
	formatVersion = 1

	// maxFileBytes is the size of the largest manifest or journal that is read.
	maxFileBytes = 256 << 20
)

// ErrNoRun is the cause when a folder holds no run.
var ErrNoRun = errors.New("holds no run")

// Open reads a stored run, which another process may be writing.
func Open(dir string) (*Run, error) {
	r, _, _, err := read(dir)
	return r, err
}

// read also returns the manifest's hash, and the length of the journal's whole records.
func read(dir string) (r *Run, hash string, length int, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, "", 0, fmt.Errorf("%s is a file: name the run's folder", dir)
	}
	path := filepath.Join(dir, manifestFile)
	data, err := readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if inner, _ := fs.Glob(os.DirFS(dir), "*/"+manifestFile); inner != nil {
			return nil, "", 0, fmt.Errorf("%s %w itself: name a folder in it, such as %s", dir, ErrNoRun, filepath.Join(dir, filepath.Dir(inner[len(inner)-1])))
		}
		return nil, "", 0, fmt.Errorf("%s %w: there is no %s", dir, ErrNoRun, path)
	}
	if err == nil {
		data = unmarked(data)
		r, err = parseManifest(data)
	}
	if err != nil {
		return nil, "", 0, fmt.Errorf("%s: %w", path, err)
	}
	r.Dir, hash, path = dir, hashManifest(data), filepath.Join(dir, journalFile)
	// A run that was killed as it began has no journal yet.
	if data, err = readFile(path); err == nil || errors.Is(err, fs.ErrNotExist) {
		length, err = r.replay(data, hash)
	}
	if err != nil {
		return nil, "", 0, fmt.Errorf("%s: %w", path, err)
	}
	return r, hash, length, nil
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && (info.Size() > maxFileBytes || !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("not a plain file of at most %d MiB", maxFileBytes>>20)
	}
	return os.ReadFile(path)
}

// unmarked drops the byte-order mark that an editor may have added.
func unmarked(data []byte) []byte { return bytes.TrimPrefix(data, []byte("\ufeff")) }

// hashManifest ignores spaces and line ends, which copying between systems may change.
func hashManifest(valid []byte) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, valid)
	return fmt.Sprintf("%x", sha256.Sum256(compact.Bytes()))
}

func checkVersion(data []byte, format string) error {
	var head struct {
		Format  string
		Version int
	}
	switch err := json.Unmarshal(data, &head); {
	case err != nil:
		return fmt.Errorf("damaged: %w", err)
	case head.Format != format || head.Version < 1:
		return fmt.Errorf("damaged, or not a %s", format)
	case head.Version > formatVersion:
		return fmt.Errorf("%s version %d is newer than this program, which reads up to version %d", format, head.Version, formatVersion)
	}
	return nil
}

func parseManifest(data []byte) (*Run, error) {
	if err := checkVersion(data, runFormat); err != nil {
		return nil, err
	}
	r := new(Run)
	m := &r.manifest
	err := json.Unmarshal(data, m)
	if err == nil {
		err = m.check()
	}
	if err == nil {
		r.stop, r.builds, r.States = m.Stop, m.Builds, m.blankStates()
		err = r.restore(m.Merged)
	}
	if err != nil {
		return nil, fmt.Errorf("damaged: %w", err)
	}
	return r, nil
}

func (m *manifest) blankStates() (states []sweep.State) {
	for _, point := range m.Points {
		counts := graph.Counts{Moments: make([]graph.Moments, len(point.Measures))}
		states = append(states, sweep.State{Counts: counts, Next: m.First, Stop: sweep.Unfinished})
	}
	return states
}

func (m *manifest) check() error {
	unfit := func(p part) bool {
		return p.Shard.check() != nil || p.Total < int64(p.Shard.N) || p.Total > sweep.TrialLimit
	}
	if len(m.Parts) == 0 || m.First < 0 || slices.ContainsFunc(m.Parts, unfit) {
		return errors.New("it does not say which trials it holds")
	}
	return errors.Join(m.Stop.Check(), m.design.check())
}

// Flow returns the text of the resolved flow that was stored with the run. It is for people: nothing reads it back.
func (r *Run) Flow() string {
	data, _ := readFile(filepath.Join(r.Dir, flowFile)) // a run is whole without it
	return string(data)
}
