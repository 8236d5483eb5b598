package result

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// Merge pools the shards of a run, and runs of other seeds, in a way that does not depend on their order.
// It refuses different flows, and trials that would count twice. Unless partial, it also refuses missing
// shards and unfinished runs.
func Merge(runs []*Run, partial bool) (*Run, error) {
	if len(runs) == 0 {
		return nil, errors.New("there is nothing to merge")
	}
	runs = slices.SortedStableFunc(slices.Values(runs), func(a, b *Run) int { return a.manifest.Parts[0].compare(b.manifest.Parts[0]) })
	first := runs[0]
	merged := &Run{manifest: first.manifest, stop: first.stop, States: make([]sweep.State, len(first.States))}
	m := &merged.manifest
	for _, r := range runs[1:] {
		if difference := first.manifest.difference(&r.manifest); difference != "" {
			return nil, fmt.Errorf("%s and %s are different flows: %s", first.Dir, r.Dir, difference)
		}
	}
	var err error
	if m.Parts, err = disjointParts(runs); err != nil {
		return nil, err
	}
	var unfinished []string
	for i, r := range runs {
		if err := r.checkRecordings(runs[:i]); err != nil {
			return nil, err
		}
		if !r.Finished() {
			unfinished = append(unfinished, r.Dir)
		}
		merged.add(r)
	}
	merged.chooseFirstTrial()
	m.Builds, m.Stop, m.Merged = merged.builds, merged.stop, storeStates(merged.States, nil)
	switch missing := merged.missing(); {
	case partial:
	case len(missing) > 0:
		return nil, fmt.Errorf("%s; --partial merges what there is", describeMissing(missing))
	case len(unfinished) > 0:
		return nil, fmt.Errorf("unfinished: %s; resume that first, or merge what there is with --partial", strings.Join(unfinished, ", "))
	}
	return merged, nil
}

func (p part) span() (from, to int64) { return p.Shard.span(p.Total) }

func (p part) compare(other part) int {
	from, _ := p.span()
	otherFrom, _ := other.span()
	return cmp.Or(cmp.Compare(p.Seed, other.Seed), cmp.Compare(from, otherFrom))
}

func (p part) String() string {
	if p.Shard.N == 1 {
		return fmt.Sprintf("the whole run of seed %d", p.Seed)
	}
	return fmt.Sprintf("shard %v of seed %d", p.Shard, p.Seed)
}

// disjointParts lists the runs' parts in order. The parts of one seed must divide one range of trials.
func disjointParts(runs []*Run) (parts []part, err error) {
	type claim struct {
		part
		dir string
	}
	var claims []claim
	for _, r := range runs {
		for _, p := range r.manifest.Parts {
			claims = append(claims, claim{p, r.Dir})
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return a.compare(b.part) })
	for i, c := range claims {
		if parts = append(parts, c.part); i == 0 || claims[i-1].Seed != c.Seed {
			continue
		}
		before := claims[i-1]
		_, taken := before.span()
		both := fmt.Sprintf("%s (%v) and %s (%v)", before.dir, before.part, c.dir, c.part)
		switch from, _ := c.span(); {
		case from < taken, before.Shard.N == 1:
			return nil, fmt.Errorf("%s overlap: trials would count twice", both)
		case before.Total != c.Total:
			return nil, fmt.Errorf("%s are shards of different runs, of %d and %d trials", both, before.Total, c.Total)
		}
	}
	return parts, nil
}

// checkRecordings refuses a stream that ended with the very counts of another run: a seed does not change a recording.
func (r *Run) checkRecordings(others []*Run) error {
	for i, state := range r.States {
		if state.Stop != sweep.ByEnd || state.Trials == 0 {
			continue
		}
		for _, other := range others {
			if theirs := other.States[i]; theirs.Trials == state.Trials && slices.Equal(theirs.Moments, state.Moments) {
				return fmt.Errorf("%s and %s read a stream to its end with equal counts, so they overlap: trials would count twice", other.Dir, r.Dir)
			}
		}
	}
	return nil
}

func (r *Run) add(other *Run) {
	for _, build := range other.builds {
		if other.begun() {
			r.builds = withBuild(r.builds, build)
		}
	}
	for i, theirs := range other.States {
		state := &r.States[i]
		state.Merge(theirs.Counts)
		state.Seconds += theirs.Seconds
		if other.manifest.Parts[0].Seed == r.manifest.Parts[0].Seed {
			state.Next = max(state.Next, theirs.Next)
		}
		if slices.Index(reasons, theirs.Stop) > slices.Index(reasons, state.Stop) {
			state.Stop = theirs.Stop
		}
	}
}

// reasons lists why a point stops. Where the parts of a merge differ, the later one holds.
var reasons = []sweep.Reason{sweep.ByTrials, sweep.ByErrors, sweep.ByPrecision, sweep.ByMaxTrials, sweep.ByEnd, sweep.Unfinished}

// chooseFirstTrial says where a merged run goes on. Shards that leave no gap are the run that was cut
// up. Any other merge goes on beyond every trial that its first seed has used.
func (r *Run) chooseFirstTrial() {
	m := &r.manifest
	gap := func(s sweep.State) bool { return s.Next != s.Trials }
	if m.First = 0; m.Parts[0].Seed == m.Parts[len(m.Parts)-1].Seed && !slices.ContainsFunc(r.States, gap) {
		return
	}
	for _, state := range r.States {
		m.First = max(m.First, state.Next)
	}
	for i := range r.States {
		r.States[i].Next = m.First
	}
}

// missing lists the shards that a merge lacks.
func (r *Run) missing() (missing []part) {
	if r.manifest.Merged == nil {
		return nil
	}
	for parts := r.manifest.Parts; len(parts) > 0; {
		finest, count := parts[0], 0
		for ; count < len(parts) && parts[count].Seed == finest.Seed; count++ {
			finest.Shard.N = max(finest.Shard.N, parts[count].Shard.N)
		}
		missing, parts = append(missing, gaps(parts[:count], finest)...), parts[count:]
	}
	return missing
}

// gaps lists the shards, of as many as the model's, that the ordered parts of one seed do not cover.
func gaps(parts []part, model part) (gaps []part) {
	var covered int64
	for model.Shard.K = 1; model.Shard.K <= model.Shard.N; model.Shard.K++ {
		from, to := model.span()
		for covered = max(covered, from); len(parts) > 0; parts = parts[1:] {
			start, end := parts[0].span()
			if start > covered {
				break
			}
			covered = max(covered, end)
		}
		if covered < to {
			gaps = append(gaps, model)
		}
	}
	return gaps
}

func describeMissing(missing []part) string {
	const listed = 20
	var names []string
	for _, p := range missing[:min(len(missing), listed)] {
		names = append(names, p.String())
	}
	if len(missing) > listed {
		names = append(names, fmt.Sprintf("%d more", len(missing)-listed))
	}
	return "missing " + strings.Join(names, ", ")
}
