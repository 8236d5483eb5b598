package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/risflow/risflow/graph"
)

func noUnknownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	return graph.UnknownName("command", args[0], commandNames(cmd))
}

func commandNames(cmd *cobra.Command) (names []string) {
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return names
}

// newHelpCommand replaces cobra's, which answers an unknown topic with status 0.
func newHelpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Show a command's help",
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, err := cmd.Root().Find(args)
			if err == nil && topic.HasSubCommands() {
				err = noUnknownCommand(topic, rest)
			}
			if err != nil {
				return badInput(err)
			}
			topic.InitDefaultHelpFlag()
			return topic.Help()
		},
		ValidArgsFunction: func(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
			return commandNames(cmd.Root()), cobra.ShellCompDirectiveNoFileComp
		},
	}
}

// pastedDashes are what word processors make of two hyphens.
const pastedDashes = "\u2013\u2014\u2212"

// explainArgs says which argument is missing or spare, where cobra only counts them.
func explainArgs(cmd *cobra.Command, args []string, check cobra.PositionalArgs) error {
	err := check(cmd, args)
	if err == nil {
		return nil
	}
	for n := len(args) - 1; n >= 0; n-- {
		switch {
		case check(cmd, args[:n]) != nil:
		case strings.IndexAny(args[n], pastedDashes) == 0:
			return fmt.Errorf("unexpected argument %q starts with a pasted dash: type --%s", args[n], strings.TrimLeft(args[n], pastedDashes+"-"))
		case strings.Contains(args[n], "=") && cmd.Flag("set") != nil:
			return fmt.Errorf("unexpected argument %q: did you mean --set %[1]s?", args[n])
		default:
			return fmt.Errorf("unexpected argument %q", args[n])
		}
	}
	if words := strings.Fields(cmd.Use); len(args)+1 < len(words) && strings.Contains(err.Error(), "arg(s)") {
		return fmt.Errorf("%s is missing", strings.TrimRight(words[len(args)+1], "."))
	}
	return err
}

// explainFlagError offers the nearest flag for one that is unknown.
func explainFlagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	if args := cmd.Flags().Args(); cmd.HasSubCommands() && len(args) > 0 {
		return noUnknownCommand(cmd, args) // the flag is probably right for the command that was meant
	}
	if unknown.GetSpecifiedShortnames() != "" {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			names = append(names, "--"+f.Name)
		}
	})
	err = graph.UnknownName("flag", "--"+unknown.GetSpecifiedName(), names)
	if cmd.Flag("set") != nil {
		return fmt.Errorf("%w\nA flow's parameters are set with --set NAME=VALUE", err)
	}
	return err
}
