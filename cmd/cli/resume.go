package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

func init() { register(newResumeCommand) }

func newResumeCommand() *cobra.Command {
	var (
		stop      stopFlags
		work      workFlags
		output    outputFlags
		allowExec bool
	)
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Go on with a stored run, or deepen a finished one",
		Long: `Goes on with the run in DIR after Ctrl-C, a kill or a full disk, and ends with the counts of an unbroken run.

--errors, --precision, --max-trials or --trials change its stop rule, and every point that falls short
of the new one goes on. A run whose input files have changed is refused.`,
		Example: `  risflow resume results/rgnim-20260301-221500
  risflow resume results/rgnim-20260301-221500 --errors 1000 --max-trials 1e10`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			return resume(cmd, args[0], work, output, func(run *result.Run) error {
				if programs := result.Named(run.Points(), graph.Program); len(programs) > 0 && !allowExec {
					return fmt.Errorf("%s runs the program %q: give --allow-exec if you trust it", run.Dir, programs[0])
				}
				return run.Deepen(stop.changes(cmd))
			})
		},
	}
	stop.add(cmd)
	work.add(cmd)
	output.add(cmd)
	cmd.Flags().BoolVar(&allowExec, "allow-exec", false, "let the stored flow start the programs that it names")
	return cmd
}

func completeFolders(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

// resume goes on with a stored run, once prepare has accepted it.
func resume(cmd *cobra.Command, dir string, work workFlags, output outputFlags, prepare func(*result.Run) error) error {
	folder, err := result.Reopen(dir)
	if err != nil {
		return badInput(err)
	}
	defer folder.Close()
	if err := prepare(folder.Run); err != nil {
		return badInput(err)
	}
	s, err := folder.Continue(work.count())
	if err != nil {
		return badInput(err)
	}
	session, err := newSession(cmd, folder.Run, s, folder.Points(), work, output)
	if err != nil {
		return err
	}
	defer session.close()
	session.folder = folder
	// A new stop rule is stored before the first trial, so that it holds after a kill.
	if err := session.record(); err != nil {
		return err
	}
	return session.work()
}
