package flow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// param is something that a user can set: a flow's parameter, or one block's.
type param struct {
	graph.Param // what the flow declares, completed from what it feeds; Name is as the user wrote it
	origin

	id       string        // Name for a flow's parameter, else BLOCK.PARAM
	initial  *node         // its default
	bounds   graph.Param   // the flow's own min and max
	feeds    []graph.Param // the block parameters that take its value
	targets  []string      // their ids
	tested   []string      // the values that conditions compare it with
	types    []string      // the values that make a block type of it
	switches bool          // a condition or a type depends on it
}

var (
	paramName = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
	unbounded = graph.Param{Min: -math.MaxFloat64, Max: math.MaxFloat64}
)

func newParam(name, id string, at origin) *param {
	p := &param{Param: unbounded, bounds: unbounded, id: id, origin: at}
	p.Name = name
	return p
}

// readParam reads "name: default" or "name: {default: ..., help: ...}".
func readParam(n *node) (*param, error) {
	if !paramName.MatchString(n.key) {
		return nil, n.errorf("%q is no name for a parameter: write name: value, with only letters, digits and _ in the name", n.key)
	}
	p := newParam(n.key, n.key, n.origin)
	if !n.is(mapping) {
		p.initial = n
		return p, nil
	}
	if err := n.readWords(map[string]*string{"help": &p.Help}, "default", "choices", "min", "max"); err != nil {
		return nil, err
	}
	p.initial = n.get("default")
	var err error
	p.Choices, err = n.get("choices").words()
	return p, cmp.Or(err, n.get("min").readNumber(&p.bounds.Min), n.get("max").readNumber(&p.bounds.Max))
}

func (n *node) readNumber(x *float64) error {
	if n == nil {
		return nil
	}
	word, err := n.word()
	if err != nil {
		return err
	}
	if *x, err = graph.ParseNumber(word); err != nil {
		return n.blame(n.key, err)
	}
	return nil
}

// inherit completes the declaration once all uses are known. The samples are values that the flow gives it.
func (p *param) inherit(samples []string) {
	if i := slices.IndexFunc(p.feeds, func(feed graph.Param) bool { return feed.Name == p.Name }); i >= 0 {
		p.Help = cmp.Or(p.Help, p.feeds[i].Help) // a namesake says best what it means
	}
	closed := len(p.feeds) > 0
	var choices []string
	for i, feed := range p.feeds {
		if i == 0 {
			p.Kind, p.List, p.Min, p.Max, p.PowerOfTwo = feed.Kind, feed.List, feed.Min, feed.Max, feed.PowerOfTwo
		}
		p.Min, p.Max, p.PowerOfTwo = min(p.Min, feed.Min), max(p.Max, feed.Max), p.PowerOfTwo && feed.PowerOfTwo
		p.Help, p.Role = cmp.Or(p.Help, feed.Help), cmp.Or(p.Role, feed.Role)
		closed, choices = closed && feed.Choices != nil, append(choices, feed.Choices...)
	}
	if p.bounds.Min != unbounded.Min {
		p.Min = p.bounds.Min
	}
	if p.bounds.Max != unbounded.Max {
		p.Max = p.bounds.Max
	}
	if len(p.feeds) == 0 {
		p.Kind = p.guessKind(slices.Concat(p.Choices, p.types, samples, p.tested))
		if closed = p.Kind == graph.Text && p.tested != nil; closed && p.types == nil {
			choices = samples
		}
	}
	if p.Choices == nil && (closed || p.types != nil) {
		p.Choices = distinct(slices.Concat(choices, p.types, p.tested))
	}
}

func (p *param) guessKind(samples []string) graph.Kind {
	if len(samples) == 0 && p.switches {
		return graph.Boolean
	}
	kinds := map[graph.Kind]bool{}
	for _, sample := range samples {
		_, notBoolean := graph.ParseBool(sample)
		switch _, err := graph.ParseNumber(strings.Split(sample, ":")[0]); {
		case err == nil:
			kinds[graph.Number] = true
		case notBoolean == nil:
			kinds[graph.Boolean] = true
		default:
			return graph.Text
		}
	}
	switch {
	case len(kinds) != 1:
		return graph.Text
	case kinds[graph.Number]:
		return graph.Number
	}
	return graph.Boolean
}

func distinct(words []string) (kept []string) {
	seen := map[string]bool{}
	for _, word := range words {
		if !seen[word] {
			seen[word], kept = true, append(kept, word)
		}
	}
	return kept
}

func (p *param) numeric() bool { return p.Kind == graph.Integer || p.Kind == graph.Number }

