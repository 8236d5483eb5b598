package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

func init() { register(newResumeCommand) }

type resumeFlags struct {
	stop      stopFlags
	work      workFlags
	output    outputFlags
	allowExec bool
}

func newResumeCommand() *cobra.Command {
	var flags resumeFlags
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
		RunE:              func(cmd *cobra.Command, args []string) error { return flags.resume(cmd, args[0]) },
	}
	flags.stop.add(cmd)
	flags.work.add(cmd)
	flags.output.add(cmd)
	cmd.Flags().BoolVar(&flags.allowExec, "allow-exec", false, "let the stored flow start the programs that it names")
	return cmd
}

func completeFolders(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

func (f *resumeFlags) resume(cmd *cobra.Command, dir string) error {
	folder, err := result.Reopen(dir)
	if err != nil {
		return badInput(err)
	}
	defer folder.Close()
	points := folder.Points()
	if programs := valuesWithRole(points, graph.Program); len(programs) > 0 && !f.allowExec {
		return badInput(fmt.Errorf("%s starts the program %q: give --allow-exec if you trust it", dir, programs[0]))
	}
	if err := folder.Deepen(f.stop.changes(cmd)); err != nil {
		return badInput(err)
	}
	s, err := folder.Continue(f.work.count())
	if err != nil {
		return badInput(err)
	}
	job, err := newJob(cmd, folder.Run, s, points, f.work, f.output)
	if err != nil {
		return err
	}
	defer job.close()
	job.folder = folder
	// A new stop rule is stored before the first trial, so that it holds after a kill.
	if err := job.record(); err != nil {
		return err
	}
	return job.work()
}
