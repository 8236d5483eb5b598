package flow

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

func (f *File) checkCount() error {
	total, items := 0, 0
	for _, c := range f.curves() {
		count := c.points()
		var names []string
		for _, a := range c.axes {
			names = append(names, fmt.Sprintf("%d of %s", len(a), a[0][0].param.Name))
		}
		if total += count; total > maxPoints {
			at := f.origin
			if len(c.axes) > 0 {
				at = c.axes[len(c.axes)-1][0][0].origin
			}
			return at.errorf("%w: %s", errTooManyPoints, strings.Join(names, " times "))
		}
		lists := c.lists()
		for _, l := range lists {
			items += count * l.items
		}
		if items > maxListItems {
			longest := slices.MaxFunc(lists, func(a, b listSize) int { return a.items - b.items })
			return longest.blame(longest.name, fmt.Errorf("the lists of all points together have more than the limit of %d items", maxListItems))
		}
	}
	return nil
}

// listSize is the most items that a setting gives to one point.
type listSize struct {
	origin
	name  string
	items int
}

func (c *curve) lists() (sizes []listSize) {
	add := func(at origin, name string, plain any) {
		if items, ok := plain.([]any); ok {
			sizes = append(sizes, listSize{at, name, len(items)})
		}
	}
	length := func(v value) int {
		items, _ := v.plain.([]any)
		return len(items)
	}
	for _, v := range c.pinned {
		add(v.origin, v.param.Name, v.plain)
	}
	for _, a := range c.axes {
		longest := slices.MaxFunc(slices.Concat(a...), func(a, b value) int { return length(a) - length(b) })
		for range a[0] {
			add(longest.origin, longest.param.Name, longest.plain)
		}
	}
	for _, s := range c.recipe.slots {
		for _, a := range s.alternatives {
			for _, one := range a.settings {
				add(one.origin, s.key+"."+one.key, one.plain)
			}
		}
	}
	return sizes
}

// checkSample compiles a few points of a long sweep before the rest are made, which takes seconds.
// Sizes that do not fit are mostly at an end of an axis, or at every point with some value of a short one.
func (f *File) checkSample() error {
	const long, sample = 1000, 256
	curves, total := f.curves(), 0
	for _, c := range curves {
		total += c.points()
	}
	if total <= long {
		return nil
	}
	var places []place
	var graphs []*graph.Graph
	for _, c := range curves {
		last := max(1, sample/len(curves)-1)
		for i := range last + 1 {
			at := place{curve: c, values: maps.Clone(c.pinned)}
			for _, a := range c.axes {
				for _, v := range a[i*(len(a)-1)/last] {
					at.values[v.param.id] = v
				}
			}
			g, err := at.build()
			if err != nil {
				return err
			}
			places, graphs = append(places, at), append(graphs, g)
		}
	}
	_, err := graph.Compile(graphs...)
	if fault, ok := errors.AsType[*graph.Error](err); ok {
		return f.explain(fault, places[fault.Graph], graphs[fault.Graph])
	}
	return err
}

// points counts up to one more than the limit.
func (c *curve) points() int {
	count := 1
	for _, a := range c.axes {
		count = min(count*len(a), maxPoints+1)
	}
	return count
}
