package flow

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/risflow/risflow/graph"
)

// reader turns the syntax tree of one file into nodes.
type reader struct {
	file, dir string
	anchors   map[string]ast.Node
	values    int
	listItems int
}

func (r *reader) at(line int) origin {
	return origin{where: fmt.Sprintf("%s:%d", r.file, line), dir: r.dir, read: &r.listItems}
}

var (
	tabIndent = regexp.MustCompile(`^ *\t\s*[^\s#]`)
	notAPair  = regexp.MustCompile(`^\s*[\w.]+(\s*=|:\S)`)
	digits    = regexp.MustCompile(`^\d+$`)
)

func parseYAML(file, dir, text string) (root *node, err error) {
	r := &reader{file: file, dir: dir, anchors: map[string]ast.Node{}}
	if len(text) > maxFileBytes {
		return nil, origin{where: file}.errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	defer func() {
		if recover() != nil { // the library panics on some broken files
			root, err = nil, origin{where: file}.errorf("this is not valid YAML")
		}
	}()
	if err := r.checkSize(text); err != nil {
		return nil, err
	}
	tokens := joinRanges(lexer.Tokenize(text))
	if err := r.checkShape(tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, r.explainSyntax(err, text)
	}
	for _, document := range parsed.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root != nil {
			return nil, r.at(document.Body.GetToken().Position.Line).errorf("a second document starts here, and a flow file holds one")
		}
		if root, err = r.convert(document.Body, 0); err != nil {
			return nil, err
		}
	}
	if root.is(null) {
		return nil, origin{where: file}.errorf("the file is empty")
	}
	return root, nil
}

// joinRanges mends a fault of the lexer, which in {snr_db: [0:2:30]} takes the 0 for a key.
func joinRanges(tokens token.Tokens) (joined token.Tokens) {
	var brackets []token.Type
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets = append(brackets, t.Type)
		case token.SequenceEndType, token.MappingEndType:
			brackets = brackets[:max(0, len(brackets)-1)]
		}
		inList := len(brackets) > 0 && brackets[len(brackets)-1] == token.SequenceStartType
		if inList && i+2 < len(tokens) && tokens[i+1].Type == token.MappingValueType {
			if rest := tokens[i+2]; t.Indicator == token.NotIndicator && rest.Indicator == token.NotIndicator && !strings.HasPrefix(rest.Origin, " ") {
				t, i = token.String(t.Value+":"+rest.Value, t.Origin+":"+rest.Origin, t.Position), i+2
			}
		}
		joined.Add(t)
	}
	return joined
}

// checkSize refuses, from the text alone, a file that would take the library long to split.
func (r *reader) checkSize(text string) error {
	marks := 0
	for _, c := range text {
		if strings.ContainsRune("\n,[]{}-:?&*!", c) {
			marks++
		}
	}
	if marks > 3*maxValues {
		return origin{where: r.file}.errorf("the file has more than the limit of %d values", maxValues)
	}
	return nil
}

// checkShape refuses deep nesting, long maps and long keys before the parser, whose time grows as their square.
func (r *reader) checkShape(tokens token.Tokens) error {
	type level struct{ column, keys int }
	var open []level
	brackets := 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			if t.Type == token.MappingValueType && t.Prev != nil && len(t.Prev.Value) > maxKeyBytes {
				return r.at(t.Position.Line).errorf("a key is longer than the limit of %d bytes", maxKeyBytes)
			}
			if brackets > 0 {
				continue
			}
			column := t.Position.Column
			if t.Type == token.MappingValueType && t.Prev != nil {
				column = t.Prev.Position.Column
			}
			open = slices.DeleteFunc(open, func(l level) bool { return l.column > column })
			if len(open) == 0 || open[len(open)-1].column < column {
				open = append(open, level{column: column})
			}
			if top := &open[len(open)-1]; t.Type != token.SequenceEntryType {
				if top.keys++; top.keys > maxKeys {
					return r.tooManyKeys(t.Position.Line)
				}
			}
		}
		if brackets+len(open) > maxDepth {
			return r.tooDeep(t.Position.Line)
		}
	}
	return nil
}

