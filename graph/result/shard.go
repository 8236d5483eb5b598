package result

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// MaxShards is the most parts that a run may be cut into.
const MaxShards = 10_000

// Shard is part K of N of a run's trials, with K from 1. The zero value is the whole run.
type Shard struct {
	K int `json:"k"`
	N int `json:"n"`
}

// ParseShard reads "k/n".
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(strings.TrimSpace(before))
	n, errN := strconv.Atoi(strings.TrimSpace(after))
	if errK != nil || errN != nil {
		return Shard{}, errors.New("a shard is written k/n, as in 2/4")
	}
	return Shard{k, n}, Shard{k, n}.check()
}

func (s Shard) check() error {
	if s.K < 1 || s.K > s.N || s.N > MaxShards {
		return fmt.Errorf("shard %v is out of range: k is from 1 to n, and n at most %d", s, MaxShards)
	}
	return nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.K, s.N) }

// span returns the range of trial numbers that the shard owns, out of a run's cap.
func (s Shard) span(total int64) (from, to int64) {
	const vector = 16
	n := int64(s.N)
	cut := func(k int64) int64 {
		at := total/n*k + total%n*k/n
		if k < n && total >= n*vector*vector {
			at -= at % vector
		}
		return at
	}
	return cut(int64(s.K - 1)), cut(int64(s.K))
}

// rule returns the shard's share of a stop rule: all shards together meet the whole of it.
func (s Shard) rule(whole sweep.Stop) sweep.Stop {
	from, to := s.span(whole.Cap())
	if whole.Trials > 0 {
		return sweep.Stop{Trials: to - from}
	}
	n := int64(s.N)
	return sweep.Stop{
		Errors: (whole.Errors + n - 1) / n, Precision: min(1, whole.Precision*math.Sqrt(float64(n))), MaxTrials: to - from,
	}
}

// AllShards returns every shard of the run that a new shard belongs to, none of them begun.
func (r *Run) AllShards() ([]*Run, error) {
	if err := r.hashInputs(); err != nil {
		return nil, err
	}
	shards := make([]*Run, r.Shard().N)
	for i := range shards {
		shard, own := *r, r.manifest.Parts[0]
		own.Shard.K = i + 1
		shard.manifest.Parts = []part{own}
		shard.manifest.First, _ = own.span()
		shard.States = shard.manifest.blankStates()
		shards[i] = &shard
	}
	return shards, nil
}

// Repeats returns an error unless two shards were begun alike: in flow, input files, seed, trials and stop rule.
func (r *Run) Repeats(other *Run) error {
	if difference := r.manifest.difference(&other.manifest); difference != "" {
		return fmt.Errorf("%s holds a different flow: %s", r.Dir, difference)
	}
	if r.manifest.Parts[0] != other.manifest.Parts[0] || r.manifest.Stop != other.manifest.Stop {
		return fmt.Errorf("%s holds a run with another seed, stop rule or number of shards", r.Dir)
	}
	return nil
}
