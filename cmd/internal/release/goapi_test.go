package release

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

// goAPI lists what other modules can name, a line each. It leaves out the names of arguments, which may change.
func goAPI(t *testing.T) (lines []string) {
	packages := listPackages(t, "-json=ImportPath,Name,Export", "-export", "-deps", "./...")
	compiled := map[string]string{}
	for _, p := range packages {
		compiled[p.ImportPath] = p.Export
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, p := range packages {
		path, ours := inModule(p.ImportPath)
		if !ours || p.Name == "main" || slices.Contains(strings.Split(path, "/"), "internal") {
			continue
		}
		loaded, err := loader.Import(p.ImportPath)
		if err != nil {
			t.Fatal(err)
		}
		api := &packageAPI{Package: loaded, path: path}
		api.add("package")
		for _, name := range loaded.Scope().Names() {
			if object := loaded.Scope().Lookup(name); object.Exported() {
				api.object(object)
			}
		}
		lines = append(lines, api.lines...)
	}
	return lines
}

type packageAPI struct {
	*types.Package
	path  string
	lines []string
}

func (a *packageAPI) add(format string, args ...any) {
	a.lines = append(a.lines, a.path+": "+fmt.Sprintf(format, args...))
}

func (a *packageAPI) object(object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		a.add("const %s %s = %s", object.Name(), a.text(object.Type()), object.Val().ExactString())
	case *types.Var:
		a.add("var %s %s", object.Name(), a.text(object.Type()))
	case *types.Func:
		a.add("func %s%s", object.Name(), a.signature(object))
	case *types.TypeName:
		if object.IsAlias() {
			a.add("type %s = %s", object.Name(), a.text(types.Unalias(object.Type())))
		} else {
			a.named(object.Name(), object.Type())
		}
	}
}

func (a *packageAPI) named(name string, t types.Type) {
	switch inner := t.Underlying().(type) {
	case *types.Struct:
		a.add("type %s struct", a.text(t))
		a.fields(name, inner)
	case *types.Interface:
		// One line for all methods, since a further one breaks those who implement it.
		var methods []string
		for method := range inner.Methods() {
			methods = append(methods, method.Name()+a.signature(method))
		}
		a.add("type %s interface{%s}", a.text(t), strings.Join(methods, "; "))
	default:
		a.add("type %s %s", a.text(t), a.text(inner))
	}
	// A value's methods are also its pointer's, so each gets the receiver that asks the least.
	ofValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method, receiver := selection.Obj().(*types.Func), name
		if ofValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "*" + name
		}
		if method.Exported() {
			a.add("method (%s) %s%s", receiver, method.Name(), a.signature(method))
		}
	}
}

func (a *packageAPI) fields(owner string, s *types.Struct) {
	for field := range s.Fields() {
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		switch {
		case field.Exported() && field.Embedded():
			a.add("field %s embeds %s", owner, a.text(field.Type()))
		case field.Exported():
			a.add("field %s.%s %s", owner, field.Name(), a.text(field.Type()))
		case field.Embedded() && isStruct:
			a.fields(owner, inner)
		}
	}
}

func (a *packageAPI) signature(f *types.Func) string {
	var typeParams []string
	for p := range f.Signature().TypeParams().TypeParams() {
		typeParams = append(typeParams, a.text(p)+" "+a.text(p.Constraint()))
	}
	text := strings.TrimPrefix(a.text(f.Signature()), "func")
	if typeParams != nil {
		return "[" + strings.Join(typeParams, ", ") + "]" + text
	}
	return text
}

func (a *packageAPI) text(t types.Type) string {
	return types.TypeString(unnamed(t), func(other *types.Package) string {
		if other == a.Package {
			return ""
		}
		return other.Name()
	})
}

// unnamed takes the names off the arguments and results of a function type.
func unnamed(t types.Type) types.Type {
	signature, ok := t.(*types.Signature)
	if !ok {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var bare []*types.Var
		for v := range tuple.Variables() {
			bare = append(bare, types.NewParam(token.NoPos, nil, "", unnamed(v.Type())))
		}
		return types.NewTuple(bare...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