func (r *reader) tooDeep(line int) error {
	return r.at(line).errorf("values are nested deeper than the limit of %d", maxDepth)
}

func (r *reader) tooManyKeys(line int) error {
	return r.at(line).errorf("a map has more than the limit of %d keys", maxKeys)
}

func (r *reader) explainSyntax(err error, text string) error {
	syntax, ok := errors.AsType[yaml.Error](err)
	if !ok || syntax.GetToken() == nil {
		return origin{where: r.file}.errorf("%w", err)
	}
	lines := strings.Split(text, "\n")
	line := max(1, min(syntax.GetToken().Position.Line, len(lines)))
	if i := slices.IndexFunc(lines[:min(line+1, len(lines))], tabIndent.MatchString); i >= 0 {
		return r.at(i + 1).errorf("the line is indented with a tab, and YAML takes only spaces")
	}
	hint := "check the indentation, commas and brackets here and just above"
	switch {
	case strings.Contains(lines[line-1], "${"):
		hint = "write a parameter as $name, with no braces"
	case notAPair.MatchString(lines[line-1]):
		hint = "write it as name: value, with a colon and a space"
	case strings.Contains(syntax.GetMessage(), "mapping value is not allowed"):
		hint = "check the indentation, and put quotes round text that has a colon"
	}
	return r.at(line).errorf("%s: %s", syntax.GetMessage(), hint)
}

func (r *reader) convert(from ast.Node, depth int) (*node, error) {
	line := from.GetToken().Position.Line
	n := &node{origin: r.at(line)}
	if r.values++; r.values > maxValues {
		return nil, n.errorf("the file has more than the limit of %d values, with its aliases expanded", maxValues)
	}
	if depth > maxDepth {
		return nil, r.tooDeep(line)
	}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.AnchorNode:
		r.anchors[from.Name.GetToken().Value] = from.Value
		return r.convert(from.Value, depth)
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if r.anchors[name] == nil {
			return nil, n.errorf("%w", graph.UnknownName("anchor", name, slices.Sorted(maps.Keys(r.anchors))))
		}
		return r.convert(r.anchors[name], depth+1)
	case *ast.TagNode:
		return r.convert(from.Value, depth+1)
	case *ast.LiteralNode:
		n.kind, n.text = scalar, from.Value.Value
	case *ast.SequenceNode:
		n.kind = list
		for _, value := range from.Values {
			item, err := r.convert(value, depth+1)
			if err != nil {
				return nil, err
			}
			n.items = append(n.items, item)
		}
	case ast.MapNode:
		n.kind = mapping
		return n, r.convertPairs(n, from.MapRange(), depth+1)
	default:
		n.kind, n.text = scalar, from.GetToken().Value
	}
	return n, nil
}

func (r *reader) convertPairs(n *node, pairs *ast.MapNodeIter, depth int) error {
	var merged []*node
	for pairs.Next() {
		key, err := r.convert(pairs.Key(), depth)
		if err != nil {
			return err
		}
		value, err := r.convert(pairs.Value(), depth)
		switch {
		case err != nil:
			return err
		case pairs.Key().IsMergeKey():
			merged = append(merged, value.each()...)
		case !key.is(scalar):
			return key.errorf("a key must be a name")
		case value.is(null) && digits.MatchString(key.text):
			return key.errorf("a comma cuts a number before %s: write 0.5 with a point, and 2000000 or 2e6 with no commas", key.text)
		case n.get(key.text) != nil:
			return key.errorf("duplicate key %q: it is also at %s", key.text, n.get(key.text).where)
		case len(n.items) == maxKeys:
			return r.tooManyKeys(pairs.Key().GetToken().Position.Line)
		default:
			value.key, value.origin = key.text, key.origin
			n.items = append(n.items, value)
		}
	}
	for _, other := range merged {
		entries, err := other.entries()
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if n.get(entry.key) == nil {
				n.items = append(n.items, entry)
			}
		}
	}
	return nil
}
