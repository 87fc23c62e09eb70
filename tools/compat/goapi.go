package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/constant"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const module = "github.com/mbgm/mbgm-matroid"

// packages are type-checked packages by import path. They are always read from
// source, because the compiler's export data changes with the version of Go.
type packages map[string]*types.Package

// Import implements [types.Importer].
func (p packages) Import(path string) (*types.Package, error) {
	for _, known := range []string{path, "vendor/" + path} { // the standard library vendors
		if p[known] != nil {
			return p[known], nil
		}
	}
	return nil, fmt.Errorf("package %s is not loaded", path)
}

// add checks the declarations in files, whose imports must be there already.
func (p packages) add(path string, positions *token.FileSet, files []*ast.File) (err error) {
	config := types.Config{Importer: p, IgnoreFuncBodies: true}
	p[path], err = config.Check(path, positions, files, nil)
	return err
}

// load returns the packages of a checkout with all that they import.
func load(checkout string) (packages, error) {
	list := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,GoFiles", "./...")
	list.Dir, list.Env = checkout, append(os.Environ(), "CGO_ENABLED=0")
	listed, err := output(list)
	if err != nil {
		return nil, err
	}
	loaded, positions := packages{"unsafe": types.Unsafe}, token.NewFileSet()
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var next struct {
			ImportPath, Dir string
			GoFiles         []string
		}
		if err := decoder.Decode(&next); err != nil {
			return nil, err
		}
		if loaded[next.ImportPath] != nil || len(next.GoFiles) == 0 {
			continue
		}
		files := make([]*ast.File, len(next.GoFiles))
		for i, name := range next.GoFiles {
			if files[i], err = parser.ParseFile(positions, filepath.Join(next.Dir, name), nil, parser.SkipObjectResolution); err != nil {
				return nil, err
			}
		}
		if err := loaded.add(next.ImportPath, positions, files); err != nil {
			return nil, err
		}
	}
	return loaded, nil
}

func isPublic(p *types.Package) bool {
	return strings.HasPrefix(p.Path(), module) && p.Name() != "main" && !strings.Contains(p.Path()+"/", "/internal/")
}

// packageMark starts each package of a record, and is followed by its import path.
const packageMark = "//// "

// declarations returns what the public packages of a checkout export, as Go
// source with no function bodies. Each package follows those that it imports.
func declarations(checkout string) ([]byte, error) {
	loaded, err := load(checkout)
	if err != nil {
		return nil, err
	}
	var order []*types.Package
	var visit func(*types.Package)
	visit = func(p *types.Package) {
		if isPublic(p) && !slices.Contains(order, p) {
			for _, imported := range p.Imports() {
				visit(imported)
			}
			order = append(order, p)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(loaded)) {
		visit(loaded[path])
	}
	var all []byte
	for _, p := range order {
		source, err := format.Source(declare(p))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Path(), err)
		}
		all = fmt.Appendf(all, "%s%s\n%s\n", packageMark, p.Path(), source)
	}
	return all, nil
}

func declare(p *types.Package) []byte {
	imports := map[string]bool{}
	qualify := func(other *types.Package) string {
		if other == p {
			return ""
		}
		imports[other.Path()] = true
		return other.Name()
	}
	var body bytes.Buffer
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch object := object.(type) {
		case *types.Const:
			kind := types.TypeString(object.Type(), qualify)
			if strings.HasPrefix(kind, "untyped ") {
				kind = ""
			}
			value := object.Val().ExactString()
			if object.Val().Kind() == constant.Float {
				value = "1.0 * " + value // the exact form is a ratio of integers
			}
			fmt.Fprintf(&body, "const %s %s = %s\n", name, kind, value)
		case *types.TypeName:
			declareType(&body, object, qualify)
		case *types.Func:
			fmt.Fprintln(&body, types.ObjectString(object, qualify), "{}") // a generic function needs a body
		default:
			fmt.Fprintln(&body, types.ObjectString(object, qualify))
		}
	}
	source := fmt.Appendf(nil, "package %s\n", p.Name())
	for _, path := range slices.Sorted(maps.Keys(imports)) {
		source = fmt.Appendf(source, "import %q\n", path)
	}
	return append(source, body.Bytes()...)
}

// isSealed reports whether an interface has an unexported method. Such a method is no part
// of the promise, and may name internal types.
func isSealed(methods *types.Interface) bool {
	return slices.ContainsFunc(slices.Collect(methods.Methods()), func(m *types.Func) bool { return !m.Exported() })
}

// declareType writes a type with its exported fields and methods, promoted ones too.
func declareType(body *bytes.Buffer, object *types.TypeName, qualify types.Qualifier) {
	declared := object.Type()
	if fields, ok := declared.Underlying().(*types.Struct); ok && !object.IsAlias() {
		fmt.Fprintf(body, "type %s struct {\n", types.TypeString(declared, qualify))
		for field := range fields.Fields() {
			switch {
			case field.Exported() && field.Embedded():
				fmt.Fprintln(body, types.TypeString(field.Type(), qualify))
			case field.Exported():
				fmt.Fprintln(body, field.Name(), types.TypeString(field.Type(), qualify))
			}
		}
		if !types.Comparable(declared) {
			fmt.Fprintln(body, "_ func() // not comparable")
		}
		fmt.Fprintln(body, "}")
	} else if methods, ok := declared.Underlying().(*types.Interface); ok && isSealed(methods) {
		fmt.Fprintf(body, "type %s interface {\nsealed()\n", object.Name())
		for method := range methods.Methods() {
			if method.Exported() {
				fmt.Fprintln(body, method.Name()+strings.TrimPrefix(types.TypeString(method.Type(), qualify), "func"))
			}
		}
		fmt.Fprintln(body, "}")
	} else {
		fmt.Fprintln(body, types.ObjectString(object, qualify))
	}
	if object.IsAlias() {
		return
	}
	for method := range types.NewMethodSet(types.NewPointer(declared)).Methods() {
		if name := method.Obj().Name(); token.IsExported(name) {
			receiver := object.Name()
			if types.NewMethodSet(declared).Lookup(nil, name) == nil {
				receiver = "*" + receiver
			}
			fmt.Fprintf(body, "func (%s) %s%s\n", receiver, name, strings.TrimPrefix(types.TypeString(method.Type(), qualify), "func"))
		}
	}
}
