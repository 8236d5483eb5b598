package sweep

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// Pictures returns what the blocks want drawn, after [Sweep.Run]. No one worker saw a fixed set of
// trials, so graphs that draw are run once more over their first trials. Probes write their files then.
// Of sweeps that divide a range, only the first does this, so that no two write one file.
func (s *Sweep) Pictures(ctx context.Context) ([]graph.Picture, error) {
	for _, t := range s.tasks {
		if s.first == 0 && !t.plan.Serial() && slices.Max(t.pictureTrials()) > 0 {
			w := &worker{Sweep: s, task: t}
			if err := errors.Join(w.redraw(ctx), w.release()); err != nil {
				return nil, s.blame(t, err)
			}
		}
	}
	return slices.Concat(s.pictures...), nil
}

// pictureTrials returns, for each point, the trials that its pictures need and that it has counted.
func (t *task) pictureTrials() (trials []int64) {
	for member, state := range t.states {
		trials = append(trials, min(state.Trials, t.plan.PictureTrials(member)))
	}
	return trials
}

func (w *worker) redraw(ctx context.Context) error {
	if err := w.start(ctx); err != nil {
		return err
	}
	wanted, done := w.task.pictureTrials(), int64(0)
	counts := make([]*graph.Counts, len(wanted))
	for _, end := range slices.Sorted(slices.Values(wanted)) {
		for member, trials := range wanted {
			if counts[member] = nil; trials >= end {
				counts[member] = new(graph.Counts)
			}
		}
		if err := w.runner.Run(ctx, done, end, counts); err != nil {
			return err
		}
		done = end
	}
	pictures, err := w.allPictures()
	w.keep(pictures)
	return err
}

// allPictures returns the pictures of the running copy, by the position of their point.
func (w *worker) allPictures() (map[int][]graph.Picture, error) {
	all := map[int][]graph.Picture{}
	for member, position := range w.task.plan.Graphs {
		pictures, err := w.runner.Pictures(member)
		if err != nil {
			return nil, err
		}
		for _, picture := range pictures {
			if len(w.points) > 1 {
				picture.Title = strings.Trim(picture.Title+", "+w.points[position].String(), ", ")
			}
			all[position] = append(all[position], picture)
		}
	}
	return all, nil
}

func (s *Sweep) keep(pictures map[int][]graph.Picture) {
	for position, own := range pictures {
		s.pictures[position] = own
	}
}
