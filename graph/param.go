package graph

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Params gives values to a block's parameters, by name: numbers, booleans, lists, or text to parse.
type Params map[string]any

// Kind is the sort of value that a parameter takes.
type Kind string

// The kinds of parameter. A field whose type has UnmarshalText and MarshalText is Text.
const (
	Integer Kind = "integer"
	Number  Kind = "number"
	Boolean Kind = "boolean"
	Text    Kind = "text"
)

// Role says what a text parameter names, where that matters outside the block.
type Role string

// The roles. Paths are resolved against the flow file; a program needs the user's consent.
const (
	InputFile  Role = "input"
	OutputFile Role = "output"
	Program    Role = "program"
)

// Param describes one parameter. All of it comes from the field's tags, and the default from the
// value given to [Register]:
//
//	param:"level"    its name
//	help:"..."       one line for users
//	min:"0" max:"1"  the closed range; infinity is refused unless a bound says "inf" or "-inf"
//	pow2:"true"      only powers of two
//	choices:"a,b"    the words that it takes, in any letter case
//	role:"input"     see [Role]
//
// A slice field is a list parameter, and the tags then hold for each of its items.
type Param struct {
	Name       string
	Help       string
	Kind       Kind
	List       bool
	Default    any
	Min, Max   float64 // ±math.MaxFloat64 where there is no bound
	PowerOfTwo bool
	Choices    []string
	Role       Role

	field []int
	item  reflect.Type
}

func paramOf(field reflect.StructField, value reflect.Value) (Param, error) {
	p := Param{
		Name: field.Tag.Get("param"), Help: field.Tag.Get("help"), Role: Role(field.Tag.Get("role")),
		Min: -math.MaxFloat64, Max: math.MaxFloat64, PowerOfTwo: field.Tag.Get("pow2") == "true",
		field: field.Index, item: field.Type,
	}
	if p.item.Kind() == reflect.Slice && !parsesText(p.item) {
		p.List, p.item = true, p.item.Elem()
	}
	switch item := reflect.Zero(p.item); {
	case parsesText(p.item), item.Kind() == reflect.String:
		p.Kind = Text
	case item.CanInt():
		p.Kind = Integer
	case item.CanFloat():
		p.Kind = Number
	case item.Kind() == reflect.Bool:
		p.Kind = Boolean
	default:
		return p, fmt.Errorf("parameter %s cannot be a %s", p.Name, field.Type)
	}
	for tag, bound := range map[string]*float64{"min": &p.Min, "max": &p.Max} {
		if text, ok := field.Tag.Lookup(tag); ok {
			var err error
			if *bound, err = ParseNumber(text); err != nil {
				return p, fmt.Errorf("parameter %s: tag %s: %w", p.Name, tag, err)
			}
		}
	}
	if choices := field.Tag.Get("choices"); choices != "" {
		p.Choices = strings.Split(choices, ",")
	}
	p.Default = plain(value)
	return p, nil
}

