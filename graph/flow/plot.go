package flow

import (
	"cmp"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// Panel says how to draw one set of axes. What is empty is left to whoever draws it.
type Panel struct {
	Title  string  `json:"title,omitempty"`
	X      string  `json:"x,omitempty"` // the parameter on the first curve's horizontal axis
	XLabel string  `json:"xlabel,omitempty"`
	YLabel string  `json:"ylabel,omitempty"`
	XScale string  `json:"xscale,omitempty"` // "log" or "linear"
	YScale string  `json:"yscale,omitempty"`
	YMin   float64 `json:"ymin,omitempty"`
	Curves []Curve `json:"curves"`
}

// Curve names the points that come from one flow with one set of overrides. They make several lines
// if they sweep more than the horizontal axis.
type Curve struct {
	Name  string   `json:"name"`  // as its points carry it: no two in a figure are the same
	Label string   `json:"label"` // its name within the panel
	Show  []string `json:"show"`  // the measures to draw
}

// hints is one plot entry of a flow, a figure or a panel.
type hints struct {
	Panel
	show []string
	x    *param // what the file has on the horizontal axis: XLabel and XScale hold for that alone
}

// applyHints gives curves a plot entry. Their settings from the same file must be in place.
func applyHints(n *node, curves []*curve) error {
	var h hints
	words := map[string]*string{"xlabel": &h.XLabel, "ylabel": &h.YLabel, "xscale": &h.XScale, "yscale": &h.YScale}
	if err := n.readWords(words, "x", "show", "ymin"); err != nil {
		return err
	}
	for _, key := range []string{"xscale", "yscale"} {
		scales := []string{"linear", "log"}
		if *words[key] = strings.ToLower(*words[key]); *words[key] != "" && !slices.Contains(scales, *words[key]) {
			return n.get(key).blame(key, graph.UnknownName("scale", *words[key], scales))
		}
	}
	var err error
	h.show, err = n.get("show").words()
	if err := cmp.Or(err, n.get("ymin").readNumber(&h.YMin), preferX(n.get("x"), curves)); err != nil {
		return err
	}
	if h.YMin < unbounded.Min || h.YMin > unbounded.Max {
		return n.get("ymin").errorf("ymin: it must be finite")
	}
	for _, c := range curves {
		if h.x = c.x(); h.x == nil && len(c.xs) > 0 {
			h.x, _ = c.recipe.find(c.xs[0])
		}
		c.hints = append(c.hints, h)
	}
	return nil
}

// merged lays a curve's hints over each other, the innermost on top.
func (c *curve) merged() (all hints) {
	all.x, all.show = c.x(), []string{"ber"}
	for _, h := range c.hints {
		if h.show != nil && !slices.Equal(h.show, all.show) {
			all.show, all.YLabel, all.YScale, all.YMin = h.show, "", "", 0
		}
		all.YLabel, all.YScale, all.YMin = cmp.Or(h.YLabel, all.YLabel), cmp.Or(h.YScale, all.YScale), cmp.Or(h.YMin, all.YMin)
		if h.x != nil && all.x != nil && h.x.id == all.x.id {
			all.XLabel, all.XScale = cmp.Or(h.XLabel, all.XLabel), cmp.Or(h.XScale, all.XScale)
		}
	}
	if all.x != nil {
		all.X = all.x.Name
	}
	return all
}

// panel is the curves that share a set of axes.
type panel struct {
	title  string
	curves []*curve
}

// lead returns the curve whose hints the panel takes: the first that sweeps anything.
func (p *panel) lead() *curve {
	return p.curves[max(0, slices.IndexFunc(p.curves, func(c *curve) bool { return c.x() != nil }))]
}

func (p *panel) describe() Panel {
	described := p.lead().merged().Panel
	described.Title = p.title
	for _, c := range p.curves {
		one := c.Curve
		if one.Show == nil {
			one.Show = c.merged().show
		}
		described.Curves = append(described.Curves, one)
	}
	return described
}
