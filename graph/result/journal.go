package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"reflect"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// record is one line of a journal. The first has the format, the version and the manifest's hash;
// each later one has what changed. Counts are totals, so the last that names a point holds.
type record struct {
	Format   string `json:"format,omitempty"`
	Version  int    `json:"version,omitempty"`
	Manifest string `json:"manifest,omitempty"`

	Builds []Build       `json:"builds,omitempty"`
	Stop   *sweep.Stop   `json:"stop,omitempty"`
	Points []storedState `json:"points,omitempty"`
}

type storedState struct {
	Point   int          `json:"point"`
	Trials  int64        `json:"trials"`
	Next    int64        `json:"next"`
	Stop    sweep.Reason `json:"stop"`
	Seconds float64      `json:"seconds"`
	Sums    [][4]number  `json:"sums"` // for each measure: hits, and the sums of values, squares and cubes
}

// storeStates lists the states that differ from the earlier ones, or all if there are none.
func storeStates(states, earlier []sweep.State) (stored []storedState) {
	for i, state := range states {
		if earlier != nil && state.Trials == earlier[i].Trials && state.Stop == earlier[i].Stop {
			continue
		}
		s := storedState{i, state.Trials, state.Next, state.Stop, math.Round(state.Seconds*1e6) / 1e6, nil}
		for _, m := range state.Moments {
			s.Sums = append(s.Sums, [4]number{number(m.Hits), number(m.Sum), number(m.Sum2), number(m.Sum3)})
		}
		stored = append(stored, s)
	}
	return stored
}

func (r *Run) restore(stored []storedState) error {
	for _, s := range stored {
		if s.Point < 0 || s.Point >= len(r.States) || len(s.Sums) != len(r.States[s.Point].Moments) ||
			s.Trials < 0 || s.Next < r.manifest.First || !slices.Contains(reasons, s.Stop) {
			return errors.New("its counts do not fit the run's points")
		}
		state := &r.States[s.Point]
		state.Trials, state.Next, state.Stop, state.Seconds = s.Trials, s.Next, s.Stop, s.Seconds
		for i, sums := range s.Sums {
			state.Moments[i] = graph.Moments{Hits: float64(sums[0]), Sum: float64(sums[1]), Sum2: float64(sums[2]), Sum3: float64(sums[3])}
		}
	}
	return nil
}

func (rec record) empty() bool { return reflect.ValueOf(rec).IsZero() }

// line encodes the record behind its checksum.
func (rec record) line() ([]byte, error) {
	body, err := json.Marshal(rec)
	return fmt.Appendf(nil, "%s %s\n", checksum(body), body), err
}

func checksum(body []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(body)) }

// replay applies a journal to a run that has just been read from its manifest, and returns the
// length of its whole records. What follows the last line end was torn, and is dropped.
func (r *Run) replay(journal []byte, manifestHash string) (length int, err error) {
	length = bytes.LastIndexByte(journal, '\n') + 1
	number := 0
	for line := range bytes.Lines(journal[:length]) {
		number++
		sum, body, _ := bytes.Cut(bytes.TrimSpace(unmarked(line)), []byte(" "))
		switch {
		case number == 1:
			err = checkHeader(sum, body, manifestHash)
		case len(sum) > 0:
			if err = r.apply(sum, body); err != nil {
				err = fmt.Errorf("line %d is damaged: %w; delete it and the lines after it, and resume makes up the loss", number, err)
			}
		}
		if err != nil {
			return 0, err
		}
	}
	return length, nil
}

func checkHeader(sum, body []byte, manifestHash string) error {
	// The version goes first, since a later one may have other checksums.
	if err := checkVersion(body, journalFormat); err != nil {
		return fmt.Errorf("line 1: %w", err)
	}
	var header record
	if string(sum) != checksum(body) || json.Unmarshal(body, &header) != nil {
		return errors.New("line 1 is damaged: its checksum is wrong")
	}
	if header.Manifest != manifestHash {
		return fmt.Errorf("it is not the journal of this %s: that file is damaged, or one of the two was replaced", manifestFile)
	}
	return nil
}

func (r *Run) apply(sum, body []byte) error {
	if string(sum) != checksum(body) {
		return errors.New("its checksum is wrong")
	}
	var rec record
	if err := json.Unmarshal(body, &rec); err != nil {
		return err
	}
	if rec.Builds != nil {
		r.builds = rec.Builds
	}
	if rec.Stop != nil {
		r.stop = *rec.Stop
	}
	return errors.Join(r.stop.Check(), r.restore(rec.Points))
}
