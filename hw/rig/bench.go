package rig

import (
	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/emulator"
)

// Bench is a running emulation of a plan's boards, with an instrument that sees them.
type Bench struct {
	Ports []string
	Meter string
	// Response is the truth behind the readings, in root milliwatts and before noise.
	Response hw.Response

	wiring     hw.Wiring
	boards     []*emulator.Board
	instrument *emulator.Instrument
}

// Emulate starts the emulators of a plan that has no port. [Plan.Open] does so by itself.
func (p *Plan) Emulate() (*Bench, error) {
	e := p.options.Emulation
	b := &Bench{Response: e.Response(p.Scene, e.Seed), wiring: p.wiring}
	for i := range p.ports {
		options := p.board
		options.Seed += uint64(i)
		board, err := emulator.StartBoard(options)
		if err != nil {
			b.Close()
			return nil, err
		}
		b.boards, b.Ports = append(b.boards, board), append(b.Ports, board.Port)
	}
	if p.options.NoMeter {
		return b, nil
	}
	var err error
	signal := func() complex128 { return b.Response.Gain(b.Pattern()) }
	if b.instrument, err = emulator.StartInstrument(signal, e.NoiseDBm, p.board.Faults, e.Seed); err != nil {
		b.Close()
		return nil, err
	}
	b.Meter = b.instrument.Address
	return b, nil
}

// Pattern returns what the boards hold, as seen from the front.
func (b *Bench) Pattern() hw.Pattern {
	var wired hw.Pattern
	for _, board := range b.boards {
		wired = append(wired, board.Pattern()...)
	}
	return b.wiring.FromWire(wired)
}

// Close stops the emulators.
func (b *Bench) Close() {
	if b.instrument != nil {
		b.instrument.Close()
	}
	for _, board := range b.boards {
		board.Close()
	}
}
