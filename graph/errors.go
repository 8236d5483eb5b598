package graph

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Error is a fault in a graph's description, found before anything runs.
type Error struct {
	Graph int    // which of the graphs given to Compile
	Block string // the block at fault, if any
	Param string // its parameter at fault, if any
	Chain string // the connection at fault, as it was given to Connect, if any
	Err   error
}

func (e *Error) Error() string {
	switch {
	case e.Block != "" && e.Param != "":
		return fmt.Sprintf("%s.%s: %v", e.Block, e.Param, e.Err)
	case e.Param != "":
		return fmt.Sprintf("%s: %v", e.Param, e.Err)
	case e.Block != "":
		return fmt.Sprintf("block %s: %v", e.Block, e.Err)
	case e.Chain != "":
		return fmt.Sprintf("connection %q: %v", e.Chain, e.Err)
	}
	return e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// BadParam is the error with which Setup refuses a value. The parameter is the block's own or,
// for a size that arrives on a wire, that of the nearest block upstream that has one of this name.
func BadParam(name, format string, args ...any) error {
	return &Error{Param: name, Err: fmt.Errorf(format, args...)}
}

func asError(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		fault := *known // the error may be cached and seen by other goroutines
		return &fault
	}
	return &Error{Err: err}
}

// UnknownName is the error for a name that is not among the valid ones. It offers the nearest.
func UnknownName(kind, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q: there are none", kind, name)
	}
	// A name may lack its family or folder: "awgn" means noise.awgn, and "cim-3" figures/cim-3.
	distance := func(full string) int {
		return min(editDistance(name, full), 1+editDistance(name, full[strings.LastIndexAny(full, "./")+1:]))
	}
	nearest := slices.MinFunc(valid, func(a, b string) int { return distance(a) - distance(b) })
	offer := fmt.Sprintf("did you mean %q?", nearest)
	if distance(nearest) > edit*max(2, len(name)/2) {
		offer = fmt.Sprintf("nothing is like it; the nearest is %q", nearest)
	}
	const listable = 8
	if len(valid) > 1 && len(valid) <= listable {
		offer += " (valid: " + strings.Join(valid, ", ") + ")"
	}
	return fmt.Errorf("unknown %s %q: %s", kind, name, offer)
}

// edit is the cost of one wrong letter.
const edit = 4

// editDistance is Levenshtein's, with letters missing from the end of typed at a quarter of the
// cost, so that "power" is nearer to "power_dbm" than to "rho".
func editDistance(typed, name string) int {
	const longest = 100
	a, b := strings.ToLower(typed[:min(len(typed), longest)]), strings.ToLower(name)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j * edit
	}
	for i := range len(a) {
		diagonal, insert := row[0], edit
		row[0] += edit
		if i == len(a)-1 {
			insert = 1
		}
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal += edit
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j+1]+edit, row[j]+insert)
		}
	}
	return row[len(b)]
}
