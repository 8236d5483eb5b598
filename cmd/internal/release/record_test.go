package release

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

var (
	update = flag.Bool("update", false, "add what is new to testdata/api")
	drop   = flag.Bool("drop", false, "with -update, also take out what is gone or changed")
)

// TestRecord fails if something that users may rely on is gone or changed.
func TestRecord(t *testing.T) {
	for name, describe := range map[string]func(*testing.T) []string{
		"go": goAPI, "commands": commandAPI, "blocks": blockAPI, "flows": flowAPI,
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(root, "testdata", "api", name+".txt")
			recorded := strings.FieldsFunc(readText(t, path), func(r rune) bool { return r == '\n' })
			current := slices.Compact(slices.Sorted(slices.Values(describe(t))))
			gone, added := without(recorded, current), without(current, recorded)
			switch {
			case len(gone) > 0 && (!*update || !*drop):
				t.Errorf("testdata/api/%s.txt promises what is now gone or changed:\n- %s\n\nNot yet recorded:\n+ %s\n\n"+
					"Put it back. If no user can be hurt, as by a wider range, run:\n"+
					"  go test ./cmd/internal/release -run TestRecord -update -drop\n"+
					"To record only additions, run: go generate ./cmd/internal/release",
					name, strings.Join(gone, "\n- "), strings.Join(added, "\n+ "))
			case *update:
				writeText(t, path, strings.Join(current, "\n")+"\n")
			case len(added) > 0:
				t.Logf("%d lines are new: record them with go generate ./cmd/internal/release", len(added))
			}
		})
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

var (
	subcommandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*) `)
	flagLine       = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default ([^)]*)\))?$`)
)

// commandAPI reads the commands and flags from the help, which shows all that is public.
func commandAPI(t *testing.T) (lines []string) {
	program := binary(t)
	for queue := []string{"risflow"}; len(queue) > 0; queue = queue[1:] {
		command := queue[0]
		lines = append(lines, command)
		help := fixture.Run(t, binDir, program, append(strings.Fields(command)[1:], "--help")...)
		for _, match := range subcommandLine.FindAllStringSubmatch(helpSection(help, "Available Commands:"), -1) {
			queue = append(queue, command+" "+match[1])
		}
		for _, match := range flagLine.FindAllStringSubmatch(helpSection(help, "Flags:"), -1) {
			short, long, value, initial := match[1], match[2], match[3], match[4]
			if long == "--help" {
				continue
			}
			if short != "" {
				lines = append(lines, fmt.Sprintf("%s %s is %s", command, short, long))
			}
			if value != "" {
				long += " VALUE"
			}
			if initial != "" {
				long += ", default " + initial
			}
			lines = append(lines, command+" "+long)
		}
	}
	return lines
}

func helpSection(help, heading string) string {
	_, rest, _ := strings.Cut(help, "\n"+heading+"\n")
	section, _, _ := strings.Cut(rest, "\n\n")
	return section
}

func blockAPI(*testing.T) (lines []string) {
	for _, block := range graph.Types() {
		lines = append(lines, block.Name)
		for _, port := range block.Ports {
			way := "output"
			if port.Input {
				way = "input"
			}
			if port.Optional {
				port.Wire += ", optional"
			}
			lines = append(lines, fmt.Sprintf("%s %s %s: %s", block.Name, way, port.Name, port.Wire))
		}
		lines = append(lines, paramAPI(block.Name, block.Params)...)
	}
	return lines
}

func flowAPI(t *testing.T) (lines []string) {
	for _, name := range flow.Names(flows.Files) {
		file, err := flow.Open(name, flow.Options{Shipped: flows.Files})
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, name)
		outline := file.Outline()
		if outline.Blocks == nil {
			continue // a figure has the parameters of its flows
		}
		lines = append(lines, paramAPI(name, outline.Params)...)
		for _, block := range outline.Blocks {
			lines = append(lines, name+" block "+block.Name) // --set and --probe name it
		}
	}
	return lines
}

// paramAPI gives each choice a line of its own, so that a further choice is an addition.
func paramAPI(owner string, params []graph.Param) (lines []string) {
	for _, p := range params {
		facts := []string{string(p.Kind), string(p.Role), p.Range()}
		if p.List {
			facts[0] = "list of " + facts[0]
		}
		if p.PowerOfTwo {
			facts = append(facts, "power of two")
		}
		if p.Default != nil {
			facts = append(facts, fmt.Sprintf("default %q", sweep.Param{Value: p.Default}.Text()))
		}
		head := owner + " param " + p.Name
		lines = append(lines, head+": "+strings.Join(without(facts, []string{""}), ", "))
		for _, choice := range p.Choices {
			lines = append(lines, head+" takes "+choice)
		}
	}
	return lines
}
