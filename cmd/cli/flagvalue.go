package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph"
)

// addCountFlag adds a flag for a whole number from 1 up, which may be written as 1e6.
func addCountFlag(cmd *cobra.Command, count *int64, most float64, name, help string) {
	cmd.Flags().Func(name, help, func(text string) error {
		x, err := graph.ParseNumber(text)
		switch {
		case err != nil:
			return err
		case x < 1 || x > most:
			return fmt.Errorf("out of range (1 to %g)", most)
		case x != float64(int64(x)):
			return errors.New("not a whole number")
		}
		*count = int64(x)
		return nil
	})
}

// parseShare reads 0.05 or 5%.
func parseShare(text string) (float64, error) {
	text, percent := strings.CutSuffix(text, "%")
	share, err := graph.ParseNumber(text)
	if percent {
		share /= 100
	}
	if err == nil && (share <= 0 || share >= 1) {
		err = errors.New("out of range (above 0 and below 1, such as 0.05 or 5%)")
	}
	return share, err
}

func addOutFlag(cmd *cobra.Command, dir *string, help string) {
	cmd.Flags().Func("out", help, func(text string) error {
		if *dir = text; text == "" {
			return errors.New("name a folder")
		}
		return nil
	})
	_ = cmd.MarkFlagDirname("out") // fails only for a flag that is not there
}
