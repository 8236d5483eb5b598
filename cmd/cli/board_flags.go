package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/risflow/risflow/graph/text"
	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
	"github.com/risflow/risflow/hw/rig"
)

// rigFlags are the flags that the board and tune commands share, in groups.
type rigFlags struct {
	rig.Options
	emulatorOnly []string // flags that a real board would silently ignore
}

// newRigFlags adds the flags that say what the surface is.
func newRigFlags(cmd *cobra.Command) *rigFlags {
	f := &rigFlags{Options: rig.Defaults()}
	f.NoMeter, f.ReadFile = true, text.ReadFile
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Driver, "driver", f.Driver, "kind of board: "+strings.Join(board.Names(), ", "))
	flags.StringVar(&f.DriverFile, "driver-file", "", "YAML `file` that describes a board for the driver generic")
	flags.StringVar(&f.Orientation, "orientation", "upright", "upright, upside-down, left, right, mirrored or transposed; or a list with one for each board")
	flags.StringVar(&f.Tiles, "tiles", f.Tiles, "boards in the surface, as `ROWSxCOLUMNS`")
	flags.Float64Var(&f.GapMM, "gap-mm", 0, "space between neighbouring boards, beyond the pitch")
	flags.IntVar(&f.FirstTile, "first-tile", 1, "openris: number of the first tile")
	flags.StringVar(&f.Polarisations, "polarisations", "together", "openris: together (one bit an element) or separate (two)")
	_ = cmd.RegisterFlagCompletionFunc("driver", cobra.FixedCompletions(board.Names(), cobra.ShellCompDirectiveNoFileComp))
	return f
}

func (f *rigFlags) addPort(flags *pflag.FlagSet) {
	flags.StringVar(&f.Port, "port", "", "serial port, usb:SERIAL or tcp://HOST:PORT; HOST[:PORT] for openris; a list for several boards (default: the emulator)")
	f.addEmulatedBoard(flags)
}

func (f *rigFlags) addScene(flags *pflag.FlagSet) {
	flags.Float64Var(&f.FrequencyHz, "frequency-hz", 0, "carrier, such as 5.5e9 (default: the board's own)")
	flags.Var(placeFlag{&f.Transmitter}, "transmitter", "where the transmitter stands, in degrees and metres (0 is the far field)")
	flags.StringArrayVar(&f.CellFiles, "cell", nil, "measured cell: a CSV `file`, or repeated, a Touchstone file for each state (default: the board's own)")
}

func (f *rigFlags) addEmulatedBoard(flags *pflag.FlagSet) {
	e := &f.Emulation
	flags.StringVar(&e.Firmware, "firmware", "", "emulator: OpenSourceRIS firmware, 1.0 or 1.1 (the default)")
	flags.StringVar(&e.Faults, "faults", "", "emulator: a `list` of "+emulator.FaultNames)
	flags.BoolVar(&e.Instant, "instant", false, "emulator: skip the wire's time")
	f.emulatorOnly = append(f.emulatorOnly, "firmware", "faults", "instant")
}

func (f *rigFlags) addEmulatedAir(flags *pflag.FlagSet) {
	e := &f.Emulation
	flags.StringVar(&e.Channel, "channel", e.Channel, "emulator: geometry (free space) or random (Rayleigh)")
	flags.Var(placeFlag{&e.Receiver}, "receiver", "emulator: where the receiver stands")
	flags.Float64Var(&e.TransmitDBm, "transmit-dbm", e.TransmitDBm, "emulator: transmit power, with both antennas' gains")
	flags.Float64Var(&e.DirectDBm, "direct-dbm", e.DirectDBm, "emulator: power received by the direct path; -inf for none")
	flags.Float64Var(&e.NoiseDBm, "noise-dbm", e.NoiseDBm, "emulator: noise in each reading; -inf for none")
	flags.Uint64Var(&e.Seed, "seed", e.Seed, "seed of all that is random")
	f.emulatorOnly = append(f.emulatorOnly, "channel", "receiver", "transmit-dbm", "direct-dbm", "noise-dbm")
}

// plan checks the flags, and opens nothing.
func (f *rigFlags) plan(cmd *cobra.Command) (*rig.Plan, error) {
	if f.Port == "" && cmd.Flags().Changed("port") { // an unset shell variable must not pass for a board
		return nil, badInput(errors.New("--port is empty: name a port, or leave the flag out to use the emulator"))
	}
	for _, name := range f.emulatorOnly {
		if f.Port != "" && cmd.Flags().Changed(name) {
			return nil, badInput(fmt.Errorf("--%s is for the emulator, which is not used with --port", name))
		}
	}
	f.Stderr = cmd.ErrOrStderr()
	plan, err := rig.NewPlan(f.Options)
	return plan, badInput(err)
}

// open plans a rig that needs no other input, and uses it.
func (f *rigFlags) open(cmd *cobra.Command, use func(*rig.Rig) error) error {
	plan, err := f.plan(cmd)
	if err != nil {
		return err
	}
	return useRig(cmd, plan, use)
}

func useRig(cmd *cobra.Command, plan *rig.Plan, use func(*rig.Rig) error) error {
	if plan.Emulated {
		zerolog.Ctx(cmd.Context()).Warn().Msg("no --port given: the board is emulated, and forgets its pattern when this command ends")
	}
	r, err := plan.Open(cmd.Context())
	if err != nil {
		return err
	}
	err = use(r)
	return cmp.Or(err, r.Close())
}

// theBoard names the board in a command's output.
func theBoard(plan *rig.Plan) string {
	if plan.Emulated {
		return "the emulated board"
	}
	return "the board"
}

// placeFlag is a flag that holds a place.
type placeFlag struct{ place *hw.Place }

func (p placeFlag) Type() string { return "AZ[,EL[,M]]" }

func (p placeFlag) String() string {
	return fmt.Sprintf("%g,%g,%g", p.place.AzimuthDeg, p.place.ElevationDeg, p.place.DistanceM)
}

func (p placeFlag) Set(value string) (err error) {
	*p.place, err = parsePasted(value, hw.ParsePlace)
	return err
}

// parsePasted parses a flag's value that may hold a typeset minus.
func parsePasted(value string, parse func(string) (hw.Place, error)) (hw.Place, error) {
	plain, err := text.Decode([]byte(value))
	if err != nil {
		return hw.Place{}, err
	}
	return parse(plain)
}
