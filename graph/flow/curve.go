package flow

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// value is what a parameter is set to, and where.
type value struct {
	origin
	param   *param
	plain   any
	initial bool // it is the flow's default
}

// values holds one value for each parameter that has one, by its id.
type values map[string]value

func (v values) need(p *param) (any, error) {
	given, ok := v[p.id]
	if !ok {
		return nil, p.errorf("%s has no value: give one with --set %[1]s=VALUE", p.Name)
	}
	return given.plain, nil
}

func textOf(plain any) string { return sweep.Param{Value: plain}.Text() }

// axis is one dimension of a sweep. Each row has a value for each of the parameters that it ties.
type axis [][]value

func (a axis) index(id string) int {
	return slices.IndexFunc(a[0], func(v value) bool { return v.param.id == id })
}

// curve is a flow with its settings.
type curve struct {
	Curve
	recipe *recipe
	pinned values
	axes   []axis
	xs     []string // the ids of the parameters that are wanted on the horizontal axis, best first
	hints  []hints  // the flow's first
}

// newCurve starts from the flow's own defaults, sweep and hints.
func newCurve(r *recipe) (*curve, error) {
	c := &curve{Curve: Curve{Name: r.name, Label: r.name}, recipe: r, pinned: values{}}
	for _, p := range r.params {
		if !p.initial.is(null) {
			if err := c.assign([]*param{p}, []int{0}, 1, p.initial, false); err != nil {
				return nil, err
			}
		}
	}
	if err := applySettings(r.node, []*curve{c}); err != nil {
		return nil, err
	}
	// Of the flow's own axes, the longest is most likely the horizontal one.
	longest := slices.Clone(c.axes)
	slices.SortStableFunc(longest, func(a, b axis) int { return cmp.Compare(len(a), len(b)) })
	for _, a := range slices.Backward(longest) {
		if a[0][0].param.numeric() {
			c.xs = append(c.xs, a[0][0].param.id)
		}
	}
	return c, applyHints(r.get("plot"), []*curve{c})
}

// applySettings gives curves the set and sweep of a flow, a figure, a panel or a curve.
func applySettings(n *node, curves []*curve) error {
	set, setErr := n.get("set").entries()
	swept, sweepErr := n.get("sweep").entries()
	if err := cmp.Or(setErr, sweepErr); err != nil {
		return err
	}
	seen := map[string]*node{}
	for i, entry := range slices.Concat(set, swept) {
		for _, name := range tiedNames(entry.key) {
			if seen[name] != nil {
				return entry.errorf("%s is already given at %s", name, seen[name].where)
			}
			seen[name] = entry
		}
		if err := apply(entry, i >= len(set), curves); err != nil {
			return err
		}
	}
	return nil
}

// applyFlag gives curves one NAME=VALUE.
func applyFlag(flag string, curves []*curve) error {
	at := origin{where: "--set " + flag, flag: true, read: new(int)}
	name, text, ok := strings.Cut(flag, "=")
	if !ok || strings.TrimSpace(name) == "" {
		return at.errorf("write it as NAME=VALUE, with no spaces round the =")
	}
	err := apply(&node{origin: at, kind: scalar, key: name, text: strings.TrimSpace(text)}, false, curves)
	switch {
	case err != nil && secondSetting.MatchString(text):
		return fmt.Errorf("%w; give each setting its own --set", err)
	case err != nil && otherRange.MatchString(text):
		return fmt.Errorf("%w; write a range as start:step:stop, such as 0:2:30", err)
	}
	return err
}

var (
	secondSetting = regexp.MustCompile(`[,; ][\w.]+=`)
	otherRange    = regexp.MustCompile(`^-?\d+ ?(-|\.\.+|to) ?-?\d+$`)
)

// apply gives one setting to each curve whose flow has its name.
func apply(entry *node, underSweep bool, curves []*curve) error {
	names := tiedNames(entry.key)
	params, columns := make([][]*param, len(curves)), make([][]int, len(curves))
	for column, name := range names {
		found, err := findAmong(curves, name)
		if err != nil {
			return entry.errorf("%w", err)
		}
		for i, p := range found {
			if p != nil {
				params[i], columns[i] = append(params[i], p), append(columns[i], column)
			}
		}
	}
	rows := 0
	for i, c := range curves {
		if params[i] == nil {
			continue
		}
		if err := c.assign(params[i], columns[i], len(names), entry, underSweep); err != nil {
			return err
		}
		// A later setting may still pin an axis, so only what is far beyond the limit is refused here.
		if rows += c.rows(); rows > 10*maxPoints {
			return entry.blame(entry.key, errTooManyPoints)
		}
	}
	return nil
}

var errTooManyPoints = fmt.Errorf("the sweep has more than the limit of %d points", maxPoints)

