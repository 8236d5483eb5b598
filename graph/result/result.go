// Package result stores runs in folders, so that they can be resumed, merged and shown again.
package result

import (
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

// Result is a run as tables, plots and reports show it.
type Result struct {
	Title   string
	Command []string // the words that repeat the run, from "risflow" on
	Seeds   []uint64 // several after a merge
	Builds  []Build  // several if the result is mixed
	Diagram Diagram  // of the first point's graph
	Panels  []flow.Panel
	Rows    []sweep.Row
	Notes   []string // what qualifies the numbers, to be shown beside them

	Unfinished bool   // some points have not met their stop rule, or some shards are missing
	Shard      string // such as "2/4" for a lone shard, and empty for a whole run

	// Pictures and Profile come from the running blocks, and are not stored.
	Pictures []graph.Picture
	Profile  []sweep.TimeShare
}

// Mixed reports that the counts come from several builds or kernel levels.
func (r *Result) Mixed() bool { return len(r.Builds) > 1 }

// Build identifies the program that made counts.
type Build struct {
	Version      string   `json:"version"`
	Commit       string   `json:"commit"`
	Arch         string   `json:"arch"`
	Kernels      string   `json:"kernels"`
	CustomBlocks []string `json:"custom_blocks,omitempty"`
}

// Diagram is enough of a graph to draw it, even where its block types are not registered.
type Diagram struct {
	Blocks []DiagramBlock
	Wires  []graph.Wire
}

// DiagramBlock is one box of a diagram.
type DiagramBlock struct{ Name, Type string }
