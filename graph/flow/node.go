package flow

import (
	"fmt"
	"slices"

	"github.com/risflow/risflow/graph"
)

// Error is a fault in a flow file or in a setting.
type Error struct {
	Where string // such as "link.yaml:12" or "--set groups=3"
	Err   error
}

func (e *Error) Error() string { return e.Where + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// origin is where the user wrote something.
type origin struct {
	where string
	dir   string // what its paths are relative to; empty for the working folder
	flag  bool
	read  *int // items of lists, read so far from its file or flag
}

func (o origin) errorf(format string, args ...any) error {
	return &Error{o.where, fmt.Errorf(format, args...)}
}

// countItems refuses long lists while they are read, since a few bytes of ranges can stand for millions of items.
func (o origin) countItems(more int) error {
	if o.read == nil {
		return nil
	}
	if *o.read += more; *o.read > maxReadItems {
		return fmt.Errorf("the lists of all curves together have more than the limit of %d items", maxReadItems)
	}
	return nil
}

// blame reports a fault in the value of a name. A flag already shows the name.
func (o origin) blame(name string, err error) error {
	if o.flag {
		return &Error{o.where, err}
	}
	return o.errorf("%s: %w", name, err)
}

type kind int

const (
	null kind = iota
	scalar
	list
	mapping
)

// node is a YAML value. Scalars stay text until a parameter says what they are, so that 0:2:30 is
// never a time of day, nor 010 octal. A nil node is one that the file leaves out.
type node struct {
	origin
	kind  kind
	key   string // if it is in a mapping
	text  string
	items []*node
}

func (n *node) is(k kind) bool { return n != nil && n.kind == k || n == nil && k == null }

func (n *node) get(key string) *node {
	if n.is(mapping) {
		if i := slices.IndexFunc(n.items, func(item *node) bool { return item.key == key }); i >= 0 {
			return n.items[i]
		}
	}
	return nil
}

// withText returns a scalar that was written in the same place.
func (n *node) withText(text string) *node {
	return &node{origin: n.origin, kind: scalar, key: n.key, text: text}
}

// each returns the items of a list, and takes any other value as a list of one.
func (n *node) each() []*node {
	switch {
	case n.is(null):
		return nil
	case n.is(list):
		return n.items
	}
	return []*node{n}
}

// entries returns the values of a mapping. If keys are given, it may have no others.
func (n *node) entries(keys ...string) ([]*node, error) {
	switch {
	case n.is(null):
		return nil, nil
	case n.is(scalar):
		return nil, n.errorf("%sexpected pairs such as name: value, with a space after the colon, not %.40q", n.prefix(), n.text)
	case n.is(list):
		return nil, n.errorf("%sexpected pairs such as name: value, not a list", n.prefix())
	}
	for _, item := range n.items {
		if keys != nil && !slices.Contains(keys, item.key) {
			return nil, item.errorf("%s%w", n.prefix(), graph.UnknownName("key", item.key, keys))
		}
	}
	return n.items, nil
}

func (n *node) prefix() string {
	if n.key == "" {
		return ""
	}
	return n.key + ": "
}

// word returns a scalar's text.
func (n *node) word() (string, error) {
	switch {
	case n.is(null):
		return "", nil
	case n.is(scalar):
		return n.text, nil
	}
	return "", n.errorf("%sexpected one value; put quotes round text that has a colon or brackets", n.prefix())
}

// words returns the text of each item.
func (n *node) words() (words []string, err error) {
	for _, item := range n.each() {
		word, err := item.word()
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	return words, nil
}

// readWords checks a mapping's keys, which are those of into and others, and stores the text of the former.
func (n *node) readWords(into map[string]*string, others ...string) error {
	for key := range into {
		others = append(others, key)
	}
	slices.Sort(others)
	entries, err := n.entries(others...)
	for _, entry := range entries {
		if word := into[entry.key]; word != nil && err == nil {
			*word, err = entry.word()
		}
	}
	return err
}
