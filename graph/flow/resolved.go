package flow

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// resolved writes the file again as a figure that needs no other file and no flag.
func (f *File) resolved() *node {
	flows := &node{kind: mapping}
	keys := map[*recipe]string{}
	for _, r := range f.recipes() {
		key := r.name
		for flows.get(key) != nil {
			key += "_"
		}
		keys[r], flows.items = key, append(flows.items, pair(key, r.node))
	}
	var panels []*node
	for _, p := range f.panels {
		described := p.describe()
		var curves []*node
		for i, c := range p.curves {
			curves = append(curves, c.resolved(described.Curves[i], keys[c.recipe]))
		}
		plot := pairs(pair("xlabel", described.XLabel), pair("ylabel", described.YLabel),
			pair("xscale", described.XScale), pair("yscale", described.YScale), pair("ymin", described.YMin),
			pair("show", p.lead().merged().show))
		panels = append(panels, pairs(pair("title", p.title), pair("plot", plot), pair("curves", curves)))
	}
	stop := pair("stop", stopNode(f.Stop))
	root := pairs(pair("name", f.Name), pair("title", f.Title), pair("description", f.Description))
	root.items = append(root.items, stop, pair("panels", panels), pair("flows", flows))
	return root
}

func stopNode(s sweep.Stop) *node {
	return pairs(pair("trials", s.Trials), pair("errors", s.Errors), pair("precision", s.Precision), pair("max_trials", s.MaxTrials))
}

func (c *curve) resolved(described Curve, flow string) *node {
	set, swept := &node{kind: mapping}, &node{kind: mapping}
	for _, id := range slices.Sorted(maps.Keys(c.pinned)) {
		set.items = append(set.items, pair(c.pinned[id].param.Name, c.pinned[id].plain))
	}
	for _, a := range c.axes {
		swept.items = append(swept.items, a.node())
	}
	var x string
	if p := c.x(); p != nil {
		x = p.Name
	}
	return pairs(pair("name", described.Label), pair("flow", flow), pair("set", set), pair("sweep", swept), pair("x", x), pair("show", described.Show))
}

func (a axis) node() *node {
	var names []string
	for _, v := range a[0] {
		names = append(names, v.param.Name)
	}
	rows := make([]any, len(a))
	for i, row := range a {
		if rows[i] = plainRow(row); len(row) == 1 {
			rows[i] = row[0].plain
		}
	}
	return pair(strings.Join(names, ","), rows)
}

// nodeOf makes a node of a plain value, a slice or a map. It copies the top of a node.
func nodeOf(value any) *node {
	switch value := value.(type) {
	case *node:
		clone := *value
		return &clone
	case map[string]any:
		n := &node{kind: mapping}
		for _, key := range slices.Sorted(maps.Keys(value)) {
			n.items = append(n.items, pair(key, value[key]))
		}
		return n
	}
	if items := reflect.ValueOf(value); items.Kind() == reflect.Slice {
		n := &node{kind: list}
		for i := range items.Len() {
			n.items = append(n.items, nodeOf(items.Index(i).Interface()))
		}
		return n
	}
	return &node{kind: scalar, text: textOf(value)}
}

func pair(key string, value any) *node {
	n := nodeOf(value)
	n.key = key
	return n
}

var unsetAtZero = []string{"ymin", "trials", "errors", "precision", "max_trials"}

// pairs makes a mapping of those entries that say something.
func pairs(entries ...*node) *node {
	return &node{kind: mapping, items: slices.DeleteFunc(entries, func(n *node) bool {
		return n.items == nil && (n.text == "" || n.text == "0" && slices.Contains(unsetAtZero, n.key))
	})}
}

var plainScalar = regexp.MustCompile(`^-?[\w$/]([\w$/.+-]| -> | \w)*$`)

func quote(text string) string {
	if plainScalar.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

// inline writes a node on one line.
func (n *node) inline() string {
	items := make([]string, len(n.items))
	for i, item := range n.items {
		if items[i] = item.inline(); n.is(mapping) {
			items[i] = quote(item.key) + ": " + items[i]
		}
	}
	switch n.kind {
	case scalar:
		return quote(n.text)
	case list:
		return "[" + strings.Join(items, ", ") + "]"
	case mapping:
		return "{" + strings.Join(items, ", ") + "}"
	}
	return "null"
}

// yaml writes a node in lines. Only what is short, or a list of numbers, stays on one.
func (n *node) yaml() string {
	const width = 100
	var text strings.Builder
	for _, item := range n.items {
		head, body := "- ", item.inline()
		if n.is(mapping) {
			head = quote(item.key) + ": "
		}
		numbers := item.is(list) && len(body) < 20*len(item.items)
		if len(body) > width && item.items != nil && !numbers {
			body = strings.ReplaceAll(strings.TrimSuffix(item.yaml(), "\n"), "\n", "\n  ")
			if n.is(mapping) {
				head = quote(item.key) + ":\n  "
			}
		}
		fmt.Fprintln(&text, head+body)
	}
	return text.String()
}
