package flow

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// slot is a named place in the graph, which the first of its alternatives that applies fills.
type slot struct {
	*node
	alternatives []*alternative
}

type alternative struct {
	*node
	typeName     string        // may hold $names
	types        []*graph.Type // all that it can stand for
	when, unless []test
	settings     []setting
}

// test is one part of a condition. With no values, it asks whether the parameter is on.
type test struct {
	*node
	param  *param
	values []any
}

// setting is a block parameter as the flow gives it: a value, a $name, or a list that holds $names.
type setting struct {
	*node
	plain any
	from  *param
	items []setting
}

var reference = regexp.MustCompile(`\$(?:([\pL_][\pL\pN_]*)|\{([\pL_][\pL\pN_]*)\})`)

func referenceName(match string) string { return strings.Trim(match, "${}") }

func (r *recipe) readSlot(n *node) (*slot, error) {
	s := &slot{node: n}
	if n.each() == nil {
		return nil, n.errorf("block %s has no type, as in: %[1]s: {type: source.bits}", n.key)
	}
	for _, item := range n.each() {
		a, err := r.readAlternative(n.key, item)
		if err != nil {
			return nil, err
		}
		s.alternatives = append(s.alternatives, a)
	}
	return s, nil
}

func (r *recipe) readAlternative(block string, n *node) (*alternative, error) {
	typeNode := n.get("type")
	if n.is(scalar) && !strings.Contains(n.text, ":") {
		typeNode = n.withText(n.text)
		typeNode.key, n.kind, n.items = "type", mapping, []*node{typeNode}
	}
	_, err := n.entries()
	if err != nil {
		return nil, err
	}
	if !typeNode.is(scalar) {
		return nil, n.errorf("block %s has no type, as in: %[1]s: {type: source.bits}", block)
	}
	a := &alternative{node: n, typeName: typeNode.text}
	if a.types, err = r.possibleTypes(typeNode); err != nil {
		return nil, err
	}
	for _, entry := range n.items {
		switch entry.key {
		case "type":
		case "when":
			a.when, err = r.readCondition(entry)
		case "unless":
			a.unless, err = r.readCondition(entry)
		default:
			err = r.readSetting(block, a, entry)
		}
		if err != nil {
			return nil, err
		}
	}
	return a, nil
}

// possibleTypes lists the registered types that a name such as codebook.$design can become.
func (r *recipe) possibleTypes(n *node) (types []*graph.Type, err error) {
	var params []*param
	for _, match := range reference.FindAllString(n.text, -1) {
		p, err := r.use(referenceName(match), n)
		if err != nil {
			return nil, err
		}
		p.switches, params = true, append(params, p)
	}
	fixed := reference.Split(n.text, -1)
	for i := range fixed {
		fixed[i] = regexp.QuoteMeta(fixed[i])
	}
	pattern, err := regexp.Compile("^" + strings.Join(fixed, "(.+)") + "$")
	if err != nil {
		return nil, n.errorf("%w", err)
	}
	for _, t := range r.registered {
		words := pattern.FindStringSubmatch(t.Name)
		fits := words != nil
		for i := 0; fits && i < len(params); i++ {
			fits = params[i].Choices == nil || slices.Contains(params[i].Choices, words[i+1])
		}
		if fits {
			types = append(types, t)
			for i, p := range params {
				p.types = append(p.types, words[i+1])
			}
		}
	}
	if types == nil {
		_, err := graph.Lookup(n.text)
		return nil, n.errorf("%w", err)
	}
	return types, nil
}

func (r *recipe) readCondition(n *node) (tests []test, err error) {
	if n.is(scalar) {
		p, err := r.use(referenceName(n.text), n)
		if err != nil {
			return nil, err
		}
		p.switches = true
		return []test{{node: n, param: p}}, nil
	}
	if !n.is(mapping) || n.items == nil {
		return nil, n.errorf("%s: write a condition as $name or as {name: value}", n.key)
	}
	for _, entry := range n.items {
		p, err := r.use(referenceName(entry.key), entry)
		if err != nil {
			return nil, err
		}
		words, err := entry.words()
		if err != nil {
			return nil, err
		}
		if words == nil {
			return nil, entry.errorf("%s: %s has no value", n.key, entry.key)
		}
		p.switches, p.tested = true, append(p.tested, words...)
		tests = append(tests, test{node: entry, param: p, values: []any{}})
	}
	return tests, nil
}