func parsesText(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

// Parse checks a value and returns it in its one plain form: an int, float64, bool or string, or a
// []any of those. A list may also come as text, with spaces, commas or semicolons between its items.
func (p Param) Parse(value any) (any, error) {
	typed, err := p.convert(value)
	if err != nil {
		return nil, err
	}
	return plain(typed), nil
}

func (p Param) convert(value any) (reflect.Value, error) {
	if !p.List {
		return p.convertItem(value)
	}
	list := reflect.Zero(reflect.SliceOf(p.item))
	for _, item := range p.items(value) {
		typed, err := p.convertItem(item)
		if err != nil {
			return list, err
		}
		list = reflect.Append(list, typed)
	}
	return list, nil
}

func (p Param) items(value any) (items []any) {
	if text, ok := value.(string); ok {
		separators := ",;"
		if p.Kind != Text {
			separators += " \t"
		}
		value = strings.FieldsFunc(strings.Trim(text, "[] "), func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	switch list := reflect.ValueOf(value); list.Kind() {
	case reflect.Invalid:
	case reflect.Slice:
		for i := range list.Len() {
			items = append(items, list.Index(i).Interface())
		}
	default:
		items = []any{value}
	}
	return items
}

func (p Param) convertItem(value any) (reflect.Value, error) {
	typed := reflect.New(p.item).Elem()
	switch reflect.ValueOf(value).Kind() {
	case reflect.Invalid:
		return typed, errors.New("has no value")
	case reflect.Slice, reflect.Map:
		return typed, fmt.Errorf("takes one value, not %v", value)
	}
	text := fmt.Sprint(plain(reflect.ValueOf(value)))
	switch p.Kind {
	case Text:
		return typed, p.setText(typed, text)
	case Boolean:
		truth, err := ParseBool(text)
		typed.SetBool(truth)
		return typed, err
	}
	return typed, p.setNumber(typed, text)
}

func (p Param) setText(typed reflect.Value, text string) error {
	if p.Choices != nil {
		i := slices.IndexFunc(p.Choices, func(c string) bool { return strings.EqualFold(c, strings.TrimSpace(text)) })
		if i < 0 {
			return UnknownName("value", text, p.Choices)
		}
		text = p.Choices[i]
	}
	if parser, ok := typed.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return parser.UnmarshalText([]byte(text))
	}
	typed.SetString(text)
	return nil
}

func (p Param) setNumber(typed reflect.Value, text string) error {
	const exactIntegers = 1 << 53
	x, err := ParseNumber(text)
	switch {
	case err != nil:
		return err
	case (x < p.Min || x > p.Max) && p.Range() != "":
		return fmt.Errorf("%s is out of range (%s)", text, p.Range())
	case x < p.Min || x > p.Max:
		return fmt.Errorf("%s is not finite", text)
	case p.Kind == Number && !typed.OverflowFloat(x):
		typed.SetFloat(x)
	case p.Kind == Number, math.Abs(x) > exactIntegers, typed.OverflowInt(int64(x)):
		return fmt.Errorf("%s is too large", text)
	case x != math.Trunc(x):
		return fmt.Errorf("%s is not a whole number", text)
	case p.PowerOfTwo && int64(x)&(int64(x)-1) != 0:
		return fmt.Errorf("%s is not a power of two", text)
	default:
		typed.SetInt(int64(x))
	}
	return nil
}

// Range puts the bounds into words, such as "0 to 1". It is empty if there are none.
func (p Param) Range() string {
	show := func(x float64) string { return strings.ToLower(strconv.FormatFloat(x, 'g', 10, 64)) }
	switch low, high := p.Min != -math.MaxFloat64, p.Max != math.MaxFloat64; {
	case low && high:
		return show(p.Min) + " to " + show(p.Max)
	case low:
		return "at least " + show(p.Min)
	case high:
		return "at most " + show(p.Max)
	}
	return ""
}

// spellings mends a minus sign pasted from a paper, and YAML's infinity.
var spellings = strings.NewReplacer("\u2212", "-", "\u2013", "-", ".inf", "inf")

// ParseBool reads true, yes, on or 1, and their opposites, in any letter case.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

// ParseNumber reads a number as people write it: 1e6, -inf, −3. NaN is refused.
func ParseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(spellings.Replace(strings.ToLower(strings.TrimSpace(text))), 64)
	if errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is too large", text)
	}
	if err != nil || math.IsNaN(x) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

func plain(v reflect.Value) any {
	if marshaler, ok := v.Interface().(encoding.TextMarshaler); ok {
		if text, err := marshaler.MarshalText(); err == nil {
			return string(text)
		}
	}
	switch {
	case v.CanInt():
		return int(v.Int())
	case v.Kind() == reflect.Float32:
		// Through the shortest decimal, so that 0.1 does not show as 0.10000000149.
		x, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, 32), 64)
		return x
	case v.CanFloat():
		return v.Float()
	case v.Kind() == reflect.Bool:
		return v.Bool()
	case v.Kind() == reflect.Slice:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = plain(v.Index(i))
		}
		return items
	}
	return fmt.Sprint(v.Interface())
}
