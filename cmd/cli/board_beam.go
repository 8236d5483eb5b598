package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/beam"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/rig"
)

func newBoardBeamCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "beam",
		Short: "Draw the beam that a pattern throws",
		Long: `Draw the beam that a pattern throws, from the board's geometry and cell, and list its strongest lobes.
This is a calculation: no board is opened.`,
		Example: `  risflow board beam --steer 30
  risflow board beam --transmitter -23,0,2 --distance-m 2 --pattern 0x` + strings.Repeat("F0", 32),
		Args: cobra.NoArgs,
	}
	source := newPatternFlags(cmd)
	distance := cmd.Flags().Float64("distance-m", 0, "metres at which the beam is seen (default: the far field)")
	out := cmd.Flags().String("out", "", "`folder` for the picture and its numbers (default: a new one under results/)")
	flags := newRigFlags(cmd)
	flags.addScene(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := (hw.Place{DistanceM: *distance}).Check(); err != nil {
			return badInput(fmt.Errorf("--distance-m: %w", err))
		}
		scene, err := rig.NewScene(flags.Options)
		if err != nil {
			return badInput(err)
		}
		p, err := source.pattern(cmd, scene)
		if err != nil {
			return err
		}
		dir, err := outputFolder(*out, "beam", "beam.png", "beam.svg", "beam.pdf", "beam.csv")
		if err != nil {
			return err
		}
		b, err := beam.Compute(cmd.Context(), scene, p, *distance)
		if err != nil {
			return err
		}
		if err := result.WriteFile(filepath.Join(dir, "beam.csv"), b.CSV()); err != nil {
			return err
		}
		if err := b.Figure().Save(filepath.Join(dir, "beam")); err != nil {
			return err
		}
		var facts []board.Fact
		for i, lobe := range b.Lobes() {
			facts = append(facts, factf(fmt.Sprint("lobe ", i+1), "azimuth %g deg, elevation %g deg, %.1f dB", lobe.AzimuthDeg, lobe.ElevationDeg, lobe.DB))
		}
		return printFacts(cmd, append(facts, factf("picture", "%s", filepath.Join(dir, "beam.png"))))
	}
	return cmd
}

// outputFolder makes the folder that --out names, or a new one under results/. It refuses one that
// already holds any of the files.
func outputFolder(dir, name string, files ...string) (string, error) {
	if dir == "" {
		return newResultsFolder(name)
	}
	if err := result.CheckFree(dir, files...); err != nil {
		return "", badInput(err)
	}
	return dir, badInput(os.MkdirAll(dir, 0o777))
}
