package graph

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"time"
)

// timedFrames is how many frames pass for each one whose blocks are timed.
const timedFrames = 16

// Runner is one running copy of a plan: a goroutine for each block, joined by bounded channels.
//
// One frame is in flight at a time, so that it stays in one core's cache, a wire needs one buffer
// however many blocks read it, and no shape of graph can deadlock. To use more cores, start more
// copies. A Runner is for one goroutine.
type Runner struct {
	stages  []*stage
	members [][]*stage
	frame   Frame
	home    chan *Frame
	running sync.WaitGroup
	broken  error
}

// stage is one block at work.
type stage struct {
	name    string
	block   any
	work    func(*Frame) error
	tallies []*Tally
	inbox   chan *Frame
	wanted  bool
	busy    time.Duration
}

// Start sets up a copy of the plan and starts its blocks. The caller must close it.
func (p *Plan) Start(ctx context.Context, seed uint64) (*Runner, error) {
	r := &Runner{home: make(chan *Frame, 1), frame: Frame{lanes: p.Lanes()}}
	wires := map[source]any{}
	stages := map[identity]*stage{}
	for _, n := range p.nodes {
		s := &Setup{name: n.Name, seed: seed, lanes: r.frame.lanes, shared: p.shared, freeRows: math.MaxInt}
		block, err := n.build(s, wires)
		if err != nil {
			return nil, err
		}
		st := &stage{name: n.Name, block: block, tallies: s.tallies, inbox: make(chan *Frame, 1)}
		if b, ok := block.(frameWorker); ok {
			st.work = b.Work
		} else {
			st.work = eachTrial(block.(trialWorker), s.Key())
		}
		stages[n.id] = st
	}
	for _, m := range p.members {
		var own []*stage
		for _, n := range m.nodes {
			own = append(own, stages[n.id])
		}
		r.members = append(r.members, own)
	}
	for _, n := range p.nodes {
		st := stages[n.id]
		if b, ok := st.block.(interface{ Start(context.Context) error }); ok {
			if err := st.guard(func() error { return b.Start(ctx) }); err != nil {
				return nil, errors.Join(err, r.Close())
			}
		}
		r.stages = append(r.stages, st)
		r.running.Go(func() { r.serve(st) })
	}
	return r, nil
}

// guard calls into a block, and turns its error or panic into an error with its name.
func (st *stage) guard(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		if err != nil {
			err = fmt.Errorf("block %s: %w", st.name, err)
		}
	}()
	return call()
}

func (r *Runner) serve(st *stage) {
	for f := range st.inbox {
		var began time.Time
		if f.timed {
			began = time.Now()
		}
		f.err = st.guard(func() error { return st.work(f) })
		if f.timed {
			st.busy += time.Since(began)
		}
		f.step++
		if f.err != nil || f.step == len(f.route) || f.From == f.To {
			r.home <- f
		} else {
			f.route[f.step].inbox <- f
		}
	}
}

// Run streams trials from to to-1 and adds what each graph gathers to its entry of counts, which is
// in the order of [Plan.Graphs]. Graphs whose entry is nil rest.
//
// It returns io.EOF if a block ends the stream, and the context's error if that is cancelled. Whatever
// it returns, counts holds whole frames only, from trial from on. After a block fails, so does every Run.
func (r *Runner) Run(ctx context.Context, from, to int64, counts []*Counts) error {
	f := &r.frame
	f.ctx = ctx
	r.route(counts)
	for from < to && len(f.route) > 0 && r.broken == nil && !r.ended() {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.place(from, to-from)
		f.timed = f.serial%timedFrames == 1 // not the first, which pays for touching fresh memory
		f.serial++
		f.step = 0
		if n := len(f.again); n > 0 {
			f.step, f.again = f.again[n-1], f.again[:n-1]
		}
		f.route[f.step].inbox <- f
		<-r.home
		if r.broken = f.err; r.broken == nil {
			r.gather(counts, int64(f.To-f.From))
			from += int64(f.To - f.From)
		}
	}
	if r.broken == nil && r.ended() {
		return io.EOF
	}
	return r.broken
}

func (r *Runner) ended() bool {
	f := &r.frame
	return f.last && !slices.ContainsFunc(f.again, func(step int) bool { return step >= f.endStep })
}

// route lists the stages that the wanted graphs need, in order.
func (r *Runner) route(counts []*Counts) {
	for i, member := range r.members {
		for _, st := range member {
			st.wanted = st.wanted || counts[i] != nil
		}
	}
	r.frame.route = r.frame.route[:0]
	for _, st := range r.stages {
		if st.wanted {
			r.frame.route = append(r.frame.route, st)
		}
		st.wanted = false
	}
}

func (r *Runner) gather(counts []*Counts, trials int64) {
	for i, c := range counts {
		if c == nil {
			continue
		}
		c.Trials += trials
		measure := 0
		for _, st := range r.members[i] {
			for _, t := range st.tallies {
				if measure == len(c.Moments) {
					c.Moments = append(c.Moments, Moments{})
				}
				c.Moments[measure].Merge(t.Moments)
				measure++
			}
		}
	}
	for _, st := range r.frame.route {
		for _, t := range st.tallies {
			t.Moments = Moments{}
		}
	}
}

// Profile returns the time that each block took, by name, over a sample of the frames so far.
func (r *Runner) Profile() map[string]time.Duration {
	busy := map[string]time.Duration{}
	for _, st := range r.stages {
		busy[st.name] += st.busy
	}
	return busy
}

// Pictures returns what the blocks of the plan's i-th graph want drawn, from the trials of this copy.
func (r *Runner) Pictures(i int) (pictures []Picture, err error) {
	for _, st := range r.members[i] {
		if b, ok := st.block.(interface{ Pictures() []Picture }); ok && err == nil {
			err = st.guard(func() error { pictures = append(pictures, b.Pictures()...); return nil })
		}
	}
	return pictures, err
}

// Close ends every goroutine and closes every block that was started.
func (r *Runner) Close() error {
	for _, st := range r.stages {
		close(st.inbox)
	}
	r.running.Wait()
	var errs []error
	for _, st := range r.stages {
		if b, ok := st.block.(interface{ Abort() }); ok && r.broken != nil {
			errs = append(errs, st.guard(func() error { b.Abort(); return nil }))
		}
		if b, ok := st.block.(io.Closer); ok {
			errs = append(errs, st.guard(b.Close))
		}
	}
	r.stages, r.broken = nil, errors.New("the graph is closed")
	return errors.Join(errs...)
}
