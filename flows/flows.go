// Package flows holds the shipped flows, the papers' figures and the examples.
package flows

import "embed"

// Files has each flow as NAME.yaml, figures/NAME.yaml or examples/NAME.yaml.
//
//go:embed *.yaml */*.yaml
var Files embed.FS
