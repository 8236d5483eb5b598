package flows_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	_ "github.com/risflow/risflow/blocks"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
)

var options = flow.Options{Shipped: flows.Files, AllowExec: true}

func loadText(t *testing.T, text string) *flow.Flow {
	t.Helper()
	path := filepath.Join(t.TempDir(), "flow.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	loaded, err := flow.Load(path, options)
	if err == nil {
		err = loaded.Check()
	}
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// TestShipped checks each flow's wires and, unless it needs the user's file, its sizes and its resolved form.
func TestShipped(t *testing.T) {
	for _, name := range flow.Names(flows.Files) {
		t.Run(name, func(t *testing.T) {
			file, err := flow.Open(name, options)
			if err == nil {
				_, err = file.Sample("")
			}
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range file.Outline().Params {
				if p.Role == graph.InputFile && !p.List {
					return
				}
			}
			loaded, err := flow.Load(name, options)
			if err != nil {
				t.Fatal(err)
			}
			again := loadText(t, loaded.Resolved)
			if len(again.Points) != len(loaded.Points) || !reflect.DeepEqual(again.Panels, loaded.Panels) {
				t.Fatalf("the resolved form differs:\n%s", loaded.Resolved)
			}
			for i, p := range loaded.Points {
				if q := again.Points[i]; q.Curve != p.Curve || !reflect.DeepEqual(q.Params, p.Params) {
					t.Fatalf("point %d is %v, and %v once resolved", i, p, q)
				}
			}
		})
	}
}

func TestFlowsInTheManual(t *testing.T) {
	page, err := os.ReadFile("../docs/flows.md")
	if err != nil {
		t.Fatal(err)
	}
	whole := regexp.MustCompile("(?s)```yaml\n(title:.*?)```").FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r", ""), -1)
	if len(whole) == 0 {
		t.Fatal("the page shows no whole flow")
	}
	for _, match := range whole {
		loadText(t, match[1])
	}
}
