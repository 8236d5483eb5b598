package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph/result"
)

func init() { register(newShowCommand) }

func newShowCommand() *cobra.Command {
	var (
		output outputFlags
		out    string
	)
	cmd := &cobra.Command{
		Use:   "show DIR...",
		Short: "Print, compare and replot stored runs",
		Long: `Prints stored runs: finished or not, whole or a lone shard, and while they are running. It runs no trials.

Several runs are shown side by side, and curves that share a name get their folder's name too. With --out,
the table, the plots and the report are written to another folder, or made again in a run's own.`,
		Example: `  risflow show results/rgnim-20260301-221500 --format csv
  risflow show ideal two-bit --at-ber 1e-4 --out comparison`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if len(dirs) == 1 && sameFolder(dirs[0], out) {
				folder, err := result.Reopen(out)
				if err != nil {
					return badInput(err)
				}
				defer folder.Close()
				return output.present(cmd, out, folder.Result())
			}
			runs, err := openRuns(dirs)
			if err != nil {
				return err
			}
			shown := result.Compare(runs)
			if out != "" {
				if err = result.CheckFree(out, output.files(shown)...); err == nil {
					err = os.MkdirAll(out, 0o777)
				}
				if err != nil {
					return badInput(err)
				}
			}
			return output.present(cmd, out, shown)
		},
	}
	output.add(cmd)
	addOutFlag(cmd, &out, "write the table, the plots and the report to `DIR`")
	return cmd
}

func sameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
