package sweep

// Stop says when a point has had enough trials. Fields that are zero do not apply.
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
