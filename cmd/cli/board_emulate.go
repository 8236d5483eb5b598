package cli

import (
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
	"github.com/risflow/risflow/hw/meter"
)

func newBoardEmulateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "emulate",
		Short: "Run an emulated board and instrument, for other commands and programs",
		Long: `Run an emulated board, which speaks its real protocol on a pseudo-terminal or on loopback TCP, and an SCPI
instrument on loopback that measures the pattern it holds. It prints their addresses and runs until Ctrl-C.`,
		Example: "  risflow board emulate --driver opensourceris --firmware 1.0 --faults lose=0.02,latency=16ms",
		Args:    cobra.NoArgs,
	}
	flags := newRigFlags(cmd)
	flags.NoMeter = false
	flags.addScene(cmd.Flags())
	flags.addEmulatedBoard(cmd.Flags())
	flags.addEmulatedAir(cmd.Flags())
	cmd.Flags().BoolVar(&flags.Emulation.TCP, "tcp", false, "serve a serial board on loopback TCP, as is always done on Windows")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		plan, err := flags.plan(cmd)
		if err != nil {
			return err
		}
		bench, err := plan.Emulate()
		if err != nil {
			return err
		}
		defer bench.Close()
		err = printFacts(cmd, []board.Fact{
			factf("driver", "%s (emulated)", flags.Driver),
			factf("port", "%s", strings.Join(bench.Ports, ",")),
			factf("meter", "%s", bench.Meter),
			factf("queries", "%s gives dBm, %s gives re,im", emulator.PowerQuery, emulator.ComplexQuery),
			factf("best possible", "%.2f dBm", meter.FromField(bench.Response.Gain(bench.Response.Best())).DBm()),
		})
		if err != nil {
			return err
		}
		zerolog.Ctx(cmd.Context()).Info().Msg("running until Ctrl-C")
		<-cmd.Context().Done()
		return cmd.Context().Err()
	}
	return cmd
}
