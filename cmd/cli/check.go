package cli

import (
	"fmt"

	"github.com/spf13/cobra"
)

func init() { register(newCheckCommand) }

func newCheckCommand() *cobra.Command {
	var flags flowFlags
	cmd := &cobra.Command{
		Use:   "check FLOW...",
		Short: "Check flows without running them",
		Long: `Check the names, values, wires and sizes at every point of each flow or figure.
It runs no trial, starts no program and opens no device.`,
		Example: "  risflow check rgnim --set groups=2,4,8",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range args {
				loaded, err := flags.load(name)
				if err == nil {
					err = loaded.Check()
				}
				if err != nil {
					return err
				}
				if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%s: ok, %s\n", name, counted(len(loaded.Points), "point")); err != nil {
					return err
				}
			}
			return nil
		},
	}
	flags.add(cmd)
	return cmd
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
