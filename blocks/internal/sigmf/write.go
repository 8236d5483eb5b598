package sigmf

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Writer writes a recording: a SigMF pair if its name says so, else a raw file.
// It writes under other names until [Writer.Commit], so that a failure never costs an older recording.
type Writer struct {
	data, meta  *draft // meta is nil for a raw file
	annotations *bufio.Writer
	separator   string
}

// draft is a file on its way to a final name.
type draft struct {
	*os.File
	final string
}

// newDraft starts a file beside its final place. Pipes and devices are written directly.
func newDraft(final string) (*draft, error) {
	if target, err := filepath.EvalSymlinks(final); err == nil {
		final = target
	}
	if info, err := os.Stat(final); err == nil {
		// Opening it also finds a file that is write-protected, which a rename would replace regardless.
		file, err := os.OpenFile(final, os.O_WRONLY, 0)
		if err != nil || !info.Mode().IsRegular() {
			return &draft{file, final}, err
		}
		file.Close()
	}
	suffix := filepath.Ext(final)
	for attempt := 1; ; attempt++ {
		name := fmt.Sprintf("%s.partial%d%s", strings.TrimSuffix(final, suffix), attempt, suffix)
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			return &draft{file, final}, nil
		}
		if !errors.Is(err, fs.ErrExist) {
			return nil, fmt.Errorf("cannot write %s: %w", final, errors.Unwrap(err))
		}
	}
}

// Create starts a recording.
func Create(path string, datatype Datatype, sampleRate float64) (*Writer, error) {
	data, meta := pair(path)
	var w Writer
	var err error
	if w.data, err = newDraft(data); err != nil {
		return nil, err
	}
	if meta == "" {
		return &w, nil
	}
	global, err := json.MarshalIndent(map[string]any{
		"core:datatype": datatype.String(), "core:version": "1.2.0", "core:sample_rate": sampleRate, "core:recorder": "risflow",
	}, "  ", "  ")
	if err == nil {
		w.meta, err = newDraft(meta)
	}
	if err != nil {
		w.meta = nil
		return nil, errors.Join(err, w.Discard())
	}
	w.annotations = bufio.NewWriter(w.meta)
	fmt.Fprintf(w.annotations, "{\n  \"global\": %s,\n  \"captures\": [{\"core:sample_start\": 0}],\n  \"annotations\": [", global)
	return &w, nil
}

// Write adds encoded samples.
func (w *Writer) Write(data []byte) (int, error) { return w.data.Write(data) }

// Annotate marks a burst. Bursts must come in order. An error in writing shows in Finish.
func (w *Writer) Annotate(number, start, count int64) {
	if w.meta == nil {
		return
	}
	line := append(w.annotations.AvailableBuffer(), w.separator...)
	line = strconv.AppendInt(append(line, "\n    {\"core:sample_start\": "...), start, 10)
	line = strconv.AppendInt(append(line, `, "core:sample_count": `...), count, 10)
	line = strconv.AppendInt(append(line, `, "core:label": "burst `...), number, 10)
	_, _ = w.annotations.Write(append(line, `"}`...))
	w.separator = ","
}

// Replaces reports that Commit would replace an older file.
func (w *Writer) Replaces() bool {
	for _, d := range w.pending() {
		if _, err := os.Stat(d.final); err == nil {
			return true
		}
	}
	return false
}

// Finish completes the recording under its provisional name, and returns that.
func (w *Writer) Finish() (string, error) {
	var errs []error
	if w.meta != nil {
		_, _ = w.annotations.WriteString("\n  ]\n}\n")
		errs = append(errs, w.annotations.Flush())
	}
	for _, d := range w.pending() {
		errs = append(errs, d.Sync())
	}
	for _, d := range w.drafts() {
		errs = append(errs, d.Close())
	}
	return w.data.Name(), errors.Join(errs...)
}

// Commit gives a finished recording its name.
func (w *Writer) Commit() error {
	for _, d := range w.pending() {
		if err := os.Rename(d.Name(), d.final); err != nil {
			return err
		}
	}
	return nil
}

// Discard removes what was written.
func (w *Writer) Discard() error {
	for _, d := range w.drafts() {
		d.Close()
	}
	var errs []error
	for _, d := range w.pending() {
		errs = append(errs, os.Remove(d.Name()))
	}
	return errors.Join(errs...)
}

func (w *Writer) drafts() []*draft {
	if w.meta == nil {
		return []*draft{w.data}
	}
	return []*draft{w.data, w.meta}
}

// pending lists the files that have a provisional name.
func (w *Writer) pending() (pending []*draft) {
	for _, d := range w.drafts() {
		if d.Name() != d.final {
			pending = append(pending, d)
		}
	}
	return pending
}
