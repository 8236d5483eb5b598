package board

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/risflow/risflow/hw"
)

// Wall is one or several boards as one surface. It takes patterns as they are seen from the front.
type Wall struct {
	layout  hw.Layout
	wiring  hw.Wiring
	drivers []Driver
}

// OpenWall opens a board on each port. layout and wiring are those of [hw.Mount.Surface].
func OpenWall(ctx context.Context, model Model, ports []string, layout hw.Layout, wiring hw.Wiring) (*Wall, error) {
	w := &Wall{layout: layout, wiring: wiring, drivers: make([]Driver, len(ports))}
	err := w.each(func(i int, _ Driver) error {
		d, err := model.Open(ctx, ports[i])
		if err == nil {
			w.drivers[i] = d
		}
		return err
	})
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// each works on all boards at once, so that a wall is as quick as one board, and fails as quickly.
func (w *Wall) each(work func(i int, d Driver) error) error {
	errs := make([]error, len(w.drivers))
	var running sync.WaitGroup
	for i, d := range w.drivers {
		running.Go(func() { errs[i] = work(i, d) })
	}
	running.Wait()
	return errors.Join(errs...)
}

// Set gives each board its part of the pattern.
func (w *Wall) Set(ctx context.Context, p hw.Pattern) error {
	if err := w.layout.Fits(p); err != nil {
		return err
	}
	wired, size := w.wiring.ToWire(p), len(p)/len(w.drivers)
	return w.each(func(i int, d Driver) error { return d.Set(ctx, wired[i*size:(i+1)*size]) })
}

// Get returns the pattern that the boards hold, or [ErrNoReadBack].
func (w *Wall) Get(ctx context.Context) (hw.Pattern, error) {
	if _, ok := w.drivers[0].(Getter); !ok {
		return nil, ErrNoReadBack
	}
	parts := make([]hw.Pattern, len(w.drivers))
	err := w.each(func(i int, d Driver) (err error) {
		parts[i], err = d.(Getter).Get(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	wired := slices.Concat(parts...)
	if err := w.layout.Fits(wired); err != nil {
		return nil, err
	}
	return w.wiring.FromWire(wired), nil
}

// Describe returns what the boards say of themselves, if anything.
func (w *Wall) Describe(ctx context.Context) ([]Fact, error) {
	facts := make([][]Fact, len(w.drivers))
	err := w.each(func(i int, d Driver) (err error) {
		if describer, ok := d.(Describer); ok {
			facts[i], err = describer.Describe(ctx)
		}
		for k := 0; k < len(facts[i]) && len(w.drivers) > 1; k++ {
			facts[i][k].Name = fmt.Sprintf("board %d %s", i+1, facts[i][k].Name)
		}
		return err
	})
	return slices.Concat(facts...), err
}

// Reset puts every element in state 0, by a restart where the boards have one.
func (w *Wall) Reset(ctx context.Context) error {
	if _, ok := w.drivers[0].(Resetter); !ok {
		return w.Set(ctx, make(hw.Pattern, w.layout.Elements()))
	}
	return w.each(func(_ int, d Driver) error { return d.(Resetter).Reset(ctx) })
}

// Close closes every board.
func (w *Wall) Close() error {
	return w.each(func(_ int, d Driver) error {
		if d == nil {
			return nil
		}
		return d.Close()
	})
}
