package sweep

import (
	"math"
	"time"

	"github.com/risflow/risflow/graph"
)

const (
	// A job takes some milliseconds: long beside the cost of handing it out, short beside a run.
	jobFrames = 64
	jobBytes  = 48 << 20
	// jobsInRun keeps a job small beside the trials before it, so that workers end together.
	jobsInRun = 16
)

// task is a plan with the states of its points, and the jobs that are under way for it.
type task struct {
	plan     *graph.Plan
	measures [][]graph.Measure
	states   []*State

	cursor  int64  // where the next job starts
	pending []*job // handed out and not yet merged, in order
	workers int
}

// job is a range of trials for some of a task's points.
type job struct {
	from, to int64
	counts   []*graph.Counts // nil for points that rest
	took     time.Duration
	done     bool
}

// end returns the number of the trial at which a point reaches its cap.
func (s *Sweep) end(state *State) int64 { return state.Next + s.stop.Cap() - state.Trials }

// nextStart returns the first trial from the cursor on that some point may still need.
func (s *Sweep) nextStart(t *task) (from int64, ok bool) {
	from = math.MaxInt64
	for _, state := range t.states {
		if state.Stop == Unfinished && t.cursor < s.end(state) {
			from, ok = min(from, max(t.cursor, state.Next)), true
		}
	}
	return from, ok
}

// issue hands out the job that starts at a trial. Its size follows from the plan and that number alone.
func (s *Sweep) issue(t *task, from int64) *job {
	lanes := int64(t.plan.Lanes())
	frames := min(jobFrames, jobBytes/(lanes*int64(t.plan.TrialBytes())), (from-s.first)/jobsInRun/lanes)
	j := &job{from: from, to: s.cut(from, max(1, frames)*lanes), counts: make([]*graph.Counts, len(t.states))}
	for i, state := range t.states {
		switch {
		case state.Stop != Unfinished, from >= s.end(state):
		case state.Next > from:
			j.to = min(j.to, state.Next) // it is ahead, and joins in there
		default:
			j.to = min(j.to, s.end(state))
			j.counts[i] = &graph.Counts{Moments: make([]graph.Moments, len(t.measures[i]))}
		}
	}
	t.cursor, t.pending = j.to, append(t.pending, j)
	return j
}

// cut returns the end of a range of at most size trials that passes no rung, and ends on a whole vector.
func (s *Sweep) cut(from, size int64) int64 {
	const vector = 16
	to := (from + size) / vector * vector
	if s.stop.hasTarget() {
		return min(to, s.first+nextRung(from-s.first))
	}
	return to
}

// merge adds the finished jobs at the head of the queue. The order keeps sums and stops the same
// for any number of workers; what a job did for a point that has since stopped is dropped.
func (s *Sweep) merge(t *task) {
	for len(t.pending) > 0 && t.pending[0].done {
		j := t.pending[0]
		t.pending = t.pending[1:]
		sharing := 0
		for i, counts := range j.counts {
			if counts != nil && t.states[i].Stop == Unfinished {
				sharing++
			}
		}
		for i, counts := range j.counts {
			if state := t.states[i]; counts != nil && state.Stop == Unfinished {
				state.Merge(*counts)
				state.Next = j.to
				state.Seconds += j.took.Seconds() / float64(sharing*s.workers)
				s.judge(state, t.measures[i])
			}
		}
	}
}
