package codebook

import (
	"math"
	"math/bits"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// ranking sorts each lane's values, largest first, by a bitonic network: its steps are the same for every lane.
type ranking struct {
	values vec.Real // filled by the caller, and sorted in place
	rows   vec.Int  // where each sorted value came from

	padded        vec.Real
	tags, numbers vec.Int
	steps         []exchange
}

// exchange orders n pairs of rows: high, high+step, ... against low, low+lowStep, ...
type exchange struct{ high, step, low, lowStep, n int }

func newRanking(s *graph.Setup, n int) *ranking {
	size := 1 << bits.Len(uint(n-1))
	r := &ranking{padded: vec.NewReal(s, size), tags: vec.NewInt(s, size), numbers: rowNumbers(s, size)}
	r.values, r.rows = r.padded.Slice(0, n), r.tags.Slice(0, n)
	for run := 2; run <= size; run *= 2 {
		r.addSteps(size, run, true)
		for block := run / 2; block >= 2; block /= 2 {
			r.addSteps(size, block, false)
		}
	}
	return r
}

// addSteps orders the upper half of every block against its lower half, which may be mirrored.
// It goes along the blocks or across them, whichever takes fewer calls.
func (r *ranking) addSteps(size, block int, mirrored bool) {
	half, blocks, low, direction := block/2, size/block, block/2, 1
	if mirrored {
		low, direction = block-1, -1
	}
	for i := range min(half, blocks) {
		if blocks <= half {
			r.steps = append(r.steps, exchange{i * block, 1, i*block + low, direction, half})
		} else {
			r.steps = append(r.steps, exchange{i, block, low + direction*i, block, blocks})
		}
	}
}

func (r *ranking) sort() {
	n := r.values.Rows()
	r.padded.Slice(n, r.padded.Rows()-n).Fill(float32(math.Inf(-1)))
	r.tags.CopyFrom(r.numbers)
	for _, e := range r.steps {
		vec.OrderPair(r.padded.Every(e.high, e.step, e.n), r.padded.Every(e.low, e.lowStep, e.n),
			r.tags.Every(e.high, e.step, e.n), r.tags.Every(e.low, e.lowStep, e.n))
	}
}

// rowNumbers returns a plane whose row r holds r.
func rowNumbers(s *graph.Setup, n int) vec.Int {
	numbers := vec.NewInt(s, n)
	for r := range n {
		numbers.Row(r).Fill(uint32(r))
	}
	return numbers
}