// parse checks one value and returns its plain form.
func (p *param) parse(n *node) (any, error) {
	switch {
	case n.is(null):
		return nil, errors.New("it has no value")
	case n.is(mapping), n.is(list) && !p.List:
		return nil, errors.New("it takes one value here")
	case !p.List:
		return p.parseText(anchor(p.Param, n.text, n.dir))
	}
	items, err := p.listItems(n)
	if err != nil {
		return nil, err
	}
	return p.convert(items)
}

// listItems returns the items of a list parameter's value.
func (p *param) listItems(n *node) (items []string, err error) {
	words, err := n.words()
	if err != nil {
		return nil, errors.New("it takes a plain list")
	}
	for _, word := range words {
		more := []string{word}
		switch {
		case p.numeric():
			more, err = splitNumbers(word, maxValues)
		case n.is(scalar) && p.Role == graph.Program:
			more = commandWords(word)
		case n.is(scalar):
			more = p.splitText(word, n.dir)
		}
		if err != nil {
			return nil, err
		}
		for _, item := range more {
			items = append(items, anchor(p.Param, item, n.dir))
		}
		if len(items) > maxValues {
			return nil, tooMany(maxValues)
		}
	}
	return items, n.countItems(len(items))
}

// splitText splits at commas, unless the text is quoted, a program, or the name of a file.
func (p *param) splitText(text, dir string) []string {
	switch path := absolute(text, dir); {
	case p.Role == graph.Program, p.Role != "" && isFile(path), p.Role == graph.OutputFile && !p.List:
		return []string{text}
	case unquote(text) != text:
		return []string{unquote(text)}
	}
	var words []string
	for word := range strings.SplitSeq(unbracket(text), ",") {
		if word = strings.TrimSpace(word); word != "" {
			words = append(words, word)
		}
	}
	return words
}

func (p *param) parseText(text string) (any, error) {
	plain, err := p.convert(text)
	// A word that a choice or a condition names is valid even if no block takes it: it leaves the block out.
	words := p.tested
	if p.Choices != nil {
		words = p.Choices
	}
	for _, word := range words {
		known, knownErr := p.convert(word)
		if knownErr != nil {
			known = p.plainWord(word)
		}
		if strings.EqualFold(word, strings.TrimSpace(text)) || err == nil && plain == known {
			return known, nil
		}
	}
	if p.Choices != nil {
		return nil, graph.UnknownName("value", text, p.Choices)
	}
	return plain, err
}

func (p *param) plainWord(word string) any {
	if x, err := graph.ParseNumber(word); err == nil && p.numeric() {
		return x
	}
	return word
}

// convert asks the block parameters that take the value. One that accepts it is enough here, since
// each checks it again if its block is in the graph.
func (p *param) convert(raw any) (plain any, err error) {
	if len(p.feeds) == 0 {
		plain, err = p.convertUnfed(fmt.Sprint(raw))
	}
	for _, feed := range slices.Backward(p.feeds) {
		if accepted, refusal := feed.Parse(raw); refusal == nil {
			plain, err = accepted, nil
		} else if plain == nil {
			err = refusal
		}
	}
	x, isNumber := sweep.Param{Value: plain}.Number()
	if err == nil && isNumber && p.bounds.Range() != "" && (x < p.Min || x > p.Max) {
		return nil, fmt.Errorf("%v is out of range (%s)", raw, p.Range())
	}
	return plain, err
}

func (p *param) convertUnfed(text string) (any, error) {
	switch p.Kind {
	case graph.Number:
		return graph.ParseNumber(text)
	case graph.Boolean:
		return graph.ParseBool(text)
	}
	return text, nil
}

// split returns the values that a setting gives, and whether they are a sweep. Commas separate values
// in a flag and under sweep; elsewhere they may be decimal commas, and are left to be refused.
func (p *param) split(n *node, underSweep bool) (values []*node, swept bool, err error) {
	commas := underSweep || n.flag
	if p.List && (!underSweep || !n.is(list)) {
		return []*node{n}, underSweep, nil
	}
	swept = underSweep || n.is(list)
	for _, item := range n.each() {
		words := []string{item.text}
		bracketed := unbracket(item.text) != strings.TrimSpace(item.text)
		isRange := strings.Contains(item.text, ":")
		switch {
		case p.List || !item.is(scalar):
			values = append(values, item)
			continue
		case p.numeric() && (n.is(list) || bracketed || isRange || commas && strings.Contains(item.text, ",")):
			if words, err = splitNumbers(item.text, maxPoints); err != nil {
				return nil, false, err
			}
			swept = swept || isRange
		case commas && n.is(scalar) && item.text != "":
			words = p.splitText(item.text, n.dir)
		}
		for _, word := range words {
			values = append(values, item.withText(word))
		}
		if len(values) > maxPoints {
			return nil, false, tooMany(maxPoints)
		}
	}
	if len(values) == 0 {
		return nil, false, errors.New("it has no value")
	}
	return values, swept || len(values) > 1, nil
}
