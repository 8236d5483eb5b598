// Package rig opens a surface and its meter together, from the user's options, and emulates both
// when no port is given. Nothing else is connected to.
package rig

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/meter"
)

// Rig is an open surface and meter. It is used by one goroutine at a time.
type Rig struct {
	*Plan
	Board *board.Wall
	Meter meter.Meter // nil if the options ask for none
	Bench *Bench      // nil unless emulated
}

// Open is [NewPlan] and [Plan.Open] in one call.
func Open(ctx context.Context, o Options) (*Rig, error) {
	p, err := NewPlan(o)
	if err != nil {
		return nil, err
	}
	return p.Open(ctx)
}

// Open connects to the boards and the meter. The context bounds only the opening.
func (p *Plan) Open(ctx context.Context) (_ *Rig, err error) {
	r := &Rig{Plan: p}
	ports, address := p.ports, p.options.Meter
	if p.Emulated {
		if r.Bench, err = p.Emulate(); err != nil {
			return nil, err
		}
		ports, address = r.Bench.Ports, cmp.Or(address, r.Bench.Meter)
	}
	if r.Board, err = board.OpenWall(ctx, p.model, ports, p.Layout, p.wiring); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	if p.options.NoMeter {
		return r, nil
	}
	m, err := meter.Open(ctx, address, p.meterOptions())
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	r.Meter = m
	return r, nil
}

// Measure sets a pattern, and then reads as [Rig.Read] does.
func (r *Rig) Measure(ctx context.Context, p hw.Pattern) (meter.Reading, error) {
	if err := r.Board.Set(ctx, p); err != nil {
		return meter.Reading{}, err
	}
	return r.Read(ctx)
}

// Read lets the surface settle, and returns the mean of the readings that the options ask for.
func (r *Rig) Read(ctx context.Context) (meter.Reading, error) {
	settle := r.options.Settle
	if r.Emulated && r.NoReply {
		// With no reply to wait for, the instrument could be asked before the emulator has run.
		settle += 2 * time.Millisecond
	}
	if settle > 0 {
		select {
		case <-time.After(settle):
		case <-ctx.Done():
			return meter.Reading{}, ctx.Err()
		}
	}
	return meter.Average(ctx, r.Meter, r.options.Average)
}

// Close releases everything. A real board keeps its pattern.
func (r *Rig) Close() (err error) {
	if r.Meter != nil {
		err = r.Meter.Close()
	}
	if r.Board != nil {
		err = errors.Join(err, r.Board.Close())
	}
	if r.Bench != nil {
		r.Bench.Close()
	}
	return err
}