// parseTests reads the values of the conditions, once the parameters' kinds are known.
func (a *alternative) parseTests() error {
	for _, tests := range [][]test{a.when, a.unless} {
		for i, t := range tests {
			if t.values == nil {
				continue
			}
			for _, item := range t.each() {
				plain, err := t.param.parse(item)
				if err != nil {
					return t.blame(t.param.Name, err)
				}
				tests[i].values = append(tests[i].values, plain)
			}
		}
	}
	return nil
}

func (r *recipe) readSetting(block string, a *alternative, n *node) error {
	target, err := blockParam(block, n.key, a.types)
	if err != nil {
		return n.errorf("block %s: %w", block, err)
	}
	s, err := r.readValue(target, n)
	a.settings = append(a.settings, s)
	return err
}

func (r *recipe) readValue(target *param, n *node) (s setting, err error) {
	s.node = n
	switch {
	case isReference(n):
		if s.from, err = r.use(referenceName(n.text), n); err == nil {
			s.from.feeds, s.from.targets = append(s.from.feeds, target.feeds...), append(s.from.targets, target.id)
		}
		return s, err
	case target.List && n.is(list) && slices.ContainsFunc(n.items, isReference):
		for _, item := range n.items {
			one, err := r.readValue(target.item(), item)
			if err != nil {
				return s, err
			}
			s.items = append(s.items, one)
		}
		return s, nil
	}
	literal := n
	if strings.HasPrefix(n.text, "$$") {
		literal = n.withText(n.text[1:])
	}
	if s.plain, err = target.parse(literal); err != nil {
		if _, swept, _ := target.split(n, false); swept {
			err = fmt.Errorf("it takes one value here: list %s under sweep to try several", target.id)
		}
		return s, n.blame(target.id, err)
	}
	if target.Role != "" {
		anchored := nodeOf(s.plain) // so that the resolved form holds the full path
		n.kind, n.text, n.items = anchored.kind, escapeDollar(anchored.text), anchored.items
	}
	return s, nil
}

func isReference(n *node) bool {
	return n.is(scalar) && n.text != "" && reference.FindString(n.text) == n.text
}

func escapeDollar(text string) string {
	if strings.HasPrefix(text, "$") {
		return "$" + text
	}
	return text
}

// item describes one item of a list parameter.
func (p *param) item() *param {
	item := *p
	item.List, item.feeds = false, slices.Clone(p.feeds)
	for i := range item.feeds {
		item.feeds[i].List = false
	}
	return &item
}

// blockParam finds a parameter that at least one of a block's possible types has.
func blockParam(block, name string, types []*graph.Type) (*param, error) {
	id := block + "." + name
	p := newParam(id, id, origin{})
	for _, t := range types {
		if i := slices.IndexFunc(t.Params, func(feed graph.Param) bool { return feed.Name == name }); i >= 0 {
			p.feeds = append(p.feeds, t.Params[i])
		}
	}
	if p.feeds == nil {
		return nil, graph.UnknownName("parameter", name, paramNames(types))
	}
	p.inherit(nil)
	return p, nil
}

func paramNames(types []*graph.Type) (names []string) {
	for _, t := range types {
		for _, p := range t.Params {
			names = append(names, p.Name)
		}
	}
	return distinct(names)
}

func (s *slot) types() (types []*graph.Type) {
	for _, a := range s.alternatives {
		types = append(types, a.types...)
	}
	return types
}

// choose returns the alternative that applies, or nil.
func (s *slot) choose(v values) (*alternative, error) {
	for _, a := range s.alternatives {
		wanted, whenErr := holds(a.when, v)
		barred, unlessErr := holds(a.unless, v)
		if err := cmp.Or(whenErr, unlessErr); err != nil || wanted && (a.unless == nil || !barred) {
			return a, err
		}
	}
	return nil, nil
}

func holds(tests []test, v values) (bool, error) {
	for _, t := range tests {
		given, err := v.need(t.param)
		if err != nil {
			return false, err
		}
		text := textOf(given)
		if t.values == nil && slices.Contains([]string{"false", "0", "", "[]"}, text) ||
			t.values != nil && !slices.ContainsFunc(t.values, func(x any) bool { return textOf(x) == text }) {
			return false, nil
		}
	}
	return true, nil
}

func (s setting) resolve(v values) (any, error) {
	switch {
	case s.from != nil:
		return v.need(s.from)
	case s.items == nil:
		return s.plain, nil
	}
	items := make([]any, len(s.items))
	for i, item := range s.items {
		var err error
		if items[i], err = item.resolve(v); err != nil {
			return nil, err
		}
	}
	return items, nil
}
