package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/meter"
	"github.com/risflow/risflow/hw/rig"
	"github.com/risflow/risflow/hw/tune"
)

func init() { register(newTuneCommand) }

type tuneFlags struct {
	*rigFlags
	search      tune.Options
	out, format string
	noSave      bool
}

func newTuneCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tune",
		Short: "Find the pattern that gives a meter the most power",
		Long: `Find the pattern that gives a meter the most power, and leave it on the board, also after Ctrl-C.
Every reading is saved as it comes. With no --port, the board and the meter are emulated.

Methods:
  greedy    flips elements or groups, from power alone
  hadamard  estimates every element's channel from complex readings, and solves for the best pattern
  steer     sweeps a beam over azimuth and elevation

A meter answers with one number in dBm, or a pair re,im:
  scpi://HOST[:PORT]  gets --query as one line for each reading
  cmd:COMMAND         is run for each reading, and prints it last
  pipe:COMMAND        is started once, and answers each line on its standard input

radio://HOST:PORT reads the gain of the bursts of sdr-tx, from a radio behind GNU Radio (docs/radio.md).`,
		Example: `  risflow tune --method hadamard
  risflow tune --driver opensourceris --port /dev/ttyUSB0 --meter scpi://192.0.2.7:5025 --query 'INIT;*WAI;CALC:MARK1:Y?' --method greedy`,
		Args: cobra.NoArgs,
	}
	f := &tuneFlags{rigFlags: newRigFlags(cmd)}
	f.NoMeter = false
	flags := cmd.Flags()
	flags.StringVar(&f.search.Method, "method", "greedy", "greedy, hadamard or steer")
	flags.StringVar(&f.Meter, "meter", "", "`address` of the meter (default: the emulated instrument)")
	flags.StringVar(&f.Query, "query", "", "the line that asks for one reading")
	flags.StringArrayVar(&f.Setup, "meter-setup", nil, "a `line` sent to the meter once, first; repeatable")
	flags.DurationVar(&f.MeterTimeout, "meter-timeout", meter.DefaultTimeout, "longest wait for a reading")
	flags.DurationVar(&f.Settle, "settle", 0, "wait after the board's reply, such as 20ms")
	flags.IntVar(&f.Average, "average", f.Average, "readings for each pattern, averaged in linear power")
	flags.StringVar(&f.search.Groups, "groups", "elements", "what switches together: elements, rows, columns, or blocks such as 2x4")
	flags.IntVar(&f.search.Readings, "max-readings", 0, "most patterns to measure (default: the method's own, under 2000 on 256 one-bit elements)")
	flags.Float64Var(&f.search.Grid.AzimuthDeg, "azimuth-deg", 60, "steer: reach of the sweep to either side")
	flags.Float64Var(&f.search.Grid.ElevationDeg, "elevation-deg", 30, "steer: reach of the sweep up and down")
	flags.Float64Var(&f.search.Grid.StepDeg, "step-deg", 3, "steer: step of the sweep")
	flags.Float64Var(&f.search.Grid.DistanceM, "distance-m", 0, "steer: metres to the receiver (default: the far field)")
	flags.StringVar(&f.out, "out", "", "`folder` for the readings, the plot and the best pattern (default: a new one under results/)")
	flags.BoolVar(&f.noSave, "no-save", false, "write no files")
	flags.StringVar(&f.format, "format", "table", "standard output: table or json")
	f.addScene(flags)
	f.addPort(flags)
	f.addEmulatedAir(flags)
	cmd.MarkFlagsMutuallyExclusive("out", "no-save")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd) }
	return cmd
}

func (f *tuneFlags) run(cmd *cobra.Command) error {
	if f.format != "table" && f.format != "json" {
		return badInput(fmt.Errorf("--format is table or json, not %q", f.format))
	}
	f.Complex = tune.NeedsPhase(f.search.Method)
	plan, err := f.plan(cmd)
	if err != nil {
		return err
	}
	f.search.Scene, f.search.Seed = plan.Scene, f.Emulation.Seed
	search, err := tune.New(f.search)
	if err != nil {
		return badInput(err)
	}
	return useRig(cmd, plan, func(r *rig.Rig) error {
		start, err := r.Board.Get(cmd.Context())
		if errors.Is(err, board.ErrNoReadBack) {
			start, err = make(hw.Pattern, r.Layout.Elements()), nil
		}
		if err != nil {
			return err
		}
		log, err := f.newLog(cmd, r.Layout, search.Readings)
		if err != nil {
			return err
		}
		found, status, err := tuneRig(cmd.Context(), r, search, start, log.add)
		if errors.Is(err, tune.ErrNeedsPhase) {
			err = badInput(err)
		}
		summary := f.summarise(r, found, status, err)
		return errors.Join(err, log.finish(summary), summary.print(cmd, f.format, log.dir))
	})
}

// tuneRig searches, and however that ends, leaves the best pattern on a board that still answers.
// The status says whether it did.
func tuneRig(ctx context.Context, r *rig.Rig, search *tune.Search, start hw.Pattern, observe func(tune.Step) error) (found tune.Result, status string, err error) {
	boardFailed := false
	found, err = search.Run(ctx, start, func(ctx context.Context, p hw.Pattern) (meter.Reading, error) {
		if err := r.Board.Set(ctx, p); err != nil {
			boardFailed = !errors.Is(err, context.Canceled)
			return meter.Reading{}, err
		}
		return r.Read(ctx)
	}, observe)
	const notSet = "NOT on the board"
	if boardFailed || found.Readings == 0 {
		return found, notSet, err
	}
	verified, setErr := board.SetAndVerify(context.WithoutCancel(ctx), r.Board, found.Best.Pattern)
	if setErr != nil {
		return found, notSet, errors.Join(err, setErr)
	}
	return found, setStatus(r.Plan, verified), err
}
