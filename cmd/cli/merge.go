package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph/result"
)

func init() { register(newMergeCommand) }

func newMergeCommand() *cobra.Command {
	var (
		output  outputFlags
		out     string
		partial bool
	)
	cmd := &cobra.Command{
		Use:   "merge DIR...",
		Short: "Join shards, or pool runs of other seeds",
		Long: `Joins the shards of a run, and pools runs of one flow under other seeds, into a new result.

Shards that were run with --trials give exactly the counts of the whole run, in any order. No trial
counts twice: overlapping shards and different flows are refused, and so are missing or unfinished
shards unless --partial is given. The merged folder can be shown, deepened and merged again.`,
		Example:           `  risflow merge part1 part2 part3 part4 --out whole`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, dirs []string) error {
			runs, err := openRuns(dirs)
			if err != nil {
				return err
			}
			merged, err := result.Merge(runs, partial)
			if err != nil {
				return badInput(err)
			}
			folder, err := createFolder(out, "merged", merged, runs[0].Flow(), output)
			if err != nil {
				return badInput(err)
			}
			return errors.Join(output.present(cmd, folder.Dir, merged.Result()), folder.Close())
		},
	}
	output.add(cmd)
	addOutFlag(cmd, &out, "save in `DIR` (default: a new folder under results/)")
	cmd.Flags().BoolVar(&partial, "partial", false, "accept missing and unfinished shards, and mark the result as unfinished")
	return cmd
}

func openRuns(dirs []string) (runs []*result.Run, err error) {
	for _, dir := range dirs {
		run, err := result.Open(dir)
		if err != nil {
			return nil, badInput(err)
		}
		runs = append(runs, run)
	}
	return runs, nil
}
