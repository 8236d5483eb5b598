package rig

import (
	"io"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/emulator"
)

// Options describe a rig in the words of the command line and of flow files. Start from [Defaults].
type Options struct {
	Driver        string
	Port          string // one for each board, parted by commas; "" emulates the boards
	DriverFile    string // path; for the driver generic
	FirstTile     int    // openris
	Polarisations string // openris: together or separate

	Tiles       string // boards, as ROWSxCOLUMNS
	GapMM       float64
	Orientation string // one for all boards, or one for each, parted by commas

	FrequencyHz float64  // 0 is the board's own
	CellFiles   []string // paths, as [hw.LoadCell] takes them; none is the board's own cell
	Transmitter hw.Place // for steering, and for the emulated instrument

	Meter        string // "" is the emulated instrument
	Query        string // may be "" for the emulated instrument
	Setup        []string
	MeterTimeout time.Duration
	Complex      bool          // with no query, ask the emulated instrument for re,im and not for dBm
	Settle       time.Duration // between the board's reply and the first reading
	Average      int           // readings for each pattern
	NoMeter      bool          // open the boards alone

	Emulation Emulation

	ReadFile func(path string) (string, error) // returns a file's text as UTF-8; needed if a path is given
	Stderr   io.Writer                         // for a meter that is the user's command; may be nil
}

// Emulation describes what stands in for the boards and the meter when no port is given.
type Emulation struct {
	emulator.Air
	Firmware string // opensourceris: 1.0 or 1.1
	Faults   string // as [emulator.ParseFaults] takes them
	Instant  bool   // skip the wire's time
	TCP      bool   // loopback TCP in place of a pseudo-terminal
	Seed     uint64
}

// Defaults returns one emulated OpenSourceRIS board, lit from 2 m in front, and one reading a pattern.
func Defaults() Options {
	return Options{
		Driver: "opensourceris", Tiles: "1x1", Transmitter: hw.Place{DistanceM: 2}, Average: 1,
		Emulation: Emulation{Air: emulator.DefaultAir(), Seed: 1},
	}
}
