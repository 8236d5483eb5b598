package sweep

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// pictureTrials is the most trials that a picture is made from, unless its graph is serial.
const pictureTrials = 4096

// Pictures returns what the blocks want drawn, after [Sweep.Run]. No one worker saw a fixed set of
// trials, so graphs that draw are run once more over their first trials.
func (s *Sweep) Pictures(ctx context.Context) ([]graph.Picture, error) {
	for _, t := range s.tasks {
		if t.draws {
			w := &worker{Sweep: s, task: t}
			if err := errors.Join(w.redraw(ctx), w.release()); err != nil {
				return nil, s.blame(t, err)
			}
		}
	}
	return slices.Concat(s.pictures...), nil
}

func (w *worker) redraw(ctx context.Context) error {
	if err := w.start(ctx); err != nil {
		return err
	}
	var trials int64
	var counts []*graph.Counts
	for _, state := range w.task.states {
		trials, counts = max(trials, state.Trials), append(counts, new(graph.Counts))
	}
	if err := w.runner.Run(ctx, w.first, w.first+min(trials, pictureTrials), counts); err != nil {
		return err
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
