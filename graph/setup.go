package graph

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"sync"
	"unsafe"
)

// MaxMemory is the most bytes that the frame of one graph may take.
const MaxMemory = 1 << 30

// Setup is what a block is given before the run.
//
// A block is set up several times, each time as a fresh struct: first with no lanes, which checks
// it and sizes its memory without taking any, then once for each running copy. So Setup must be
// quick and touch nothing outside the block: load files through [Shared], open devices in Start.
type Setup struct {
	name   string
	seed   uint64
	lanes  int
	shared *sync.Map

	rows      int // reserved by this block
	freeRows  int // left of MaxMemory
	renumbers bool
	passed    map[string]float64
	inherited map[string]float64
	serial    bool
	maxLanes  int
	notes     []Note
	tallies   []*Tally
}

type tooLarge struct{}

func (tooLarge) String() string {
	return fmt.Sprintf("with these sizes one frame needs more than %d MiB, the limit", MaxMemory>>20)
}

// Name returns the block's name in its graph.
func (s *Setup) Name() string { return s.name }

// Lanes returns the number of trials that a frame holds: a multiple of 16, or 0 while the graph is only checked.
func (s *Setup) Lanes() int { return s.lanes }

// Floats reserves rows of one zero for each lane, aligned for vector instructions.
func (s *Setup) Floats(rows int) []float32 {
	if rows < 0 || rows > s.freeRows-s.rows {
		panic(tooLarge{})
	}
	s.rows += rows
	size := rows * s.lanes
	if size == 0 {
		return nil
	}
	floats := make([]float32, size+laneStep)
	skip := int(-uintptr(unsafe.Pointer(&floats[0])) % (4 * laneStep) / 4)
	return floats[skip : skip+size : skip+size]
}

// Key returns a hash of the run's seed and the block's name, from which its random numbers follow.
func (s *Setup) Key() [2]uint64 {
	sum := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, s.seed), s.name...))
	return [2]uint64{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
}

// Serial declares that the block keeps state between frames, as a device, a file or a receiver on
// a sample stream does. Its graph then runs as one copy, in order, and shares no work.
func (s *Setup) Serial() { s.serial = true }

// Renumbers is Serial for a block that calls [Frame.Drop], [Frame.Again] or [Frame.Renumber]. It runs
// after the serial blocks that it does not feed, so that each of those sees every frame once.
func (s *Setup) Renumbers() { s.serial, s.renumbers = true, true }

// PassDown hands an amount, such as an overhead, to all blocks downstream, whatever the wires between.
func (s *Setup) PassDown(name string, amount float64) { s.passed[name] += amount }

// PassedDown returns the sum of what the blocks upstream have passed under a name.
func (s *Setup) PassedDown(name string) float64 { return s.inherited[name] }

// LimitLanes keeps frames narrow, for a block whose memory or time for a trial is large and not
// reserved through Floats. Frames never have fewer than 16 lanes.
func (s *Setup) LimitLanes(most int) { s.maxLanes = most }

// Note tells the user something that qualifies the result. It is shown once, beside the result.
func (s *Setup) Note(format string, args ...any) { s.NoteBeyond(0, format, args...) }

// NoteBeyond is like Note for what holds only once a point has more than this many trials.
func (s *Setup) NoteBeyond(trials int64, format string, args ...any) {
	s.notes = append(s.notes, Note{fmt.Sprintf(format, args...), trials})
}

// Note is something that qualifies a result.
type Note struct {
	Text   string `json:"text"`
	Beyond int64  `json:"beyond,omitempty"` // if not zero, it holds only for more trials than this
}

// Shared returns what load returns, calling it once for all blocks and copies of the graphs that are
// compiled together and ask with this key and type. The value is seen by several goroutines.
func Shared[T any](s *Setup, key string, load func() (T, error)) (T, error) {
	type typedKey struct{ string }
	once, _ := s.shared.LoadOrStore(typedKey{key}, sync.OnceValues(load))
	return once.(func() (T, error))()
}
