package graph

import (
	"context"
	"math/rand/v2"
)

// laneStep is the width of the widest vector. Frames hold a multiple of it, and start at one.
const laneStep = 16

// Frame is a batch of consecutive trials on its way through the graph, one in each lane.
// The numbers are on the wires; the frame says which trials they are.
type Frame struct {
	// Base is the trial number of lane 0, a multiple of 16.
	Base int64
	// Lanes From to To-1 count. A block may compute on the others too, but must not tally them.
	From, To int

	ctx     context.Context
	lanes   int
	serial  uint64
	route   []*stage
	step    int
	again   []int // steps that have asked to work again, the latest last
	last    bool
	endStep int // the step that ended the stream
	timed   bool
	err     error
}

// Context is cancelled when the run stops. A block that waits must watch it.
func (f *Frame) Context() context.Context { return f.ctx }

// ID is never zero and differs from frame to frame, so that a wire can cache work that several blocks need.
func (f *Frame) ID() uint64 { return f.serial }

// The methods below are for serial blocks, which may give more or fewer frames than they take.

// Drop stops the frame here: later blocks do not see it, and its trials do not count.
func (f *Frame) Drop() { f.To = f.From }

// Again has the block called once more after this frame is through, with its inputs unchanged.
func (f *Frame) Again() { f.again = append(f.again, f.step) }

// Renumber makes the frame hold up to count trials from first on, and returns how many fit: no more
// than the frame held before. Trial first is in lane f.From. Every block that does not feed a serial
// block runs after all of them, and so draws the random numbers of the new trials.
func (f *Frame) Renumber(first int64, count int) int {
	f.place(first, int64(min(count, f.To-f.From)))
	return f.To - f.From
}

// End makes this frame the last of the stream.
func (f *Frame) End() {
	if !f.last {
		f.last, f.endStep = true, f.step
	}
}

// Last reports that the stream has ended upstream, so that a block can flush what it holds.
func (f *Frame) Last() bool { return f.last && f.step >= f.endStep }

func (f *Frame) place(first, count int64) {
	f.From = int(first % laneStep)
	f.Base = first - int64(f.From)
	f.To = f.From + int(min(count, int64(f.lanes-f.From)))
}

// Trial is one trial, for a block that works on one at a time.
type Trial struct {
	Number int64
	Lane   int // where the wires hold it
	// Rand depends only on the seed, the block's name and the trial's number.
	Rand *rand.Rand

	frame *Frame

	scratch []complex128 // its length is what this trial has taken
}

// Scratch returns n zeros that last until the end of the trial. The next trial reuses the memory.
func (t *Trial) Scratch(n int) []complex128 {
	const most = 1 << 20 // what one trial takes beyond this is left to the garbage collector
	if n > cap(t.scratch)-len(t.scratch) {
		t.scratch = make([]complex128, 0, max(n, min(2*(cap(t.scratch)+n), most)))
	}
	used := len(t.scratch)
	t.scratch = t.scratch[:used+n]
	clear(t.scratch[used:])
	return t.scratch[used : used+n : used+n]
}

// Context is cancelled when the run stops. A block that waits must watch it.
func (t *Trial) Context() context.Context { return t.frame.ctx }

// eachTrial turns a block that works on trials into one that works on frames.
func eachTrial(block trialWorker, key [2]uint64) func(*Frame) error {
	source := rand.NewPCG(0, 0)
	trial := &Trial{Rand: rand.New(source)}
	return func(f *Frame) error {
		trial.frame = f
		for lane := f.From; lane < f.To; lane++ {
			trial.Number, trial.Lane, trial.scratch = f.Base+int64(lane), lane, trial.scratch[:0]
			source.Seed(scramble(key[0]+uint64(trial.Number)), scramble(key[1]^uint64(trial.Number)))
			if err := block.Trial(trial); err != nil {
				return err
			}
		}
		return nil
	}
}

// scramble is the finaliser of SplitMix64: neighbouring trials get unrelated seeds.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
