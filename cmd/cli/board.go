package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/rig"
)

func init() { register(newBoardCommand) }

func newBoardCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "board",
		Short: "Set, read and emulate a RIS board",
		Long:  "Set, read and emulate a RIS board. With no --port, a command runs against the built-in emulator.",
	}
	cmd.AddCommand(newBoardListCommand(), newBoardInfoCommand(), newBoardGetCommand(), newBoardSetCommand(),
		newBoardResetCommand(), newBoardPlayCommand(), newBoardBeamCommand(), newBoardEmulateCommand())
	return cmd
}

func newBoardListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the serial ports, with their USB ids",
		Long:  "List the serial ports, with their USB ids. No port is opened.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ports, err := board.Ports()
			if err != nil {
				return err
			}
			if len(ports) == 0 {
				_, err := fmt.Fprintln(cmd.OutOrStdout(), "No serial port found. Check the cable; or leave --port out to use the emulator.")
				return err
			}
			lines := [][]string{{"port", "USB id", "serial number", "product"}}
			for _, p := range ports {
				if p.USBID == "0403:6015" {
					p.Product += " (the bridge that OpenSourceRIS has)"
				}
				lines = append(lines, []string{p.Name, cmp.Or(p.USBID, "-"), cmp.Or(p.SerialNumber, "-"), cmp.Or(p.Product, "-")})
			}
			return table.Aligned(cmd.OutOrStdout(), lines)
		},
	}
}

// printFacts writes a line for each name and value.
func printFacts(cmd *cobra.Command, facts []board.Fact) error {
	width := 0
	for _, fact := range facts {
		width = max(width, len(fact.Name)+1)
	}
	var lines strings.Builder
	for _, fact := range facts {
		fmt.Fprintf(&lines, "%-*s %s\n", width, fact.Name+":", fact.Value)
	}
	_, err := fmt.Fprint(cmd.OutOrStdout(), lines.String())
	return err
}

func factf(name, format string, values ...any) board.Fact {
	return board.Fact{Name: name, Value: fmt.Sprintf(format, values...)}
}

func newBoardInfoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "info",
		Short:   "Show a board's layout, firmware and supply",
		Example: "  risflow board info --driver opensourceris --port /dev/ttyUSB0",
		Args:    cobra.NoArgs,
	}
	flags := newRigFlags(cmd)
	flags.addPort(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return flags.open(cmd, func(r *rig.Rig) error {
			told, err := r.Board.Describe(cmd.Context())
			if err != nil {
				return err
			}
			if len(told) == 0 {
				told = append(told, factf("board", "not asked: its protocol has no queries"))
			}
			l := r.Layout
			return printFacts(cmd, append([]board.Fact{
				factf("driver", "%s", flags.Driver),
				factf("port", "%s", cmp.Or(flags.Port, "emulated")),
				factf("elements", "%d rows of %d, %d-bit", l.Rows, l.Columns, l.Bits),
				factf("pitch", "%.4g mm across, %.4g mm down", 1e3*l.PitchAcross, 1e3*l.PitchDown),
				factf("frequency", "%.6g GHz", r.FrequencyHz/1e9),
			}, told...))
		})
	}
	return cmd
}

func newBoardGetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "get",
		Short:   "Print the pattern that a board holds",
		Example: "  risflow board get --driver opensourceris --port /dev/ttyUSB0 --draw",
		Args:    cobra.NoArgs,
	}
	draw := cmd.Flags().Bool("draw", false, "draw the pattern too, as seen from the front")
	flags := newRigFlags(cmd)
	flags.addPort(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return flags.open(cmd, func(r *rig.Rig) error {
			p, err := r.Board.Get(cmd.Context())
			if errors.Is(err, board.ErrNoReadBack) {
				return badInput(fmt.Errorf("driver %s: %w", flags.Driver, err))
			}
			if err != nil {
				return err
			}
			output := r.Layout.Hex(p)
			if r.Emulated {
				output += " # emulated"
			}
			if output += "\n"; *draw {
				output += drawPattern(r.Layout, p)
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), output)
			return err
		})
	}
	return cmd
}

func newBoardSetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "set",
		Short: "Put a pattern on a board",
		Long: `Put a pattern on a board: given in hex, read from a file, or steered to an angle or a point.
It succeeds only if the board confirms the pattern, which is also read back where the protocol allows.`,
		Example: `  risflow board set --driver opensourceris --port /dev/ttyUSB0 --pattern 0x` + strings.Repeat("F0", 32) + `
  risflow board set --transmitter -20,0,1.5 --steer 30 --draw`,
		Args: cobra.NoArgs,
	}
	source := newPatternFlags(cmd)
	draw := cmd.Flags().Bool("draw", false, "draw the pattern too, as seen from the front")
	flags := newRigFlags(cmd)
	flags.addScene(cmd.Flags())
	flags.addPort(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		plan, err := flags.plan(cmd)
		if err != nil {
			return err
		}
		p, err := source.pattern(cmd, plan.Scene)
		if err != nil {
			return err
		}
		return useRig(cmd, plan, func(r *rig.Rig) error {
			verified, err := board.SetAndVerify(cmd.Context(), r.Board, p)
			if err != nil {
				return err
			}
			output := fmt.Sprintf("%s # %s\n", r.Layout.Hex(p), setStatus(plan, verified))
			if *draw {
				output += drawPattern(r.Layout, p)
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), output)
			return err
		})
	}
	return cmd
}

// setStatus says how sure it is that a pattern is on the board.
func setStatus(plan *rig.Plan, verified bool) string {
	switch {
	case verified:
		return "set on " + theBoard(plan) + ", and read back"
	case plan.NoReply:
		return "sent to " + theBoard(plan) + ", unconfirmed: its protocol has no reply"
	}
	return "set on " + theBoard(plan) + ", and confirmed"
}

func newBoardResetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reset",
		Short: "Put every element in state 0, by a restart where the firmware has one",
		Args:  cobra.NoArgs,
	}
	flags := newRigFlags(cmd)
	flags.addPort(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return flags.open(cmd, func(r *rig.Rig) error {
			if err := r.Board.Reset(cmd.Context()); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "state 0 for every element:", setStatus(r.Plan, false))
			return err
		})
	}
	return cmd
}
