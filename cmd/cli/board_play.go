package cli

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/rig"
)

func newBoardPlayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "play FILE",
		Short: "Put a sequence of patterns on a board, at a rate",
		Long: `Put the patterns of a file on a board, one after the other. Each waits for the board's reply to the one
before, so none is skipped: a rate that the link cannot carry gives a slower sequence, and a warning.`,
		Example: "  risflow board play patterns.txt --port /dev/ttyUSB0 --rate-hz 20 --repeat 5",
		Args:    cobra.ExactArgs(1),
	}
	rate := cmd.Flags().Float64("rate-hz", 0, "patterns a second (default: as fast as the board answers)")
	repeat := cmd.Flags().Uint("repeat", 1, "times through the file; 0 goes on until Ctrl-C")
	flags := newRigFlags(cmd)
	flags.addPort(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *rate != 0 && !(*rate >= 1e-4 && *rate <= 1e6) {
			return badInput(fmt.Errorf("--rate-hz must be 0.0001 to 1e6 patterns a second, not %g", *rate))
		}
		plan, err := flags.plan(cmd)
		if err != nil {
			return err
		}
		patterns, err := readPatterns(args[0], plan.Layout)
		if err != nil {
			return badInput(err)
		}
		return useRig(cmd, plan, func(r *rig.Rig) error {
			start := time.Now()
			played, err := play(cmd.Context(), r.Board, patterns, *repeat, *rate)
			reached := float64(played) / time.Since(start).Seconds()
			if err == nil && reached < 0.9**rate {
				zerolog.Ctx(cmd.Context()).Warn().Msgf("the link carried %.4g patterns a second, not %g", reached, *rate)
			}
			_, printErr := fmt.Fprintf(cmd.OutOrStdout(), "%d patterns at %.4g a second, each %s\n", played, reached, setStatus(plan, false))
			return cmp.Or(err, printErr)
		})
	}
	return cmd
}

// play returns how many patterns were set. The last is held for its period too.
func play(ctx context.Context, d board.Driver, patterns []hw.Pattern, repeat uint, rate float64) (played int, err error) {
	due := time.Now()
	for round := uint(0); repeat == 0 || round < repeat; round++ {
		for _, p := range patterns {
			if err := d.Set(ctx, p); err != nil {
				return played, err
			}
			if played++; rate == 0 {
				continue
			}
			// After a retry the schedule moves on: hurrying to catch up would cut later patterns short.
			if due = due.Add(time.Duration(float64(time.Second) / rate)); time.Until(due) < 0 {
				due = time.Now()
			}
			select {
			case <-time.After(time.Until(due)):
			case <-ctx.Done():
				return played, ctx.Err()
			}
		}
	}
	return played, nil
}
