package slurm

import (
	"reflect"
	"strings"
	"testing"
)

func TestArrayListsOnlyTheGivenShards(t *testing.T) {
	if script := (Job{Shards: 12, Cores: 1}).TaskScript([]int{1, 2, 3, 7, 9, 10}); !strings.Contains(script, "\n#SBATCH --array=1-3,7,9-10\n") {
		t.Error(script)
	}
}

func TestCheckKeepsTextOutOfDirectives(t *testing.T) {
	for _, time := range []string{"", "30", "1:30", "2:00:00", "1-12", "1-00:00:00", "UNLIMITED"} {
		if err := (Job{Time: time, Partition: "gpu-a,short_2"}).Check(); err != nil {
			t.Error(err)
		}
	}
	for _, job := range []Job{{Time: "2h"}, {Time: "1\nid"}, {Partition: "a\nid"}, {Partition: "a --hold"}, {Options: []string{"script.sh"}}} {
		if job.Check() == nil {
			t.Errorf("%+v was taken", job)
		}
	}
}

var listing = strings.ReplaceAll(`CLUSTER: test
NAME 41_3 PENDING
NAME 41_1 RUNNING
NAME 41_2 COMPLETING
NAME-merge 42 PENDING
`, "NAME", Job{}.name())

func TestParseQueue(t *testing.T) {
	want := Queue{Tasks: map[int]string{1: "41_1", 3: "41_3"}, waitingMerges: []string{"42"}, ending: true}
	if got := (Job{}).parseQueue(listing); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestTheEnvironmentGivesWayToDirectives(t *testing.T) {
	script := Job{Partition: "short"}.TaskScript([]int{1})
	for setting, want := range map[string]bool{
		"SBATCH_PARTITION=long": true, "SBATCH_JOB_NAME=mine": true, "SQUEUE_STATES=R": true,
		"SBATCH_TIMELIMIT=10": false, "SBATCH_ACCOUNT=lab": false, "PATH=/bin": false,
	} {
		if interferes(setting, script) != want {
			t.Errorf("%s: interferes is not %v", setting, want)
		}
	}
}

func FuzzParseQueue(f *testing.F) {
	f.Add(listing)
	f.Fuzz(func(t *testing.T, listing string) {
		for _, id := range (Job{}).parseQueue(listing).Tasks {
			if strings.Trim(id, "0123456789_") != "" {
				t.Errorf("%q would enter a directive", id)
			}
		}
	})
}
