package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph"
)

func init() { register(newGraphCommand) }

var graphFormats = map[string]func(title string, blocks []*graph.Block, wires []graph.Wire) string{
	"dot": dotGraph, "mermaid": mermaidGraph,
}

func newGraphCommand() *cobra.Command {
	var flags flowFlags
	var format, curve string
	formats := slices.Sorted(maps.Keys(graphFormats))
	cmd := &cobra.Command{
		Use:   "graph FLOW",
		Short: "Print a flow's graph as DOT or Mermaid",
		Long:  "Print the blocks and wires of a flow's first point. Blocks that its settings leave out are not drawn.",
		Example: `  risflow graph rgnim | dot -Tsvg > rgnim.svg
  risflow graph rgnim --set theory=true --format mermaid`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			draw := graphFormats[strings.ToLower(format)]
			if draw == nil {
				return badInput(fmt.Errorf("--format: %w", graph.UnknownName("format", format, formats)))
			}
			file, err := flags.open(args[0])
			if err != nil {
				return err
			}
			g, err := file.Sample(curve)
			if err != nil {
				return err
			}
			wires, err := g.Wires()
			if err == nil {
				_, err = io.WriteString(cmd.OutOrStdout(), draw(file.Title, g.Blocks(), wires))
			}
			return err
		},
	}
	flags.addSet(cmd)
	cmd.Flags().StringVar(&format, "format", "dot", "dot or mermaid")
	cmd.Flags().StringVar(&curve, "curve", "", "draw the figure's curve of this `NAME`, not its first")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// wireLabel names a wire by its type, and by the port that it reaches if that says more.
func wireLabel(w graph.Wire) string {
	label := w.Type[strings.LastIndex(w.Type, ".")+1:]
	if w.ToPort != "in" && !strings.EqualFold(w.ToPort, label) {
		label += " (" + w.ToPort + ")"
	}
	return label
}

func dotGraph(title string, blocks []*graph.Block, wires []graph.Wire) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace
	var dot strings.Builder
	fmt.Fprintf(&dot, "digraph flow {\n  label=\"%s\";\n  labelloc=t;\n  rankdir=LR;\n  node [shape=box];\n  edge [fontsize=10];\n", escape(title))
	for _, b := range blocks {
		fmt.Fprintf(&dot, "  \"%s\" [label=\"%[1]s\\n%s\"];\n", escape(b.Name), escape(b.Type.Name))
	}
	for _, w := range wires {
		fmt.Fprintf(&dot, "  \"%s\" -> \"%s\" [label=\"%s\"];\n", escape(w.From), escape(w.To), escape(wireLabel(w)))
	}
	return dot.String() + "}\n"
}

func mermaidGraph(_ string, blocks []*graph.Block, wires []graph.Wire) string {
	// Blocks go by number, since a name such as "end" is a keyword.
	ids := map[string]int{}
	var mermaid strings.Builder
	mermaid.WriteString("flowchart LR\n")
	for i, b := range blocks {
		ids[b.Name] = i
		fmt.Fprintf(&mermaid, "  b%d[\"%s<br>%s\"]\n", i, mermaidText(b.Name), mermaidText(b.Type.Name))
	}
	for _, w := range wires {
		fmt.Fprintf(&mermaid, "  b%d -->|\"%s\"| b%d\n", ids[w.From], mermaidText(wireLabel(w)), ids[w.To])
	}
	return mermaid.String()
}

// mermaidText writes as an entity whatever Mermaid could take for markup.
func mermaidText(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ._-()", r) {
			escaped.WriteRune(r)
		} else {
			fmt.Fprintf(&escaped, "#%d;", r)
		}
	}
	return escaped.String()
}
