package main

import (
	"fmt"
	"slices"
	"strings"
)

const claimsHead = `<!-- Written by make reproduce. Edit cmd/internal/reproduce, not this page. -->
# The papers' claims, measured

**The comparison is with the papers' text, not their plotted curves**, which we did not have. Each paper leaves some settings
open, and [the schemes' pages](schemes/README.md) give the reading that we chose. A claim that fails here fails under that
reading: the authors' own simulation may differ from ours in just that point.

` + "`make reproduce` runs every figure into `results/reproduce/` with seed 1, and writes this page and [the gallery](gallery.md) from those runs." + `
The names in italics are the runs' folders. [Complexity](complexity.md) has the papers' operation counts beside measured times.

`

var verdicts = []string{"yes", "partly", "borderline", "no"}

func claimsPage(papers []*paper) string {
	var page strings.Builder
	page.WriteString(claimsHead)
	summary := [][]string{append([]string{"Paper"}, verdicts...)}
	for _, p := range papers {
		row := []string{fmt.Sprintf("[%s](#%s)", p.title, strings.ReplaceAll(strings.ToLower(p.title), " ", "-"))}
		for _, verdict := range verdicts {
			others := func(c *claim) bool { return c.verdict() != verdict }
			row = append(row, fmt.Sprint(len(slices.DeleteFunc(slices.Clone(p.claims), others))))
		}
		summary = append(summary, row)
	}
	fmt.Fprintf(&page, "%s\n## How a verdict is reached\n\n%s\n", markdownTable(summary), rules)
	for _, p := range papers {
		claims, remarks := [][]string{{"Claim", "Paper", "Ours", "Holds"}}, [][]string{{"Beyond the paper", "Ours", "Holds"}}
		for _, c := range p.claims {
			claims = append(claims, []string{c.statement(), c.paper, c.measurements(), "**" + c.verdict() + "**"})
		}
		for _, c := range p.remarks {
			remarks = append(remarks, []string{c.statement(), c.measurements(), "**" + c.verdict() + "**"})
		}
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n%s\n%s", p.title, p.source, markdownTable(claims), markdownTable(remarks))
	}
	return page.String()
}

func (c *claim) statement() string {
	lines := []string{c.text}
	if c.note != "" {
		lines = append(lines, "("+c.note+")")
	}
	if c.anyBER {
		lines = append(lines, "(The paper names no BER, so the best line counts.)")
	}
	var runs []string
	for _, check := range c.checks {
		runs = append(runs, check.runs...)
	}
	if slices.Sort(runs); runs != nil {
		lines = append(lines, "*"+strings.Join(slices.Compact(runs), ", ")+"*")
	}
	return strings.Join(lines, "<br>")
}

func (c *claim) measurements() string {
	var lines []string
	for _, check := range c.checks {
		lines = append(lines, strings.TrimSpace(string(check.outcome)+" "+check.text))
	}
	return strings.Join(lines, "<br>")
}

// markdownTable takes the first row as the header.
func markdownTable(rows [][]string) string {
	var table strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&table, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&table, "%s|\n", strings.Repeat("|---", len(row)))
		}
	}
	return table.String()
}
