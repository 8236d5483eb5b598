package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

func init() { register(newInitCommand) }

func newInitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init FLOW [FILE]",
		Short: "Write a copy of a shipped flow to edit",
		Long: `Write a copy of a shipped flow or figure, comments and all, to NAME.yaml in the working folder.
FILE gives another path, a folder, or - for standard output. No file is ever overwritten.`,
		Example:           "  risflow init rgnim mine.yaml",
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeFlow,
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := new(flowFlags).open(args[0])
			if err != nil {
				return err
			}
			path := file.Name + ".yaml"
			if len(args) == 2 {
				switch info, err := os.Stat(args[1]); {
				case args[1] == "-":
					_, err := io.WriteString(cmd.OutOrStdout(), file.Text)
					return err
				case err == nil && info.IsDir():
					path = filepath.Join(args[1], path)
				default:
					path = args[1]
				}
			}
			if err := writeNewFile(path, file.Text); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it, then give its path to risflow run.\n", path)
			return err
		},
	}
}

func writeNewFile(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return badInput(fmt.Errorf("%s already exists and is left as it is: give another name after the flow's", path))
	}
	if err != nil {
		return badInput(err)
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
