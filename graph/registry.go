package graph

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"
)

// Type describes a kind of block.
type Type struct {
	Name    string
	Summary string
	Package string // import path of the Go package that defines it
	Params  []Param
	Ports   []Port

	defaults reflect.Value
}

var registry = struct {
	sync.RWMutex
	types map[string]*Type
}{types: map[string]*Type{}}

// Register makes a block type available to flows, as "folder.name". The value's fields hold the
// parameters' defaults. Call it from init: it panics if the name is taken or the struct is no block.
func Register(name, summary string, defaults any) {
	t, err := typeOf(name, summary, defaults)
	registry.Lock()
	defer registry.Unlock()
	if err == nil && registry.types[name] != nil {
		err = fmt.Errorf("the name is taken by package %s", registry.types[name].Package)
	}
	if err != nil {
		panic(fmt.Sprintf("graph.Register(%q): %v", name, err))
	}
	registry.types[name] = t
}

// Types lists the registered block types by name.
func Types() []*Type {
	registry.RLock()
	defer registry.RUnlock()
	var types []*Type
	for _, name := range slices.Sorted(maps.Keys(registry.types)) {
		types = append(types, registry.types[name])
	}
	return types
}

// Lookup finds a registered block type.
func Lookup(name string) (*Type, error) {
	registry.RLock()
	defer registry.RUnlock()
	if t := registry.types[name]; t != nil {
		return t, nil
	}
	return nil, UnknownName("block type", name, slices.Sorted(maps.Keys(registry.types)))
}

// Param finds one of the type's parameters.
func (t *Type) Param(name string) (Param, error) {
	var names []string
	for _, p := range t.Params {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return Param{}, UnknownName("parameter", name, names)
}

func typeOf(name, summary string, defaults any) (*Type, error) {
	value := reflect.Indirect(reflect.ValueOf(defaults))
	if value.Kind() != reflect.Struct {
		return nil, fmt.Errorf("a block is a struct, not %T", defaults)
	}
	t := &Type{Name: name, Summary: summary, Package: value.Type().PkgPath(), defaults: value}
	switch t.instance().Addr().Interface().(type) {
	case frameWorker, trialWorker:
	default:
		return nil, fmt.Errorf("%T has neither Work(*graph.Frame) error nor Trial(*graph.Trial) error", defaults)
	}
	// Visible fields include those of embedded structs, so that blocks can share parameters.
	for _, field := range reflect.VisibleFields(value.Type()) {
		port, isPort := portOf(field)
		isParam := field.Tag.Get("param") != ""
		switch {
		case (isPort || isParam) && !field.IsExported():
			return nil, fmt.Errorf("field %s must be exported", field.Name)
		case isPort:
			t.Ports = append(t.Ports, port)
		case isParam:
			param, err := paramOf(field, value.FieldByIndex(field.Index))
			if err != nil {
				return nil, err
			}
			t.Params = append(t.Params, param)
		}
	}
	return t, nil
}

// instance returns a fresh, addressable copy of the defaults.
func (t *Type) instance() reflect.Value {
	block := reflect.New(t.defaults.Type()).Elem()
	block.Set(t.defaults)
	return block
}
