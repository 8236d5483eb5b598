package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// figure reads a file of curves.
type figure struct {
	root    *node
	source  source
	options Options
	recipes map[string]*recipe // by the name that the curves use
	names   map[string]bool    // of the curves so far
}

func isFigure(root *node) bool {
	return root.get("blocks") == nil && cmp.Or(root.get("curves"), root.get("panels"), root.get("flow")) != nil
}

func (f *File) readFigure(root *node, from source) error {
	words := map[string]*string{"name": &f.Name, "title": &f.Title, "description": &f.Description}
	if err := root.readWords(words, "flow", "flows", "set", "sweep", "stop", "plot", "curves", "panels"); err != nil {
		return err
	}
	if _, err := root.get("flows").entries(); err != nil {
		return err
	}
	fig := &figure{root, from, f.options, map[string]*recipe{}, map[string]bool{}}
	panelNodes := root.get("panels").each()
	if panelNodes == nil {
		panelNodes = []*node{{origin: root.origin, kind: mapping}}
	}
	curveNodes := make([][]*node, len(panelNodes))
	for i, n := range panelNodes {
		p := new(panel)
		if err := n.readWords(map[string]*string{"title": &p.title}, "flow", "set", "sweep", "plot", "curves"); err != nil {
			return err
		}
		if len(panelNodes) > 1 && p.title == "" {
			p.title = fmt.Sprintf("(%c)", 'a'+i%26)
		}
		if curveNodes[i] = cmp.Or(n.get("curves"), root.get("curves")).each(); curveNodes[i] == nil {
			curveNodes[i] = []*node{{origin: n.origin, kind: mapping}}
		}
		for _, entry := range curveNodes[i] {
			c, err := fig.readCurve(entry, n, p.title)
			if err != nil {
				return err
			}
			p.curves = append(p.curves, c)
		}
		f.panels = append(f.panels, p)
	}

	// Settings go from the outside in, so that the inner ones win. Hints follow, as they depend on the sweep.
	levels := []level{{root, f.curves()}}
	for i, p := range f.panels {
		levels = append(levels, level{panelNodes[i], p.curves})
		for j, n := range curveNodes[i] {
			levels = append(levels, level{n, p.curves[j : j+1]})
		}
	}
	for _, l := range levels {
		if err := applySettings(l.node, l.curves); err != nil {
			return err
		}
	}
	for _, l := range levels {
		if err := cmp.Or(applyHints(l.get("plot"), l.curves), preferX(l.get("x"), l.curves)); err != nil {
			return err
		}
	}
	// A curve's own x is part of what the figure's labels were written for.
	for _, c := range f.curves() {
		for i := 1; i < len(c.hints); i++ {
			c.hints[i].x = cmp.Or(c.x(), c.hints[i].x)
		}
	}
	return f.readStop(cmp.Or(root.get("stop"), f.curves()[0].recipe.get("stop")))
}

// level is a figure, a panel or a curve, with the curves that it governs.
type level struct {
	*node
	curves []*curve
}

func (fig *figure) readCurve(n, inPanel *node, panelTitle string) (*curve, error) {
	var label string
	if err := n.readWords(map[string]*string{"name": &label}, "flow", "set", "sweep", "show", "x"); err != nil {
		return nil, err
	}
	if len(fig.names) == maxCurves {
		return nil, n.errorf("curves: a figure has at most %d", maxCurves)
	}
	named := cmp.Or(n.get("flow"), inPanel.get("flow"), fig.root.get("flow"))
	if !named.is(scalar) {
		return nil, cmp.Or(named, n).errorf("a curve needs a flow: a shipped name or a path, as in flow: rgnim")
	}
	r, err := fig.recipe(named)
	if err != nil {
		return nil, err
	}
	c, err := newCurve(r)
	if err != nil {
		return nil, err
	}
	if c.Show, err = n.get("show").words(); err != nil {
		return nil, err
	}
	c.Label = cmp.Or(label, defaultLabel(n, r.name))
	if c.Name = c.Label; panelTitle != "" {
		c.Name = panelTitle + ": " + c.Label
	}
	if fig.names[c.Name] {
		return nil, n.errorf("two curves are named %q", c.Name)
	}
	fig.names[c.Name] = true
	return c, nil
}

// defaultLabel names a curve by what sets it apart.
func defaultLabel(n *node, flow string) string {
	var words []string
	set, _ := n.get("set").entries()
	if n.get("flow") != nil || set == nil {
		words = []string{flow}
	}
	for _, entry := range set {
		words = append(words, entry.key+"="+entry.inline())
	}
	return strings.Join(words, " ")
}

// recipe reads the flow that a curve names: one under flows, a shipped one, or a file.
func (fig *figure) recipe(named *node) (*recipe, error) {
	if r := fig.recipes[named.text]; r != nil {
		return r, nil
	}
	name, root := named.text, fig.root.get("flows").get(named.text)
	if root == nil {
		from, err := locate(named.text, fig.source, fig.options.Shipped)
		if err != nil {
			return nil, named.errorf("flow: %w", err)
		}
		if root, err = parseYAML(from.file, from.dir, from.text); err != nil {
			return nil, err
		}
		name = from.name
	}
	if isFigure(root) {
		return nil, named.errorf("flow: %s is a figure, and a curve needs a flow", named.text)
	}
	r, err := readFlow(name, root, fig.options)
	fig.recipes[named.text] = r
	return r, err
}

func (f *File) curves() (all []*curve) {
	for _, p := range f.panels {
		all = append(all, p.curves...)
	}
	return all
}

func (f *File) recipes() (all []*recipe) {
	for _, c := range f.curves() {
		if !slices.Contains(all, c.recipe) {
			all = append(all, c.recipe)
		}
	}
	return all
}
