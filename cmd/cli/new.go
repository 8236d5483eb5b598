package cli

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/shell"
	"github.com/risflow/risflow/graph"
)

//go:embed templates
var templates embed.FS

var (
	blockKinds = []string{"detector", "codebook", "channel", "impairment"}
	// newName is what can name a Go module, a folder and a block type at once.
	newName    = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$`)
	moduleLine = regexp.MustCompile(`(?m)^module github\.com/risflow/risflow\s*$`)
)

func init() { register(newNewCommand) }

func newNewCommand() *cobra.Command {
	var kind, source string
	block := &cobra.Command{
		Use:   "block NAME",
		Short: "Start a Go module with a block of your own",
		Long: `Creates the folder NAME with a working block of type user.NAME, its test, a flow that uses it, and a
main that has every command and flag of risflow. The module builds against your clone of risflow, and
needs nothing that building the clone has not fetched already. No file is ever overwritten.`,
		Example: `  risflow new block greedy --kind detector --source ~/risflow
  cd greedy && go test ./... && go run . run greedy.yaml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := filepath.Clean(args[0])
			files, err := blockModule(filepath.Base(dir), strings.ToLower(kind), source)
			if err == nil {
				err = writeModule(dir, files)
			}
			if err != nil {
				return badInput(err)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s, with the block in block.go. Try it:\n  %s\n  go test ./...\n  go run . run %s.yaml\n",
				dir, shell.Join("cd", dir), filepath.Base(dir))
			return err
		},
	}
	block.Flags().StringVar(&kind, "kind", blockKinds[0], "start from this `KIND` of block: "+strings.Join(blockKinds, ", "))
	block.Flags().StringVar(&source, "source", "", "the `CHECKOUT` of risflow to build against (default: the one that you are in)")
	_ = block.RegisterFlagCompletionFunc("kind", cobra.FixedCompletions(blockKinds, cobra.ShellCompDirectiveNoFileComp))
	_ = block.MarkFlagDirname("source") // both fail only for an unknown flag
	cmd := &cobra.Command{Use: "new", Short: "Start something of your own"}
	cmd.AddCommand(block)
	return cmd
}

// blockModule returns the files of a new module, by name.
func blockModule(name, kind, source string) (map[string]string, error) {
	if !newName.MatchString(name) {
		return nil, fmt.Errorf("%q cannot name a module: use letters from a to z, digits, - and _", name)
	}
	if !slices.Contains(blockKinds, kind) {
		return nil, fmt.Errorf("--kind: %w", graph.UnknownName("kind", kind, blockKinds))
	}
	checkout, requirements, err := findCheckout(source)
	if err != nil {
		return nil, err
	}
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if err != nil {
		return nil, err
	}
	// With the checkout's own requirements and sums, the go command has nothing to look up.
	files := map[string]string{
		"go.sum": string(sums),
		"go.mod": moduleLine.ReplaceAllString(requirements, "module example.com/"+name+"\n") +
			fmt.Sprintf("\nrequire github.com/risflow/risflow v0.0.0\n\nreplace github.com/risflow/risflow => %q\n", filepath.ToSlash(checkout)),
	}
	all := template.Must(template.ParseFS(templates, "templates/*"))
	for file, from := range map[string]string{
		"block.go": kind + ".go", "block_test.go": kind + "_test.go",
		"main.go": "main.go", "flow_test.go": "flow_test.go", name + ".yaml": "flow.yaml",
	} {
		var text bytes.Buffer
		if err := all.ExecuteTemplate(&text, from+".tmpl", struct{ Name, Kind string }{name, kind}); err != nil {
			return nil, err
		}
		files[file] = text.String()
	}
	return files, nil
}

// findCheckout returns the clone of risflow that holds a folder, with the text of its go.mod.
func findCheckout(source string) (dir, goMod string, err error) {
	if rest, ok := strings.CutPrefix(source, "~/"); ok { // no shell expands --source=~/risflow
		home, _ := os.UserHomeDir()
		source = filepath.Join(home, rest)
	}
	if dir, err = filepath.Abs(source); err != nil {
		return "", "", err
	}
	for {
		text, err := os.ReadFile(filepath.Join(dir, "go.mod"))
		switch {
		case err == nil && moduleLine.Match(text):
			return dir, string(text), nil
		case source != "":
			return "", "", fmt.Errorf("--source: %s is not a clone of risflow: it has no go.mod of github.com/risflow/risflow", dir)
		case dir == filepath.Dir(dir):
			return "", "", errors.New("--source is needed: the folder that you cloned risflow into")
		}
		dir = filepath.Dir(dir)
	}
}

// writeModule takes a folder that is new or empty.
func writeModule(dir string, files map[string]string) error {
	if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s already exists and is left as it is: give another name", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for name, text := range files {
		if err := writeNewFile(filepath.Join(dir, name), text); err != nil {
			return err
		}
	}
	return nil
}
