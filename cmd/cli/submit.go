package cli

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/shell"
	"github.com/risflow/risflow/cmd/internal/slurm"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

func init() { register(newSubmitCommand) }

type submitFlags struct {
	experiment  experimentFlags
	job         slurm.Job
	jobs, cores int64
	out         string
	dryRun      bool
}

func newSubmitCommand() *cobra.Command {
	var flags submitFlags
	cmd := &cobra.Command{
		Use:   "submit FLOW --jobs N",
		Short: "Run a flow on a Slurm cluster",
		Long: `Cuts a run into N shards, queues them as a Slurm job array, and queues a job that merges them.

The merged result goes into the --out folder, the shards into its shards/, and what the jobs print into
its logs/. A requeued task goes on where it was. After a task was cancelled or timed out, give the same
command again: it queues only the shards that are neither finished nor in the queue. The nodes must see
this program, the folder and the flow's input files under the same paths.`,
		Example: `  risflow submit rgnim --trials 1e10 --jobs 64 --cores 8 --time 2:00:00 --partition short --out deep
  risflow submit my.yaml --jobs 4 --sbatch=--account=lab --dry-run`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.submit(cmd, args[0]) },
	}
	flags.experiment.add(cmd)
	addCountFlag(cmd, &flags.jobs, result.MaxShards, "jobs", "cut the run into `N` shards, one for each task")
	addCountFlag(cmd, &flags.cores, maxWorkers, "cores", "give each task `N` cores (default 1)")
	cmd.Flags().StringVar(&flags.job.Partition, "partition", "", "queue the jobs in partition `NAME`")
	cmd.Flags().StringVar(&flags.job.Time, "time", "", "give each task this time `LIMIT`, as Slurm writes it")
	cmd.Flags().StringArrayVar(&flags.job.Options, "sbatch", nil, "pass `OPTION` on to sbatch; repeatable")
	cmd.Flags().BoolVar(&flags.dryRun, "dry-run", false, "print the job scripts, and write and queue nothing")
	addOutFlag(cmd, &flags.out, "save in `DIR` (default: a folder under results/, the same for the same run)")
	_ = cmd.MarkFlagRequired("jobs") // fails only for a flag that is not there
	return cmd
}

func (f *submitFlags) submit(cmd *cobra.Command, name string) error {
	loaded, request, err := f.experiment.load(cmd, name)
	if err != nil {
		return err
	}
	request.Shard = result.Shard{K: 1, N: int(f.jobs)}
	first, _, err := result.New(request, 1)
	if err != nil {
		return badInput(loaded.Explain(err))
	}
	if files := valuesWithRole(request.Points, graph.OutputFile); len(files) > 0 && f.jobs > 1 {
		return badInput(fmt.Errorf("every task would write %s: leave out the block that writes it", files[0]))
	}
	if len(valuesWithRole(request.Points, graph.Program)) > 0 {
		f.job.Resume = []string{"--allow-exec"} // the flow would not have loaded without consent
	}
	shards, err := first.AllShards()
	if err == nil {
		err = f.describeJob(loaded.Name, first)
	}
	if err != nil {
		return badInput(err)
	}
	unfinished, err := unfinishedShards(f.job, shards)
	if err != nil {
		return badInput(err)
	}
	if _, err := result.Open(f.job.Dir); err == nil && len(unfinished) == 0 {
		zerolog.Ctx(cmd.Context()).Info().Msg("nothing is left to run: see " + shell.Join("risflow", "show", f.job.Dir))
		return nil
	}
	if err := result.CheckFree(f.job.Dir, outputFlags{}.files(first.Result())...); err != nil {
		return badInput(err)
	}
	warnOfNotes(cmd, first.Result().Notes)
	if f.dryRun {
		scripts := f.job.MergeScript()
		if len(unfinished) > 0 {
			scripts = f.job.TaskScript(unfinished) + "\n" + f.job.MergeScript("ARRAY_ID")
		}
		_, err := fmt.Fprint(cmd.OutOrStdout(), scripts)
		return err
	}
	return queueShards(cmd, f.job, shards, loaded.Resolved)
}

func (f *submitFlags) describeJob(flowName string, first *result.Run) (err error) {
	job := &f.job
	job.Shards, job.Cores, job.Run = int(f.jobs), int(max(f.cores, 1)), first.WholeCommand()[1:]
	if job.Program, err = os.Executable(); err != nil {
		return err
	}
	if job.WorkDir, err = os.Getwd(); err != nil {
		return err
	}
	hash := sha256.Sum256(fmt.Appendf(nil, "%q %d", job.Run, job.Shards))
	dir := cmp.Or(f.out, filepath.Join(resultsFolder, folderName(flowName, fmt.Sprintf("slurm-%x", hash[:4]))))
	if job.Dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	return job.Check()
}

// unfinishedShards lists the shards that have trials left. It refuses folders that hold another run.
func unfinishedShards(job slurm.Job, shards []*result.Run) (unfinished []int, err error) {
	for i, shard := range shards {
		stored, err := result.Open(job.ShardDir(i + 1))
		if errors.Is(err, result.ErrNoRun) {
			stored, err = shard, nil
		} else if err == nil {
			err = stored.Repeats(shard)
		}
		if err != nil {
			return nil, err
		}
		if !stored.Finished() {
			unfinished = append(unfinished, i+1)
		}
	}
	return unfinished, nil
}

func queueShards(cmd *cobra.Command, job slurm.Job, shards []*result.Run, resolved string) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return badInput(errors.New("sbatch is not on the path: submit from a Slurm login node, or see the scripts with --dry-run"))
	}
	if strings.HasPrefix(job.Program, filepath.Join(os.TempDir(), "go-build")) {
		return badInput(errors.New("go run deletes this program before the jobs start: install it with go install ./cmd/risflow"))
	}
	queue, err := job.Queued(cmd.Context())
	if err != nil {
		return err
	}
	// The shards are stored now, so that the flow may be edited while they wait.
	for i, shard := range shards {
		if result.CheckFree(job.ShardDir(i+1)) != nil {
			continue
		}
		folder, err := result.Create(job.ShardDir(i+1), shard, resolved)
		if err == nil {
			err = folder.Close()
		}
		if err != nil {
			return badInput(err)
		}
	}
	// They are read after the queue, so that a task that has just left it counts as it ended.
	missing, err := unfinishedShards(job, shards)
	if err != nil {
		return badInput(err)
	}
	missing = slices.DeleteFunc(missing, func(k int) bool { return queue.Tasks[k] != "" })
	out := cmd.OutOrStdout()
	if queue.Merging && len(missing) == 0 {
		_, err := fmt.Fprintln(out, "the shards are being merged into", job.Dir)
		return err
	}
	array, merge, err := job.Submit(cmd.Context(), queue, missing)
	if array != "" {
		fmt.Fprintf(out, "job %s runs %d of %d shards\n", array, len(missing), len(shards))
	}
	if len(queue.Tasks) > 0 {
		fmt.Fprintf(out, "%d of %d shards were in the queue already\n", len(queue.Tasks), len(shards))
	}
	if err == nil {
		_, err = fmt.Fprintf(out, "job %s merges them into %s\n", merge, job.Dir)
	}
	return err
}
