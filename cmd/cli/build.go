package cli

import (
	"runtime"
	"strings"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

// thisBuild describes the running program, for the results that it stores.
func thisBuild() result.Build {
	build := result.Build{Version: buildVersion(), Commit: buildCommit(), Arch: runtime.GOARCH, Kernels: vec.Level()}
	for _, t := range graph.Types() {
		if !strings.HasPrefix(t.Package, "github.com/risflow/risflow/blocks/") {
			build.CustomBlocks = append(build.CustomBlocks, t.Name)
		}
	}
	return build
}
