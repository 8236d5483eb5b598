package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
)

func init() { register(newListCommand) }

func newListCommand() *cobra.Command {
	topics := []string{"flows", "figures", "examples", "blocks"}
	return &cobra.Command{
		Use:       "list [flows|figures|examples|blocks]",
		Short:     "List the shipped flows and the block types",
		Long:      "List the shipped flows, with the papers' figures and the examples among them, and the block types.",
		Example:   "  risflow list figures",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: topics,
		RunE: func(cmd *cobra.Command, args []string) error {
			var p page
			switch topic := strings.ToLower(strings.Join(args, "")); topic {
			case "":
				p.section("Flows", flowRows(""))
				p.section("Blocks", blockRows())
			case "flows":
				p.section("Flows", flowRows(""))
			case "figures", "examples":
				p.section("Flows", flowRows(topic+"/"))
			case "blocks":
				p.section("Blocks", blockRows())
			default:
				return badInput(graph.UnknownName("list", args[0], topics))
			}
			return p.writeTo(cmd.OutOrStdout())
		},
	}
}

func flowRows(prefix string) (rows [][]string) {
	for _, name := range flow.Names(flows.Files) {
		if !strings.HasPrefix(name, prefix) {
			continue
		}
		if file, err := new(flowFlags).open(name); err != nil {
			rows = append(rows, []string{name, err.Error()})
		} else {
			rows = append(rows, []string{name, file.Title})
		}
	}
	return rows
}

func blockRows() (rows [][]string) {
	for _, t := range graph.Types() {
		rows = append(rows, []string{t.Name, t.Summary})
	}
	return rows
}

// page is text for a terminal: paragraphs, and sections of aligned columns.
type page struct{ parts []string }

func (p *page) paragraph(text string) {
	if text = strings.TrimSpace(text); text != "" {
		p.parts = append(p.parts, text)
	}
}

func (p *page) section(heading string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', tabwriter.DiscardEmptyColumns)
	for _, row := range rows {
		fmt.Fprintln(columns, "  "+strings.Join(row, "\v"))
	}
	columns.Flush()
	text := heading + ":"
	for line := range strings.Lines(aligned.String()) {
		text += "\n" + strings.TrimRight(line, " \n")
	}
	p.paragraph(text)
}

func (p *page) writeTo(w io.Writer) error {
	return table.Wrapped(w, strings.Join(p.parts, "\n\n"))
}
