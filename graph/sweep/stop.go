package sweep

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/risflow/risflow/graph"
)

const (
	// DefaultErrors is the target of a stop rule that says nothing at all.
	DefaultErrors = 200
	// DefaultMaxTrials is the cap of a stop rule that names none.
	DefaultMaxTrials = 100_000_000
	// TrialLimit is the most trials that a point may be given.
	TrialLimit = 1_000_000_000_000_000

	firstRung      = 256
	rungsPerOctave = 8
)

// Stop says when a point has had enough trials. Fields that are zero do not apply. A point stops at the
// first target that it meets, or at the cap. With several BER sinks, each must meet one.
type Stop struct {
	Trials    int64   `json:"trials,omitempty"`     // exactly this many, in place of the rest
	Errors    int64   `json:"errors,omitempty"`     // until this many trials had errors
	Precision float64 `json:"precision,omitempty"`  // until the 95% interval's half-width is this share of the rate
	MaxTrials int64   `json:"max_trials,omitempty"` // but no more than this many
}

// Reason says why a point has no more trials than it has.
type Reason string

// The reasons.
const (
	ByTrials    Reason = "trials"
	ByErrors    Reason = "errors"
	ByPrecision Reason = "precision"
	ByMaxTrials Reason = "max_trials"
	ByEnd       Reason = "end" // a block ended the stream
	Unfinished  Reason = "unfinished"
)

// Check refuses a rule whose numbers are out of range.
func (s Stop) Check() error {
	if min(s.Trials, s.Errors, s.MaxTrials) < 0 || max(s.Trials, s.Errors, s.MaxTrials) > TrialLimit {
		return fmt.Errorf("a stop rule's trials and errors must be from 1 to %g", float64(TrialLimit))
	}
	if !(s.Precision >= 0 && s.Precision <= 1) {
		return fmt.Errorf("precision %g is out of range (above 0, at most 1)", s.Precision)
	}
	return nil
}

// With returns the rule with the changes that are not zero, and with its defaults filled in.
// A new target replaces both old ones; the cap stays unless it is changed too.
func (s Stop) With(changes Stop) Stop {
	switch {
	case changes.Trials > 0:
		return Stop{Trials: changes.Trials}
	case changes.hasTarget():
		s = Stop{Errors: changes.Errors, Precision: changes.Precision, MaxTrials: cmp.Or(s.MaxTrials, max(s.Trials, DefaultMaxTrials))}
	case s.Trials > 0 && changes.MaxTrials > 0:
		s = Stop{}
	case s.Trials > 0:
		return Stop{Trials: s.Trials}
	case s == Stop{}:
		s.Errors = DefaultErrors
	}
	s.MaxTrials = cmp.Or(changes.MaxTrials, s.MaxTrials, DefaultMaxTrials)
	return s
}

// Cap returns the most trials that the rule allows.
func (s Stop) Cap() int64 { return cmp.Or(s.Trials, s.MaxTrials, DefaultMaxTrials) }

func (s Stop) hasTarget() bool { return s.Errors > 0 || s.Precision > 0 }

// verdict says whether counts are enough.
func (s Stop) verdict(measures []graph.Measure, counts graph.Counts) Reason {
	if s.Trials > 0 && counts.Trials >= s.Trials {
		return ByTrials
	}
	met := Unfinished
	for i, m := range measures {
		if !isBER(m) || counts.Trials == 0 {
			continue
		}
		if met = s.target(m, counts.Moments[i], counts.Trials); met == Unfinished {
			break
		}
	}
	if met == Unfinished && counts.Trials >= s.Cap() {
		return ByMaxTrials
	}
	return met
}

func (s Stop) target(m graph.Measure, sums graph.Moments, trials int64) Reason {
	switch {
	case s.Errors > 0 && sums.Hits >= float64(s.Errors):
		return ByErrors
	case s.Precision > 0 && halfWidth(m, sums, trials) <= s.Precision:
		return ByPrecision
	}
	return Unfinished
}

// halfWidth is half of a rate's interval over its value: infinite with no events.
func halfWidth(m graph.Measure, sums graph.Moments, trials int64) float64 {
	e := rate(m.Chances, sums, trials)
	return (e.High - e.Low) / 2 / e.Value
}

// expected guesses how many trials a point will have when it stops.
func (s Stop) expected(measures []graph.Measure, counts graph.Counts) float64 {
	limit, most := float64(s.Cap()), 0.0
	for i, m := range measures {
		if !isBER(m) || counts.Trials == 0 {
			continue
		}
		trials, sums, needed := float64(counts.Trials), counts.Moments[i], limit
		if s.Errors > 0 && sums.Hits > 0 {
			needed = min(needed, trials*float64(s.Errors)/sums.Hits)
		}
		if s.Precision > 0 && sums.Hits > 0 {
			excess := halfWidth(m, sums, counts.Trials) / s.Precision
			needed = min(needed, trials*excess*excess)
		}
		most = max(most, needed, trials)
	}
	return cmp.Or(most, limit)
}

// nextRung returns the first number of trials above done at which targets are checked. The rungs
// are fixed, so that where a point stops depends on nothing but its own counts.
func nextRung(done int64) int64 {
	if done < firstRung {
		return firstRung
	}
	step := int64(1) << (bits.Len64(uint64(done)) - 1) / rungsPerOctave
	return done - done%step + step
}
