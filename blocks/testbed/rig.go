// Package testbed has the blocks that put a real board and meter, or their emulators, in place of the simulated channel.
package testbed

import (
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/text"
	"github.com/risflow/risflow/hw/meter"
	"github.com/risflow/risflow/hw/rig"
)

// rigParams are the options of risflow board and risflow tune, in the words of a flow file.
type rigParams struct {
	Driver      string   `param:"driver" help:"opensourceris, openris or generic"`
	Port        []string `param:"port" help:"serial port or HOST:PORT of each board; with none, board and meter are emulated"`
	DriverFile  string   `param:"driver_file" role:"input" help:"describes a home-built board, for the driver generic"`
	Tiles       string   `param:"tiles" help:"boards, as ROWSxCOLUMNS"`
	Orientation []string `param:"orientation" help:"how the boards are mounted: one for all, or one for each"`

	Meter         string   `param:"meter" help:"scpi://HOST:PORT, a radio, or cmd or pipe for your own command"`
	Command       string   `param:"command" role:"program" help:"for the meters cmd and pipe"`
	Query         string   `param:"query" help:"sent to the meter for each reading"`
	MeterSetup    []string `param:"meter_setup" help:"lines sent to the meter once"`
	MeterTimeoutS float64  `param:"meter_timeout_s" min:"0.001" max:"3600" help:"longest wait for a reading"`
	SettleS       float64  `param:"settle_s" min:"0" max:"3600" help:"wait between the board's reply and a reading"`
	Average       int      `param:"average" min:"1" max:"1e5" help:"readings that are averaged for each word"`

	Reading   string  `param:"reading" choices:"complex,power" help:"emulator: what its meter gives"`
	Channel   string  `param:"channel" choices:"geometry,random" help:"emulator: free space, or Rayleigh paths"`
	NoiseDBm  float64 `param:"noise_dbm" min:"-inf" max:"100" help:"emulator: noise in each reading"`
	DirectDBm float64 `param:"direct_dbm" min:"-inf" max:"100" help:"emulator: power of the direct path"`
	Faults    string  `param:"faults" help:"emulator: faults to inject, as for risflow board emulate"`
	Instant   bool    `param:"instant" help:"emulator: do not wait as long as the real serial line would"`
}

var defaultRig = func() rigParams {
	o := rig.Defaults()
	return rigParams{
		Driver: o.Driver, Tiles: o.Tiles, Average: o.Average, MeterTimeoutS: meter.DefaultTimeout.Seconds(), Reading: "complex",
		Channel: o.Emulation.Channel, NoiseDBm: o.Emulation.NoiseDBm, DirectDBm: o.Emulation.DirectDBm,
	}
}()

var commandMeter = regexp.MustCompile(`(?i)^\s*(cmd|pipe)\s*(:|$)`)

func (p rigParams) plan(s *graph.Setup) (*rig.Plan, error) {
	seconds := func(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
	o := rig.Defaults()
	o.Driver, o.Port, o.DriverFile = p.Driver, strings.Join(p.Port, ","), p.DriverFile
	o.Tiles, o.Orientation = p.Tiles, strings.Join(p.Orientation, ",")
	o.Meter, o.Query, o.Setup, o.MeterTimeout = p.Meter, p.Query, p.MeterSetup, seconds(p.MeterTimeoutS)
	o.Settle, o.Average, o.Complex = seconds(p.SettleS), p.Average, p.Reading == "complex"
	o.ReadFile, o.Stderr = text.ReadFile, os.Stderr
	e := &o.Emulation
	e.Channel, e.NoiseDBm, e.DirectDBm, e.Faults, e.Instant, e.Seed = p.Channel, p.NoiseDBm, p.DirectDBm, p.Faults, p.Instant, s.Key()[0]

	// A command must come through its own parameter, for which the user's consent is asked.
	switch kind := commandMeter.FindStringSubmatch(p.Meter); {
	case kind != nil && (kind[2] == ":" || p.Command == ""):
		return nil, graph.BadParam("meter", "write only %s here, and give the command in the parameter command", kind[1])
	case kind != nil:
		o.Meter = strings.ToLower(kind[1]) + ":" + p.Command
	case p.Command != "":
		return nil, graph.BadParam("command", "it needs the meter cmd or pipe")
	}
	return rig.NewPlan(o)
}