// findAmong returns each curve's parameter of a name, or nil for one that has none. If any flow has
// the name as its own parameter, a block in another flow that happens to share it is left alone.
func findAmong(curves []*curve, name string) ([]*param, error) {
	own := slices.ContainsFunc(curves, func(c *curve) bool { return c.recipe.param(name) != nil })
	found := make([]*param, len(curves))
	var first error
	for i, c := range curves {
		if own {
			found[i] = c.recipe.param(name)
			continue
		}
		var err error
		if found[i], err = c.recipe.find(name); errors.Is(err, errAmbiguous) {
			return nil, err
		}
		first = cmp.Or(first, err)
	}
	if !slices.ContainsFunc(found, func(p *param) bool { return p != nil }) {
		return nil, first
	}
	return found, nil
}

// assign pins or sweeps parameters. They are the given columns of a key that ties width names.
func (c *curve) assign(params []*param, columns []int, width int, n *node, underSweep bool) error {
	items, swept, err := params[0].split(n, underSweep)
	if err != nil {
		return n.blame(params[0].Name, err)
	}
	var rows axis
	for _, item := range items {
		tuple := width > 1 && item.is(list)
		if tuple && len(item.items) != width {
			return item.errorf("%s: each item needs %d values, one for each name", n.key, width)
		}
		var row []value
		for i, p := range params {
			own := item
			if tuple {
				own = item.items[columns[i]]
			}
			plain, err := p.parse(own)
			if err != nil {
				return own.blame(p.Name, err)
			}
			row = append(row, value{own.origin, p, plain, n == p.initial})
		}
		rows = append(rows, row)
	}
	for _, v := range rows[0] {
		c.release(v.param.id)
		if !swept {
			c.pinned[v.param.id] = v
		}
	}
	if swept {
		c.axes = append(c.axes, rows.distinct())
	}
	return nil
}

// release takes a parameter's value away, or takes it out of the sweep.
func (c *curve) release(id string) {
	delete(c.pinned, id)
	for k, a := range c.axes {
		if column := a.index(id); column >= 0 {
			for i := range a {
				a[i] = slices.Delete(a[i], column, column+1)
			}
			c.axes[k] = a.distinct()
		}
	}
	c.axes = slices.DeleteFunc(c.axes, func(a axis) bool { return len(a[0]) == 0 })
}

func (a axis) distinct() axis {
	seen := map[string]bool{}
	return slices.DeleteFunc(a, func(row []value) bool {
		identity := fmt.Sprintf("%#v", plainRow(row))
		repeated := seen[identity]
		seen[identity] = true
		return repeated
	})
}

func plainRow(row []value) []any {
	plain := make([]any, len(row))
	for i, v := range row {
		plain[i] = v.plain
	}
	return plain
}

func (c *curve) rows() (sum int) {
	for _, a := range c.axes {
		sum += len(a)
	}
	return sum
}

// firstValues returns the values of the curve's first point.
func (c *curve) firstValues() values {
	first := maps.Clone(c.pinned)
	for _, a := range c.axes {
		for _, v := range a[0] {
			first[v.param.id] = v
		}
	}
	return first
}

// swept returns the first value of a parameter that is swept.
func (c *curve) swept(id string) (value, bool) {
	for _, a := range c.axes {
		if column := a.index(id); column >= 0 {
			return a[0][column], true
		}
	}
	return value{}, false
}

// dropShadowed forgets each flow parameter whose every use has been set as BLOCK.PARAM, so that it
// is neither swept nor reported with a value that nothing has.
func (c *curve) dropShadowed() error {
	reaches := func(target string) bool {
		_, pinned := c.pinned[target]
		_, swept := c.swept(target)
		return !pinned && !swept
	}
	for _, p := range c.recipe.params {
		first, swept := c.swept(p.id)
		switch {
		case p.switches || slices.ContainsFunc(p.targets, reaches):
		case p.targets != nil:
			c.release(p.id)
		case swept:
			return first.blame(p.Name, fmt.Errorf("it is swept, but no block uses $%s", p.Name))
		}
	}
	return nil
}

// x returns the parameter on the horizontal axis, or nil if nothing is swept.
func (c *curve) x() *param {
	for _, id := range c.xs {
		if v, ok := c.swept(id); ok {
			return v.param
		}
	}
	for _, a := range slices.Backward(c.axes) {
		if p := a[0][0].param; p.numeric() && !p.List {
			return p
		}
	}
	if len(c.axes) == 0 {
		return nil
	}
	return c.axes[len(c.axes)-1][0][0].param
}

// preferX puts a parameter on the horizontal axis of those curves that sweep it.
func preferX(n *node, curves []*curve) error {
	name, err := n.word()
	if name == "" {
		return err
	}
	found, err := findAmong(curves, tiedNames(name)[0])
	if err != nil {
		return n.blame("x", err)
	}
	for i, p := range found {
		if p != nil {
			curves[i].xs = slices.Insert(curves[i].xs, 0, p.id)
		}
	}
	return nil
}
