package cli

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/risflow/risflow/graph"
)

var update = flag.Bool("update", false, "rewrite the generated pages of docs/")

const generatedMark = "<!-- From here on, this page is written by: go generate ./cmd/cli -->\n"

// TestReference checks that the generated part of each reference page is current.
func TestReference(t *testing.T) {
	for path, generated := range map[string]string{"../../docs/blocks.md": blockReference(), "../../docs/commands.md": commandReference()} {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		head, rest, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), generatedMark)
		if *update {
			if err := os.WriteFile(path, []byte(head+generatedMark+generated), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if rest != generated {
			t.Errorf("%s is out of date: run go generate ./cmd/cli", path)
		}
	}
}

func blockReference() string {
	custom := thisBuild().CustomBlocks
	var index [][]string
	var body string
	for _, t := range graph.Types() {
		if slices.Contains(custom, t.Name) {
			continue
		}
		index = append(index, []string{fmt.Sprintf("[%s](#%s)", t.Name, strings.ReplaceAll(t.Name, ".", "")), t.Summary})
		body += fmt.Sprintf("\n## %s\n\n%s\n", t.Name, markdownText(t.Summary))
		var ports [][]string
		for _, row := range portRows(t, true) {
			ports = append(ports, slices.Insert(row, 1, "in"))
		}
		for _, row := range portRows(t, false) {
			ports = append(ports, slices.Insert(row, 1, "out"))
		}
		body += markdownTable([]string{"Port", "Way", "Wire", "Carries"}, ports)
		if rows := paramRows(t.Params, nil); rows != nil {
			body += markdownTable([]string{"Parameter", "Default", "Values", "Meaning"}, rows[1:])
		}
	}
	return markdownTable([]string{"Block type", "What it does"}, index) + body
}

func commandReference() string {
	root := newRootCommand()
	var index [][]string
	var body string
	var visit func(parent *cobra.Command)
	visit = func(parent *cobra.Command) {
		for _, cmd := range parent.Commands() {
			if !cmd.IsAvailableCommand() || cmd.Name() == "completion" {
				continue
			}
			name := strings.TrimPrefix(cmd.CommandPath(), "risflow ")
			index = append(index, []string{fmt.Sprintf("[%s](#%s)", name, strings.ReplaceAll(name, " ", "-")), cmd.Short})
			about := cmd.Long
			if about == "" {
				about = cmd.Short + "."
			}
			body += fmt.Sprintf("\n## %s\n\n`%s`\n\n%s\n", name, cmd.UseLine(), markdownText(strings.TrimSpace(about)))
			if cmd.Example != "" {
				body += "\n```text\n" + strings.ReplaceAll(strings.TrimSpace(cmd.Example), "\n  ", "\n") + "\n```\n"
			}
			body += flagTable(cmd.NonInheritedFlags())
			visit(cmd)
		}
	}
	visit(root)
	return markdownTable([]string{"Command", "What it does"}, index) + "\nEvery command takes:\n" + flagTable(root.PersistentFlags()) + body
}

func flagTable(flags *pflag.FlagSet) string {
	var rows [][]string
	flags.VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		value, usage := pflag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		rows = append(rows, []string{name, usage})
	})
	return markdownTable([]string{"Flag", "Meaning"}, rows)
}

var markdownText = strings.NewReplacer("<", `\<`, "*", `\*`).Replace

// markdownTable sets the first column as code, unless it holds links.
func markdownTable(header []string, rows [][]string) string {
	if rows == nil {
		return ""
	}
	table := "\n| " + strings.Join(header, " | ") + " |\n" + strings.Repeat("|---", len(header)) + "|\n"
	for _, row := range rows {
		for i, cell := range row {
			if i == 0 && !strings.HasPrefix(cell, "[") {
				cell = "`" + cell + "`"
			} else {
				cell = markdownText(cell)
			}
			table += "| " + strings.ReplaceAll(cell, "|", `\|`) + " "
		}
		table += "|\n"
	}
	return table
}
