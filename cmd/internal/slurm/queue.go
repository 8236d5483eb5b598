package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Queue is what Slurm still holds of a job.
type Queue struct {
	Tasks   map[int]string // the IDs of the tasks that wait or run, by shard
	Merging bool           // a merge is running

	waitingMerges []string
	ending        bool // some task has been ended, and may still hold its folder
}

// Queued asks Slurm what is left of the job, once the tasks that are being ended have gone.
func (j Job) Queued(ctx context.Context) (Queue, error) {
	const patience = 2 * time.Minute
	for began := time.Now(); ; {
		listing, err := call(ctx, "", "", "squeue", "--noheader", "--array", "--all", "--format=%j %i %T", "--name="+j.name()+","+j.mergeName())
		queue := j.parseQueue(listing)
		if err != nil || !queue.ending {
			return queue, err
		}
		if time.Since(began) > patience {
			return queue, fmt.Errorf("tasks of %s are still being ended by Slurm: submit again once squeue no longer lists them", j.name())
		}
		select {
		case <-ctx.Done():
			return queue, ctx.Err()
		case <-time.After(time.Second):
		}
	}
}

var jobID = regexp.MustCompile(`^\d+(?:_(\d+))?$`)

func (j Job) parseQueue(listing string) Queue {
	queue := Queue{Tasks: map[int]string{}}
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line)
		if len(fields) != 3 || !jobID.MatchString(fields[1]) {
			continue
		}
		name, id, state := fields[0], fields[1], fields[2]
		switch shard, err := strconv.Atoi(jobID.FindStringSubmatch(id)[1]); {
		case state == "COMPLETING":
			queue.ending = true
		case name == j.mergeName() && state == "PENDING":
			queue.waitingMerges = append(queue.waitingMerges, id)
		case name == j.mergeName():
			queue.Merging = true
		case name == j.name() && err == nil:
			queue.Tasks[shard] = id
		}
	}
	return queue
}

// Submit queues the shards, and a merge after them and after the tasks in the queue. That merge takes
// the place of one that was waiting. It returns the IDs of the array, if there is one, and of the merge.
func (j Job) Submit(ctx context.Context, queue Queue, shards []int) (array, merge string, err error) {
	if err := os.MkdirAll(j.LogDir(), 0o777); err != nil {
		return "", "", err
	}
	var after []string
	for _, id := range queue.Tasks {
		after = append(after, id)
	}
	slices.Sort(after)
	if len(shards) > 0 {
		if array, err = j.sbatch(ctx, j.TaskScript(shards)); err != nil {
			return "", "", err
		}
		after = append(after, array)
	}
	if len(queue.waitingMerges) > 0 {
		if _, err := call(ctx, "", "", "scancel", append([]string{"--quiet"}, queue.waitingMerges...)...); err != nil {
			return array, "", err
		}
	}
	merge, err = j.sbatch(ctx, j.MergeScript(after...))
	return array, merge, err
}

// sbatch runs in the folder of the logs, so that no path has to pass through a directive.
func (j Job) sbatch(ctx context.Context, script string) (string, error) {
	reply, err := call(ctx, j.LogDir(), script, "sbatch", append([]string{"--parsable"}, j.Options...)...)
	if err != nil {
		return "", err
	}
	// The reply is ID or ID;CLUSTER, perhaps after a site's own messages.
	reply = strings.TrimSpace(reply)
	id, _, _ := strings.Cut(reply[strings.LastIndexByte(reply, '\n')+1:], ";")
	if !jobID.MatchString(id) {
		return "", fmt.Errorf("sbatch gave no job ID, but %q", reply)
	}
	return id, nil
}

func call(ctx context.Context, dir, input, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, strings.NewReader(input), &complaint
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(setting string) bool { return interferes(setting, input) })
	reply, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(reply), nil
}

// overriddenBy names the directive that each variable of the environment would take the place of.
var overriddenBy = map[string]string{
	"SBATCH_PARTITION": "--partition", "SBATCH_TIMELIMIT": "--time", "SBATCH_JOB_NAME": "--job-name", "SBATCH_ARRAY_INX": "--array",
	"SBATCH_OUTPUT": "--output", "SBATCH_OPEN_MODE": "--open-mode", "SBATCH_NO_REQUEUE": "--requeue",
}

// interferes reports a setting of the user's that would hide jobs, ask questions or undo a directive of the script.
func interferes(setting, script string) bool {
	name, _, _ := strings.Cut(setting, "=")
	if directive, ok := overriddenBy[name]; ok {
		return strings.Contains(script, "\n#SBATCH "+directive)
	}
	return strings.HasPrefix(name, "SQUEUE_") || strings.HasPrefix(name, "SCANCEL_")
}
