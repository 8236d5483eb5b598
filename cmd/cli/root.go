// Package cli is the risflow command. A program that imports its own blocks and calls [Main] has
// every command and flag of risflow, with those blocks beside the built-in ones.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/rs/zerolog"
	"github.com/rs/zerolog/log"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	_ "github.com/risflow/risflow/blocks" // registers the built-in blocks
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
)

// docs/blocks.md and docs/commands.md come from the blocks and commands themselves.
//go:generate go test -run TestReference -update

const (
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

var commands []func() *cobra.Command

// register adds a command. Each command's file calls it from init.
func register(newCommand func() *cobra.Command) { commands = append(commands, newCommand) }

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks an error as the user's to mend, which exits 2. It leaves nil as it is.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

// Main runs the command line and exits: with 0 if done, 1 if it failed while running, 2 on bad
// input and 130 if interrupted.
func Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(execute(ctx, newRootCommand()))
}

func execute(ctx context.Context, root *cobra.Command) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			root.PrintErrln("risflow: internal error:", cause)
			status = exitFailed
		}
	}()
	started := false
	onStart(root, func() { started = true })
	cmd, err := root.ExecuteContextC(ctx)
	_, bad := errors.AsType[inputError](err)
	_, badGraph := errors.AsType[*graph.Error](err)
	_, badFlow := errors.AsType[*flow.Error](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		root.PrintErrln("risflow: interrupted")
		return exitInterrupted
	}
	root.PrintErrln("risflow:", err)
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case bad, badGraph, badFlow:
		return exitBadInput
	case !started:
		root.PrintErrf("Usage: %s (see %s --help)\n", cmd.UseLine(), cmd.CommandPath())
		return exitBadInput
	}
	return exitFailed
}

// onStart has every command call started once cobra has accepted its arguments and flags.
func onStart(cmd *cobra.Command, started func()) {
	if !cmd.Runnable() && cmd.HasSubCommands() {
		// Left alone, cobra answers a mistyped subcommand with help and status 0.
		cmd.Args, cmd.RunE = noUnknownCommand, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	if check := cmd.Args; check != nil && !cmd.HasSubCommands() {
		cmd.Args = func(cmd *cobra.Command, args []string) error { return explainArgs(cmd, args, check) }
	}
	readNumbersAsInFlows(cmd)
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started()
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		onStart(sub, started)
	}
}

func newRootCommand() *cobra.Command {
	var verbose, quiet bool
	root := &cobra.Command{
		Use:   "risflow",
		Short: "Simulate and drive links that use a reconfigurable intelligent surface",
		Example: `  risflow list flows
  risflow describe rgnim
  risflow run rgnim --set groups=2,4,8`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			logger := newLogger(cmd.ErrOrStderr(), verbose, quiet)
			cmd.SetContext(logger.WithContext(cmd.Context()))
			log.Logger = logger // for blocks, which have no context while they work
			return badInput(vec.CheckLevel())
		},
	}
	root.PersistentFlags().BoolVarP(&verbose, "verbose", "v", false, "log details as well")
	root.PersistentFlags().BoolVarP(&quiet, "quiet", "q", false, "log only warnings and errors")
	root.SetFlagErrorFunc(explainFlagError)
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	root.SetHelpCommand(newHelpCommand())
	root.InitDefaultCompletionCmd()
	return root
}

func newLogger(w io.Writer, verbose, quiet bool) zerolog.Logger {
	file, isFile := w.(*os.File)
	console := zerolog.ConsoleWriter{
		Out:          w,
		NoColor:      !isFile || !term.IsTerminal(int(file.Fd())) || os.Getenv("NO_COLOR") != "",
		PartsExclude: []string{zerolog.TimestampFieldName},
		FormatLevel: func(level any) string {
			if level == zerolog.LevelInfoValue {
				return ""
			}
			return fmt.Sprint(level, ":")
		},
	}
	level := zerolog.InfoLevel
	switch {
	case verbose:
		level = zerolog.DebugLevel
	case quiet:
		level = zerolog.WarnLevel
	}
	return zerolog.New(console).Level(level)
}
