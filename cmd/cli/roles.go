package cli

import (
	"maps"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// valuesWithRole lists, each once, what the points' parameters of a role name, such as their output files.
func valuesWithRole(points []sweep.Point, role graph.Role) []string {
	named := map[string]bool{}
	for _, point := range points {
		for _, block := range point.Graph.Blocks() {
			for _, p := range block.Type.Params {
				if p.Role != role {
					continue
				}
				items, isList := block.Params[p.Name].([]any)
				if !isList {
					items = []any{block.Params[p.Name]}
				}
				for _, item := range items {
					if text, _ := item.(string); text != "" {
						named[text] = true
					}
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(named))
}
