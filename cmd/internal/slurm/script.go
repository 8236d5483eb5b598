// Package slurm runs the shards of a run as a job array, and merges them in a job that depends on it.
package slurm

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/risflow/risflow/cmd/internal/shell"
)

// Job is a run that is cut into shards.
type Job struct {
	Program string   // the absolute path of risflow, which the nodes must see
	WorkDir string   // from which the paths in Run are meant
	Dir     string   // the absolute path of the merged result
	Run     []string // the arguments of risflow that make the whole run
	Resume  []string // the flags that resume needs
	Shards  int

	Partition, Time string
	Cores           int
	Options         []string // further arguments of sbatch
}

// Only what matches these enters a directive, since sbatch has its own rules of quoting.
var (
	partitionName = regexp.MustCompile(`^[\w.,+-]*$`)
	timeLimit     = regexp.MustCompile(`^((\d+-)?\d+(:\d+){0,2}|(?i:unlimited|infinite))?$`)
)

// Check refuses what Slurm would not understand.
func (j Job) Check() error {
	switch {
	case !partitionName.MatchString(j.Partition):
		return fmt.Errorf("--partition: %q is not the name of a partition", j.Partition)
	case !timeLimit.MatchString(j.Time):
		return fmt.Errorf("--time: %q is not a time limit: write minutes, hours:minutes:seconds or days-hours", j.Time)
	}
	for _, option := range j.Options {
		if !strings.HasPrefix(option, "-") {
			return fmt.Errorf("--sbatch: %q is not an option: write it as one word, as in --sbatch=--mem=4G", option)
		}
	}
	return nil
}

// ShardDir returns the folder of shard k.
func (j Job) ShardDir(k int) string { return filepath.Join(j.shardsDir(), strconv.Itoa(k)) }

func (j Job) shardsDir() string { return filepath.Join(j.Dir, "shards") }

// LogDir returns the folder that gets what the jobs print.
func (j Job) LogDir() string { return filepath.Join(j.Dir, "logs") }

// name is how the jobs of this folder are found in the queue.
func (j Job) name() string {
	hash := sha256.Sum256([]byte(j.Dir))
	return fmt.Sprintf("risflow-%x", hash[:6])
}

func (j Job) mergeName() string { return j.name() + "-merge" }

// TaskScript returns the job array that runs some of the shards, given in rising order.
func (j Job) TaskScript(shards []int) string {
	program, flags := shell.Join(j.Program), fmt.Sprint("--workers ", j.Cores)
	return j.header("shard-%a.log", "--job-name="+j.name(), "--array="+ranges(shards),
		fmt.Sprint("--cpus-per-task=", j.Cores), "--requeue") + fmt.Sprintf(`cd %s
shard=%s/"$SLURM_ARRAY_TASK_ID"
if [ -e "$shard/run.json" ]; then
	exec %s resume "$shard" %s
fi
exec %s %s --shard "$SLURM_ARRAY_TASK_ID/%d" --out "$shard" %s
`, shell.Join(j.WorkDir), shell.Join(j.shardsDir()), program, strings.TrimSpace(flags+" "+shell.Join(j.Resume...)),
		program, shell.Join(j.Run...), j.Shards, flags)
}

// MergeScript returns the job that merges all shards, once the jobs with these IDs have succeeded.
func (j Job) MergeScript(after ...string) string {
	directives := []string{"--job-name=" + j.mergeName()}
	if len(after) > 0 {
		// Left alone, a job whose dependency has failed waits in the queue for ever.
		directives = append(directives, "--dependency=afterok:"+strings.Join(after, ":"), "--kill-on-invalid-dep=yes")
	}
	return j.header("merge.log", directives...) +
		fmt.Sprintf("exec %s merge %s/* --out %s\n", shell.Join(j.Program), shell.Join(j.shardsDir()), shell.Join(j.Dir))
}

// header starts a script that prints to a log, in whose name %a is the number of the task.
func (j Job) header(log string, directives ...string) string {
	start := "\nset -eu\n"
	if strings.ContainsAny(j.LogDir(), `%\`) {
		// Slurm reads these as patterns even in the folder's name, and then cannot open the log.
		dir, name := shell.Join(j.LogDir()), strings.ReplaceAll(log, "%a", "$SLURM_ARRAY_TASK_ID")
		log, start = "/dev/null", start+fmt.Sprintf("mkdir -p %s\nexec >>%[1]s/\"%s\" 2>&1\n", dir, name)
	}
	directives = append(directives, "--ntasks=1", "--output="+log, "--open-mode=append")
	if j.Partition != "" {
		directives = append(directives, "--partition="+j.Partition)
	}
	if j.Time != "" {
		directives = append(directives, "--time="+j.Time)
	}
	return "#!/bin/sh\n#SBATCH " + strings.Join(directives, "\n#SBATCH ") + start
}

// ranges writes 1, 2, 3, 7 as 1-3,7.
func ranges(numbers []int) string {
	var words []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		word := strconv.Itoa(numbers[first])
		if last > first {
			word += "-" + strconv.Itoa(numbers[last])
		}
		words, first = append(words, word), last+1
	}
	return strings.Join(words, ",")
}
