package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/graph"
)

// completeFlow offers the shipped flows. Where none fits, the shell offers files.
func completeFlow(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return offer(flowRows(typed), typed), cobra.ShellCompDirectiveDefault
}

func completeFlowOrBlock(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	offers, directive := completeFlow(cmd, args, typed)
	return append(offers, offer(blockRows(), typed)...), directive
}

// completeSet offers the names that the flow takes, and after the = their values.
func completeSet(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	file, err := new(flowFlags).open(args[0])
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	params := file.Settable()
	var rows [][]string
	name, _, hasValue := strings.Cut(typed, "=")
	if !hasValue {
		for _, p := range params {
			rows = append(rows, []string{p.Name + "=", p.Help})
		}
		return offer(rows, typed), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	if i := slices.IndexFunc(params, func(p graph.Param) bool { return p.Name == name }); i >= 0 {
		choices := params[i].Choices
		switch {
		case params[i].Role != "":
			return nil, cobra.ShellCompDirectiveDefault
		case params[i].Kind == graph.Boolean:
			choices = []string{"true", "false"}
		}
		for _, choice := range choices {
			rows = append(rows, []string{name + "=" + choice, ""})
		}
	}
	return offer(rows, typed), cobra.ShellCompDirectiveNoFileComp
}

// offer keeps the rows of a name and its description that go on from what is typed.
func offer(rows [][]string, typed string) (offers []string) {
	for _, row := range rows {
		if strings.HasPrefix(row[0], typed) {
			offers = append(offers, cobra.CompletionWithDesc(row[0], row[1]))
		}
	}
	return offers
}
