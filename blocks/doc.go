// Package blocks registers every built-in block: import it for that effect.
package blocks

import (
	_ "github.com/risflow/risflow/blocks/array"
	_ "github.com/risflow/risflow/blocks/burst"
	_ "github.com/risflow/risflow/blocks/channel"
	_ "github.com/risflow/risflow/blocks/codebook"
	_ "github.com/risflow/risflow/blocks/combiner"
	_ "github.com/risflow/risflow/blocks/csi"
	_ "github.com/risflow/risflow/blocks/detector"
	_ "github.com/risflow/risflow/blocks/exec"
	_ "github.com/risflow/risflow/blocks/fading"
	_ "github.com/risflow/risflow/blocks/impair"
	_ "github.com/risflow/risflow/blocks/mapper"
	_ "github.com/risflow/risflow/blocks/noise"
	_ "github.com/risflow/risflow/blocks/precoder"
	_ "github.com/risflow/risflow/blocks/probe"
	_ "github.com/risflow/risflow/blocks/pulse"
	_ "github.com/risflow/risflow/blocks/radio"
	_ "github.com/risflow/risflow/blocks/ris"
	_ "github.com/risflow/risflow/blocks/sink"
	_ "github.com/risflow/risflow/blocks/source"
	_ "github.com/risflow/risflow/blocks/sync"
	_ "github.com/risflow/risflow/blocks/testbed"
	_ "github.com/risflow/risflow/blocks/theory"
	_ "github.com/risflow/risflow/blocks/whitener"
)
