package sweep

import (
	"cmp"
	"slices"
	"time"
)

// TimeShare is one block's part of the time that all blocks took.
type TimeShare struct {
	Block string
	Share float64 // from 0 to 1
}

// Profile lists the blocks by their share of the time so far, largest first.
func (s *Sweep) Profile() []TimeShare {
	s.mu.Lock()
	defer s.mu.Unlock()
	var total time.Duration
	for _, busy := range s.busy {
		total += busy
	}
	if total == 0 {
		return nil
	}
	var shares []TimeShare
	for block, busy := range s.busy {
		shares = append(shares, TimeShare{block, float64(busy) / float64(total)})
	}
	slices.SortFunc(shares, func(a, b TimeShare) int { return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Block, b.Block)) })
	return shares
}

// Progress estimates the share of the work that is done, from 0 to 1. Under a target it may fall as well as rise.
func (s *Sweep) Progress() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	var done, left, trials, begun, waiting float64
	for _, t := range s.tasks {
		var had, wanted float64
		for i, state := range t.states {
			had = max(had, float64(state.Trials))
			if state.Stop == Unfinished {
				wanted = max(wanted, s.stop.expected(t.measures[i], state.Counts))
			}
		}
		cost := float64(t.plan.TrialBytes())
		if had == 0 && wanted > 0 {
			waiting += cost
			continue
		}
		done, left = done+cost*had, left+cost*max(0, wanted-had)
		trials, begun = trials+max(had, wanted), begun+1
	}
	if begun == 0 {
		return 0
	}
	// Points that have not begun are taken to need as many trials as the others.
	if left += waiting * trials / begun; left == 0 {
		return 1
	}
	return done / (done + left)
}
