package sweep

import (
	"context"
	"errors"
	"io"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/risflow/risflow/graph"
)

const (
	// jobsAhead bounds, for each worker, the jobs that may wait for an earlier one.
	jobsAhead = 16
	// profileEvery is how often a running copy reports where its time goes.
	profileEvery = 250 * time.Millisecond
)

// worker holds one running copy of one plan at a time.
type worker struct {
	*Sweep
	task     *task
	runner   *graph.Runner
	reported map[string]time.Duration
	lastTold time.Time
}

func (s *Sweep) runParallel(ctx context.Context) error {
	s.mu.Lock()
	for _, t := range s.tasks {
		t.cursor, t.pending, t.workers = s.first, nil, 0
	}
	s.mu.Unlock()
	group, working := errgroup.WithContext(ctx)
	for range s.workers {
		group.Go(func() error { return (&worker{Sweep: s}).work(working) })
	}
	context.AfterFunc(working, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.merged.Broadcast()
	})
	err := group.Wait()
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (w *worker) work(ctx context.Context) error {
	for w.chooseTask() {
		if err := errors.Join(w.workOnTask(ctx), w.release()); err != nil {
			return w.blame(w.task, err)
		}
	}
	return nil
}

// chooseTask picks the first plan that has the fewest workers. A plan with one worker wastes no
// trials beyond its stop, so workers share plans only when no other is left.
func (w *worker) chooseTask() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.task = nil
	for _, t := range w.tasks {
		if _, ok := w.nextStart(t); ok && (w.task == nil || t.workers < w.task.workers) {
			if w.task = t; t.workers == 0 {
				break
			}
		}
	}
	if w.task != nil {
		w.task.workers++
	}
	return w.task != nil
}

func (w *worker) workOnTask(ctx context.Context) error {
	if err := w.start(ctx); err != nil {
		return err
	}
	for j := w.nextJob(ctx, nil); j != nil; j = w.nextJob(ctx, j) {
		began := time.Now()
		if err := w.runner.Run(ctx, j.from, j.to, j.counts); errors.Is(err, io.EOF) {
			return errors.New("a block ended the stream without having called Setup.Serial")
		} else if err != nil {
			return err
		}
		j.took = time.Since(began)
		w.report(profileEvery)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, more := w.nextStart(w.task); more {
		return ctx.Err()
	}
	return nil
}

// nextJob hands in a finished job, and returns the task's next one or nil.
func (w *worker) nextJob(ctx context.Context, finished *job) *job {
	w.mu.Lock()
	defer w.mu.Unlock()
	if finished != nil {
		finished.done = true
		w.merge(w.task)
		w.merged.Broadcast()
	}
	for ctx.Err() == nil {
		from, ok := w.nextStart(w.task)
		if !ok {
			break
		}
		if len(w.task.pending) < jobsAhead*w.workers {
			return w.issue(w.task, from)
		}
		w.merged.Wait()
	}
	return nil
}

func (w *worker) start(ctx context.Context) (err error) {
	w.reported = nil
	w.runner, err = w.task.plan.Start(ctx, w.seed)
	return err
}

func (w *worker) release() error {
	if w.runner == nil {
		return nil
	}
	w.report(0)
	runner := w.runner
	w.runner = nil
	return runner.Close()
}

// report adds the blocks' time since the last report to the sweep's, if that was long enough ago.
func (w *worker) report(interval time.Duration) {
	if time.Since(w.lastTold) < interval {
		return
	}
	busy := w.runner.Profile()
	w.mu.Lock()
	defer w.mu.Unlock()
	for block, total := range busy {
		w.busy[block] += total - w.reported[block]
	}
	w.reported, w.lastTold = busy, time.Now()
}
