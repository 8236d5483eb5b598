package cli

import (
	"github.com/rs/zerolog/log"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
)

// flowFlags are the flags of every command whose first argument is a flow.
type flowFlags struct {
	set       []string
	allowExec bool
}

func (f *flowFlags) add(cmd *cobra.Command) {
	f.addSet(cmd)
	cmd.Flags().BoolVar(&f.allowExec, "allow-exec", false, "let the flow start the programs that it names")
}

// addSet is for a command that runs nothing, and so needs no consent.
func (f *flowFlags) addSet(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil,
		"set a flow parameter or BLOCK.PARAM as `NAME=VALUE`; a list (1,2,4) or a range (0:2:30) sweeps it; repeatable")
	cmd.ValidArgsFunction = completeFlow
	_ = cmd.RegisterFlagCompletionFunc("set", completeSet) // it fails only for a flag that does not exist
}

func (f *flowFlags) options() flow.Options {
	return flow.Options{Shipped: flows.Files, Set: f.set, AllowExec: f.allowExec}
}

// open reads a flow as far as is needed to describe it.
func (f *flowFlags) open(name string) (*flow.File, error) {
	file, err := flow.Open(name, f.options())
	return file, badInput(err)
}

// load makes the points of a shipped flow or a file. It compiles none: see [flow.Flow.Explain].
func (f *flowFlags) load(name string, extras ...flow.Extra) (*flow.Flow, error) {
	options := f.options()
	options.Extras = extras
	loaded, err := flow.Load(name, options)
	if err != nil {
		return nil, badInput(err)
	}
	for _, note := range loaded.Notes {
		log.Info().Msg(note)
	}
	return loaded, nil
}
