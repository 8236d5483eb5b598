package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/risflow/risflow/graph"
)

// runSerial runs a graph that keeps state: as one copy, in order, and never beyond its stop.
func (s *Sweep) runSerial(ctx context.Context, t *task) error {
	w := &worker{Sweep: s, task: t}
	err := w.start(ctx)
	if err == nil {
		err = w.stream(ctx)
		pictures, drawErr := w.allPictures()
		s.keep(pictures)
		err = errors.Join(err, drawErr, w.release())
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return s.blame(t, err)
}

// stream always starts at the first trial, since the state of the blocks is not stored. A point that
// has counts already keeps them until the stream has reached them again, and shown that it repeats itself.
func (w *worker) stream(ctx context.Context) error {
	earlier := *w.task.states[0]
	measures := w.task.measures[0]
	now := State{Next: w.first, Stop: Unfinished, Seconds: earlier.Seconds}
	now.Moments = make([]graph.Moments, len(measures))
	counts := []*graph.Counts{&now.Counts}
	for now.Stop == Unfinished {
		to := min(w.cut(now.Next, int64(w.task.plan.Lanes())), w.end(&now))
		replaying := now.Trials < earlier.Trials
		if replaying {
			to = min(to, w.first+earlier.Trials)
		}
		began := time.Now()
		err := w.runner.Run(ctx, now.Next, to, counts)
		now.Next, now.Seconds = w.first+now.Trials, now.Seconds+time.Since(began).Seconds()
		ended := errors.Is(err, io.EOF)
		if replaying && (ended || now.Trials >= earlier.Trials) && !sameEvents(now.Counts, earlier.Counts, measures) {
			return fmt.Errorf("cannot go on: this flow keeps state, and run again from the start it gave "+
				"other counts for its first %d trials, as a device or a live stream does; start a new run", earlier.Trials)
		}
		if now.Trials >= earlier.Trials {
			if w.judge(&now, measures); ended && now.Stop == Unfinished {
				now.Stop = ByEnd
			}
			w.publish(now)
		}
		if err != nil && !ended {
			return err
		}
		w.report(profileEvery)
	}
	return nil
}

func (w *worker) publish(now State) {
	w.mu.Lock()
	defer w.mu.Unlock()
	state := w.task.states[0]
	now.Moments = append(state.Moments[:0], now.Moments...)
	*state = now
}

func sameEvents(a, b graph.Counts, measures []graph.Measure) bool {
	rates := func(c graph.Counts) (sums []graph.Moments) {
		for i, m := range measures {
			if m.Statistic == graph.Rate {
				sums = append(sums, c.Moments[i])
			}
		}
		return sums
	}
	return a.Trials == b.Trials && slices.Equal(rates(a), rates(b))
}
