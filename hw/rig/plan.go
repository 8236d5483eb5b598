package rig

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
	"github.com/risflow/risflow/hw/meter"
)

// Limits on a measurement.
const (
	maxAverage = 100_000
	maxSettle  = time.Hour
)

// Plan is a rig whose options are checked. Nothing is open yet.
type Plan struct {
	hw.Scene      // the whole surface, as seen from the front
	Emulated bool // the boards are emulated
	NoReply  bool // their protocol confirms nothing

	options Options
	model   board.Model
	wiring  hw.Wiring
	ports   []string // empty names when emulated
	board   emulator.BoardOptions
}

// NewPlan checks options and reads the files that they name. Its errors are all bad input.
func NewPlan(o Options) (*Plan, error) {
	p := &Plan{options: o, Emulated: o.Port == ""}
	for _, step := range []func() error{p.planSurface, p.planCell, p.planPorts, p.planMeter} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// NewScene returns the surface that the options describe, for calculations that need no hardware.
func NewScene(o Options) (hw.Scene, error) {
	p := &Plan{options: o}
	if err := p.planSurface(); err != nil {
		return hw.Scene{}, err
	}
	err := p.planCell()
	return p.Scene, err
}

func commaList(text string) []string {
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

func (p *Plan) planSurface() (err error) {
	o := p.options
	mount := hw.Mount{Gap: o.GapMM / 1e3}
	if mount.Rows, mount.Columns, err = hw.ParseSize(cmp.Or(o.Tiles, "1x1")); err != nil {
		return fmt.Errorf("tiles: %w", err)
	}
	for _, orientation := range commaList(o.Orientation) {
		mount.Orientations = append(mount.Orientations, hw.Orientation(orientation))
	}
	options := board.Options{Boards: mount.Boards(), FirstTile: o.FirstTile, Polarisations: o.Polarisations}
	if o.DriverFile != "" {
		if options.File, err = o.ReadFile(o.DriverFile); err != nil {
			return err
		}
		options.File += "\n" // an empty file is still a file
	}
	if p.model, err = board.Lookup(o.Driver, options); err != nil {
		if o.DriverFile != "" {
			return fmt.Errorf("%s: %w", o.DriverFile, err)
		}
		return err
	}
	p.board = emulator.BoardOptions{Driver: o.Driver, Options: options}
	p.NoReply, p.Transmitter = p.model.NoReply, o.Transmitter
	p.Layout, p.wiring, err = mount.Surface(p.model.Layout)
	return cmp.Or(err, o.Transmitter.Check())
}

func (p *Plan) planCell() (err error) {
	p.FrequencyHz = cmp.Or(p.options.FrequencyHz, p.model.FrequencyHz)
	switch {
	case !(p.FrequencyHz >= 1e6 && p.FrequencyHz <= 1e13):
		return fmt.Errorf("frequency-hz: the frequency is in hertz, from 1e6 to 1e13, such as 5.5e9; not %g", p.FrequencyHz)
	case len(p.options.CellFiles) > 0:
		p.Cell, err = hw.LoadCell(p.options.CellFiles, p.FrequencyHz, p.options.ReadFile)
	case p.model.Cell != nil:
		p.Cell, err = p.model.Cell(p.FrequencyHz)
	default:
		p.Cell = hw.UniformQuantiser(p.Layout.Bits).Cell()
	}
	if states := len(p.Cell.States()); err == nil && states != p.Layout.States() {
		return fmt.Errorf("the cell has %d states, and the board's elements have %d", states, p.Layout.States())
	}
	return err
}

func (p *Plan) planPorts() (err error) {
	want := p.board.Options.Boards
	if p.model.SharedPort {
		want = 1
	}
	if !p.Emulated {
		p.ports = commaList(p.options.Port)
		if len(p.ports) != want || slices.Contains(p.ports, "") {
			return fmt.Errorf("port: %q names %d, but tiles %s with this driver takes %d", p.options.Port, len(p.ports), p.options.Tiles, want)
		}
		if len(slices.Compact(slices.Sorted(slices.Values(p.ports)))) != want {
			return fmt.Errorf("port: %q names a port twice", p.options.Port)
		}
		return nil
	}
	e := p.options.Emulation
	p.ports = make([]string, want)
	p.board.Firmware, p.board.Instant, p.board.TCP, p.board.Seed = e.Firmware, e.Instant, e.TCP, e.Seed
	p.board.Faults, err = emulator.ParseFaults(e.Faults)
	return cmp.Or(err, p.board.Check(), e.Check())
}

func (p *Plan) planMeter() error {
	switch o := &p.options; {
	case o.NoMeter:
		return nil
	case o.Average < 1 || o.Average > maxAverage:
		return fmt.Errorf("average must be 1 to %d readings, not %d", maxAverage, o.Average)
	case o.Settle < 0 || o.Settle > maxSettle:
		return fmt.Errorf("settle: the settling time must be 0 to %v, not %v", maxSettle, o.Settle)
	case o.Meter != "":
		return meter.Check(o.Meter, p.meterOptions())
	case !p.Emulated:
		return errors.New("a board on a port needs a meter, such as scpi://HOST:5025: the emulated instrument sees only an emulated board")
	case o.Query == "" && o.Complex:
		o.Query = emulator.ComplexQuery
	case o.Query == "":
		o.Query = emulator.PowerQuery
	}
	return meter.Check("scpi://emulated", p.meterOptions())
}

func (p *Plan) meterOptions() meter.Options {
	o := p.options
	return meter.Options{Query: o.Query, Setup: o.Setup, Timeout: o.MeterTimeout, Stderr: o.Stderr}
}
