package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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

// numberFlag lets one of pflag's numbers be written as in a flow file: 1e3, or with a pasted minus sign.
type numberFlag struct{ pflag.Value }

func (f numberFlag) Set(text string) error {
	if f.Value.Set(text) == nil {
		return nil
	}
	x, err := graph.ParseNumber(text)
	switch {
	case err != nil:
		return err
	case f.Value.Set(strconv.FormatFloat(x, 'f', -1, 64)) == nil:
		return nil
	case x != math.Trunc(x):
		return errors.New("not a whole number")
	case x < 0:
		return errors.New("it cannot be negative")
	}
	return errors.New("too large")
}

func readNumbersAsInFlows(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if slices.Contains([]string{"float64", "int", "int64", "uint", "uint64"}, f.Value.Type()) {
			f.Value = numberFlag{f.Value}
		}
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
