package graph

import (
	"reflect"
	"strings"
)

// In is an input port that takes wires of type T. Its name is the field's, in lower case.
// The tag port:"optional" lets it stay open; a help tag describes it.
type In[T any] struct{ wire *T }

// Get returns what the wire carries, or nil if an optional port is open. The pointer is the same
// from Setup on; the numbers behind it change with each frame.
func (p *In[T]) Get() *T { return p.wire }

// Out is an output port that gives wires of type T.
//
// If Setup does not set it, it is shaped like the block's first input of the same type, through
// that type's method Like(*Setup) *T. Failing that, a method After(s *Setup, input any) *T may shape
// it from an input of another type: so a detector's bits follow from its signal.
type Out[T any] struct{ wire *T }

// Set puts a wire on the port, in Setup. It may be an input's own wire, which then passes at no cost.
func (p *Out[T]) Set(wire *T) { p.wire = wire }

// Get returns the wire, for the block to fill.
func (p *Out[T]) Get() *T { return p.wire }

// Tap is an input port that takes a wire of any type.
type Tap struct{ wire any }

// Get returns the pointer that the wire carries.
func (p *Tap) Get() any { return p.wire }

// Port describes one port of a block type.
type Port struct {
	Name     string
	Wire     string // the wire's type, such as signal.Samples
	Help     string
	Input    bool
	Optional bool

	field []int
	wire  reflect.Type // nil for a Tap
}

type inlet interface {
	wireType() reflect.Type
	bind(wire any)
}

type outlet interface {
	wireType() reflect.Type
	// finish returns the port's wire, or nil if it has none and cannot copy the shape of an input.
	finish(s *Setup, inputs []any) any
}

func (*In[T]) wireType() reflect.Type  { return reflect.TypeFor[T]() }
func (*Out[T]) wireType() reflect.Type { return reflect.TypeFor[T]() }
func (*Tap) wireType() reflect.Type    { return nil }
func (p *In[T]) bind(wire any)         { p.wire = wire.(*T) }
func (p *Tap) bind(wire any)           { p.wire = wire }

func (p *Out[T]) finish(s *Setup, inputs []any) any {
	for _, input := range inputs {
		if model, ok := input.(interface{ Like(*Setup) *T }); ok && p.wire == nil {
			p.wire = model.Like(s)
		}
	}
	for _, input := range inputs {
		if shaper, ok := any(p.wire).(interface{ After(*Setup, any) *T }); ok && p.wire == nil {
			p.wire = shaper.After(s, input)
		}
	}
	if p.wire == nil {
		return nil
	}
	return p.wire
}

// portOf describes a struct field if it is a port.
func portOf(field reflect.StructField) (Port, bool) {
	port := Port{
		Name:     strings.ToLower(field.Name),
		Wire:     "any",
		Help:     field.Tag.Get("help"),
		Optional: field.Tag.Get("port") == "optional",
		field:    field.Index,
	}
	switch p := reflect.New(field.Type).Interface().(type) {
	case inlet:
		port.Input, port.wire = true, p.wireType()
	case outlet:
		port.wire = p.wireType()
	default:
		return Port{}, false
	}
	if port.wire != nil {
		port.Wire = port.wire.String()
	}
	return port, true
}

func (p Port) takes(output Port) bool { return p.wire == nil || p.wire == output.wire }
