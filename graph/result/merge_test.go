package result

import (
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/risflow/risflow/graph/sweep"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func shards(t tester, stop sweep.Stop, seed uint64, n int) (runs []*Run) {
	for k := 1; k <= n; k++ {
		r := request(stop)
		r.Seed, r.Shard = seed, Shard{k, n}
		runs = append(runs, finish(t, r))
	}
	return runs
}

func TestShardsMergeInAnyOrderAndGroupingToTheWholeRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 7).Draw(t, "shards")
		stop := sweep.Stop{Trials: rapid.Int64Range(int64(n), 5000).Draw(t, "trials")}
		runs := rapid.Permutation(shards(t, stop, 1, n)).Draw(t, "order")
		group := rapid.IntRange(1, n).Draw(t, "merged first")
		some, err := Merge(runs[:group], true)
		check(t, err)
		if some.Result().Unfinished != (group < n) {
			t.Fatalf("%d of %d shards: %+v", group, n, some.Result())
		}
		all, err := Merge(append(runs[group:], some), false)
		check(t, err)
		sameRows(t, all, finish(t, request(stop)))
	})
}

func TestMergeRefusals(t *testing.T) {
	stop := sweep.Stop{Trials: 4000}
	quarters, halves, whole := shards(t, stop, 1, 4), shards(t, stop, 1, 2), finish(t, request(stop))
	merged, err := Merge([]*Run{quarters[3], halves[0], quarters[2]}, false)
	check(t, err)
	sameRows(t, merged, whole)
	other := request(stop, 0.2, 0.02)
	other.Seed = 2
	unbegun, _, err := New(request(stop), 1)
	check(t, err)
	for want, runs := range map[string][]*Run{
		"run-2/4 (shard 2/4 of seed 1) and run-2/4 (shard 2/4 of seed 1) overlap": {quarters[1], quarters[1]},
		"(shard 2/4 of seed 1) overlap":                                           {halves[0], halves[1], quarters[1]},
		"whole run of seed 1) and run-2/2":                                        {whole, shards(t, sweep.Stop{Trials: 9000}, 1, 2)[1]},
		"would count twice":                                                       {merged, quarters[2]},
		"missing shard 1/4 of seed 1, shard 3/4 of seed 1":                        {quarters[1], quarters[3]},
		"missing shard 1/2 of seed 2":                                             {whole, shards(t, stop, 2, 2)[1]},
		"of 4000 and 9000 trials":                                                 {halves[0], shards(t, sweep.Stop{Trials: 9000}, 1, 2)[1]},
		"coin.p is 0.01 in one and 0.02 in the other":                             {whole, finish(t, other)},
		"unfinished": {unbegun},
	} {
		_, err := Merge(runs, false)
		refused(t, err, want)
	}
	partial, err := Merge(quarters[1:], true)
	check(t, err)
	_, err = partial.Continue(1)
	refused(t, err, "partial merge")
	refused(t, quarters[0].Deepen(sweep.Stop{MaxTrials: 1e6}), "merge the shards")
}

func TestMergedRunsDeepen(t *testing.T) {
	merged, err := Merge(shards(t, sweep.Stop{Trials: 1001}, 1, 3), false)
	check(t, err)
	deeper := sweep.Stop{Errors: 400, MaxTrials: 1e5}
	sameRows(t, resume(t, store(t, merged), deeper, build), finish(t, request(deeper)))

	// Shards under a stop rule leave gaps, so the merged run must go on beyond all of them.
	runs := slices.Concat(shards(t, sweep.Stop{Errors: 100, MaxTrials: 1e6}, 1, 3), shards(t, sweep.Stop{Trials: 500}, 2, 1))
	merged, err = Merge(runs, false)
	check(t, err)
	before := merged.States[1]
	if before.Moments[0].Hits < 100 || before.Stop != sweep.ByErrors || !slices.Equal(merged.Result().Seeds, []uint64{1, 2}) {
		t.Fatalf("merged to %+v", merged.Result())
	}
	after := resume(t, store(t, merged), sweep.Stop{Errors: 300}, build).States[1]
	if after.Moments[0].Hits < 300 || after.Next-(after.Trials-before.Trials) < runs[2].States[1].Next {
		t.Errorf("deepened from %+v to %+v", before, after)
	}
}

func TestCompareKeepsRunsApart(t *testing.T) {
	runs := shards(t, sweep.Stop{Trials: 100}, 1, 2)
	runs[0].Dir, runs[1].Dir = "a/x", "b/y"
	r := Compare(runs)
	if len(r.Rows) != 4 || r.Rows[0].Curve != "coin (x)" || r.Rows[3].Curve != "coin (y)" || r.Rows[3].Point != 3 || r.Mixed() {
		t.Errorf("got %+v", r)
	}
}
