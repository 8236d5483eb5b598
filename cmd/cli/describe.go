package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

func init() { register(newDescribeCommand) }

func newDescribeCommand() *cobra.Command {
	var flags flowFlags
	cmd := &cobra.Command{
		Use:   "describe FLOW|BLOCK",
		Short: "Show the parameters of a flow, or the parameters and ports of a block type",
		Example: `  risflow describe rgnim
  risflow describe noise.awgn`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			name := args[0]
			if t, err := graph.Lookup(name); err == nil {
				return describeBlock(t).writeTo(cmd.OutOrStdout())
			}
			file, err := flags.open(name)
			if err != nil {
				return cmp.Or(unknownFlowOrBlock(name), err)
			}
			return describeFlow(file).writeTo(cmd.OutOrStdout())
		},
	}
	flags.addSet(cmd)
	cmd.ValidArgsFunction = completeFlowOrBlock
	return cmd
}

// unknownFlowOrBlock returns nil for a name that is, or is clearly meant to be, a flow.
func unknownFlowOrBlock(name string) error {
	names := flow.Names(flows.Files)
	files, _ := filepath.Glob(name + ".y*ml")
	_, statErr := os.Stat(name)
	isYAML := slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(name)))
	if statErr == nil || files != nil || isYAML || slices.Contains(names, name) {
		return nil
	}
	for _, t := range graph.Types() {
		names = append(names, t.Name)
	}
	return badInput(graph.UnknownName("flow or block", name, names))
}

func describeBlock(t *graph.Type) *page {
	p := new(page)
	p.paragraph(t.Name + ": " + t.Summary)
	p.section("Inputs", portRows(t, true))
	p.section("Outputs", portRows(t, false))
	p.section("Parameters", paramRows(t.Params, nil))
	return p
}

func portRows(t *graph.Type, inputs bool) (rows [][]string) {
	for _, port := range t.Ports {
		if port.Optional {
			port.Wire += ", optional"
		}
		if port.Input == inputs {
			rows = append(rows, []string{port.Name, port.Wire, port.Help})
		}
	}
	return rows
}

// paramRows gives a heading, then the name, default, values and help of each parameter.
func paramRows(params []graph.Param, swept []string) (rows [][]string) {
	if len(params) > 0 {
		rows = [][]string{{"name", "default", "values", "meaning"}}
	}
	for _, p := range params {
		initial := sweep.Param{Value: p.Default}.Text()
		switch {
		case slices.Contains(swept, p.Name):
			initial = "swept"
		case p.Default == nil:
			initial = "required"
		case initial == "", initial == "[]":
			initial = "none"
		}
		rows = append(rows, []string{p.Name, initial, valuesOf(p), strings.Join(strings.Fields(p.Help), " ")})
	}
	return rows
}

// valuesOf puts into words what a parameter takes.
func valuesOf(p graph.Param) string {
	text := string(p.Kind)
	switch {
	case p.Choices != nil:
		text = strings.Join(p.Choices, ", ")
	case p.Kind == graph.Boolean:
		text = "true, false"
	case p.Role == graph.Program:
		text = "program"
	case p.Role != "":
		text = string(p.Role) + " path"
	case p.PowerOfTwo:
		text = "power of two"
	}
	if p.Range() != "" && p.Choices == nil {
		text += ", " + p.Range()
	}
	if p.List {
		return "list: " + text
	}
	return text
}

func describeFlow(file *flow.File) *page {
	outline, p := file.Outline(), new(page)
	p.paragraph(file.Name + ": " + file.Title)
	p.paragraph(file.Description)

	var swept []string
	var curves [][]string
	for _, c := range outline.Curves {
		curves = append(curves, []string{c.Name, c.Flow, strings.Join(slices.Concat(c.Set, c.Sweep), " ")})
		for _, axis := range c.Sweep {
			names, _, _ := strings.Cut(axis, "=")
			swept = append(swept, strings.Split(names, ",")...)
		}
	}
	if isFigure := outline.Blocks == nil; isFigure {
		p.section("Curves", curves)
		p.section("Parameters of its flows", paramRows(outline.Params, swept))
	} else {
		p.section("Parameters", paramRows(outline.Params, swept))
		p.section("Set", column(outline.Curves[0].Set))
		p.section("Sweep", column(outline.Curves[0].Sweep))
	}
	p.section("Stop", stopRows(file.Stop))

	var blocks [][]string
	for _, b := range outline.Blocks {
		blocks = append(blocks, []string{b.Name, b.Type, strings.Join(append(b.Settings, b.Condition), " ")})
	}
	p.section("Blocks", blocks)
	p.section("Connections", column(outline.Chains))
	p.paragraph("Change a parameter with --set NAME=VALUE, or a block's own with --set BLOCK.PARAM=VALUE.")
	return p
}

func column(lines []string) (rows [][]string) {
	for _, line := range lines {
		rows = append(rows, []string{line})
	}
	return rows
}

func stopRows(stop sweep.Stop) (rows [][]string) {
	add := func(name string, value float64) {
		if value != 0 {
			rows = append(rows, []string{name, fmt.Sprint(value)})
		}
	}
	add("trials", float64(stop.Trials))
	add("errors", float64(stop.Errors))
	add("precision", stop.Precision)
	add("max_trials", float64(stop.MaxTrials))
	return rows
}
