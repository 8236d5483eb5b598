package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/gofrs/flock"

	"github.com/risflow/risflow/graph/sweep"
)

// A journal that has grown beyond compactBytes, and stateBytes for each point, is replaced by its latest counts.
const (
	compactBytes = 1 << 20
	stateBytes   = 1 << 10
)

// Folder is a stored run that this process alone may write.
type Folder struct {
	*Run

	lock    *flock.Flock
	hash    string // of the manifest
	journal *os.File
	length  int // of the journal's whole records

	// What the journal says, so that a record holds only what is new.
	savedStates []sweep.State
	savedStop   sweep.Stop
	savedBuilds []Build
}

// Create stores a new run, which can be resumed from then on. It refuses a folder that holds an
// earlier result, or one of the reserved files that the caller is going to write.
func Create(dir string, r *Run, flow string, reserved ...string) (*Folder, error) {
	if err := r.hashInputs(); err != nil {
		return nil, err
	}
	manifest, err := json.MarshalIndent(r.manifest, "", " ")
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	f := &Folder{Run: r, hash: hashManifest(manifest)}
	if f.lock, err = lock(dir); err != nil {
		return nil, err
	}
	r.Dir = dir
	err = makeWay(dir, reserved)
	if err == nil {
		err = WriteFile(filepath.Join(dir, manifestFile), append(manifest, '\n'))
	}
	if err == nil {
		err = f.rewrite(record{})
	}
	if err == nil && flow != "" {
		err = WriteFile(filepath.Join(dir, flowFile), []byte(flow))
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	f.markSaved()
	return f, nil
}

// makeWay lets a run take the place of one that has no counts, as when a device was not plugged in.
func makeWay(dir string, reserved []string) error {
	if old, err := Open(dir); err != nil || old.begun() || old.Finished() {
		return CheckFree(dir, append([]string{journalFile, flowFile}, reserved...)...)
	}
	return os.RemoveAll(filepath.Join(dir, journalFile))
}

// CheckFree refuses a folder that holds a run, or any of the named files.
func CheckFree(dir string, names ...string) error {
	if _, err := os.Lstat(filepath.Join(dir, manifestFile)); err == nil {
		return fmt.Errorf("%s already holds a result, which is never overwritten: "+
			"name another folder, or go on with `risflow resume %s`", dir, dir)
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return fmt.Errorf("%s exists, and is never overwritten: name another folder", filepath.Join(dir, name))
		}
	}
	return nil
}

// Reopen takes up a stored run for writing. It changes nothing until there is something to record.
func Reopen(dir string) (*Folder, error) {
	// Reading first leaves no lock file in a folder that holds no run.
	if _, err := Open(dir); err != nil {
		return nil, err
	}
	held, err := lock(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{lock: held}
	if f.Run, f.hash, f.length, err = read(dir); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	f.markSaved()
	return f, nil
}

// lock takes a lock that the system releases when the process ends, however it ends.
func lock(dir string) (*flock.Flock, error) {
	// NFS gives an exclusive lock only on a file that is open for writing.
	held := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	switch locked, err := held.TryLock(); {
	case errors.Is(err, errors.ErrUnsupported):
		return nil, fmt.Errorf("%s is on a file system without locks (Lustre needs its flock option): name a folder on another", dir)
	case err != nil:
		return nil, err
	case !locked:
		return nil, fmt.Errorf("%s is being written by another process", dir)
	}
	return held, nil
}

func (f *Folder) markSaved() {
	f.savedStates, f.savedStop, f.savedBuilds = slices.Clone(f.States), f.stop, f.builds
}

// Record makes these the run's states, and has them on the disk when it returns nil.
// The build is the one that made whatever counts are new.
func (f *Folder) Record(states []sweep.State, build Build) error {
	if !slices.EqualFunc(states, f.States, func(a, b sweep.State) bool { return a.Trials == b.Trials }) {
		if !f.begun() {
			f.builds = nil // the build that made the folder, as on a login node, made no counts
		}
		f.builds = withBuild(f.builds, build)
	}
	f.States = states
	changes := record{Points: storeStates(states, f.savedStates)}
	if !reflect.DeepEqual(f.builds, f.savedBuilds) {
		changes.Builds = f.builds
	}
	if f.stop != f.savedStop {
		changes.Stop = &f.stop
	}
	if changes.empty() {
		return nil
	}
	var err error
	whole := f.length == 0 || f.length > compactBytes+len(states)*stateBytes
	if whole {
		err = f.rewrite(record{Builds: f.builds, Stop: &f.stop, Points: storeStates(states, nil)})
	}
	// Windows cannot replace a file that is being read, and a long journal is still a right one.
	if !whole || err != nil && f.length > 0 {
		err = f.append(changes)
	}
	if err != nil {
		return fmt.Errorf("saving the counts: %w", err)
	}
	f.markSaved()
	return nil
}

func (f *Folder) append(rec record) error {
	line, err := rec.line()
	if err != nil {
		return err
	}
	if f.journal == nil {
		if f.journal, err = os.OpenFile(filepath.Join(f.Dir, journalFile), os.O_WRONLY, 0); err != nil {
			return err
		}
		err = f.journal.Truncate(int64(f.length)) // drops a torn record
	}
	if err == nil {
		_, err = f.journal.WriteAt(line, int64(f.length))
	}
	if err == nil {
		err = f.journal.Sync()
	}
	if err != nil {
		return errors.Join(err, f.closeJournal())
	}
	f.length += len(line)
	return nil
}

// rewrite replaces the journal by its header and at most one record.
func (f *Folder) rewrite(all record) error {
	var journal []byte
	for _, rec := range []record{{Format: journalFormat, Version: formatVersion, Manifest: f.hash}, all} {
		line, err := rec.line()
		if err != nil {
			return err
		}
		if !rec.empty() {
			journal = append(journal, line...)
		}
	}
	if err := errors.Join(f.closeJournal(), WriteFile(filepath.Join(f.Dir, journalFile), journal)); err != nil {
		return err
	}
	f.length = len(journal)
	return nil
}

func (f *Folder) closeJournal() error {
	if f.journal == nil {
		return nil
	}
	journal := f.journal
	f.journal = nil
	return journal.Close()
}

// Close lets other processes write the folder.
func (f *Folder) Close() error { return errors.Join(f.closeJournal(), f.lock.Unlock()) }

// WriteFile replaces a file in one step, so that a kill or a full disk leaves the old one or the new one.
func WriteFile(path string, data []byte) error {
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".part")
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // the first error is the one to tell
	}
	return err
}
