package gotype

import (
	"errors"
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/packages"
)

// widest lays types out as a 64-bit host does. No target gives one more bytes or a
// stricter alignment, so its figures suit both the board and the tests.
var widest = types.SizesFor("gc", "amd64")

// Type is a named type that holds no pointer.
type Type struct {
	Size, Align int64 // bytes; Size is negative if it overflows
	name        *types.TypeName
	source      *source
	onHost      *Type
}

func (s *source) lookup(name string) (*Type, error) {
	path, ident := split(name)
	p := s.own
	if path != "" {
		p = s.byPath[path]
	}
	if err := s.checkImport(p); err != nil {
		return nil, err
	}
	found, ok := p.Types.Scope().Lookup(ident).(*types.TypeName)
	switch {
	case !ok && path == "":
		return nil, absentf("but no Go file of yours in %s declares it; declare it there, or write import/path.%s%s", s.dir, ident, syntaxError(p))
	case !ok:
		return nil, absentf("but its package declares no such type%s", syntaxError(p))
	case p != s.own && !found.Exported():
		return nil, errors.New("which is not exported")
	}
	if generic, ok := found.Type().(interface{ TypeParams() *types.TypeParamList }); ok && generic.TypeParams().Len() > 0 {
		return nil, fmt.Errorf("which is generic; name an instance, as in `type Mine = %s[uint8]`", ident)
	}
	if note := syntaxError(p); note != "" { // the parser may have skipped a field
		return nil, fmt.Errorf("but its package cannot be read%s", note)
	}
	if err := checkPlain(found.Type(), ident); err != nil {
		return nil, err
	}
	t := &Type{Size: widest.Sizeof(found.Type()), Align: widest.Alignof(found.Type()), name: found, source: s}
	t.onHost = t
	return t, nil
}

func syntaxError(p *packages.Package) string {
	for _, err := range p.Errors {
		if err.Kind == packages.ParseError {
			return " (" + oneLine(err.Error()) + ")"
		}
	}
	return ""
}

// checkImport returns why the generated package could not import p.
func (s *source) checkImport(p *packages.Package) error {
	switch {
	case p == s.own:
		return nil
	case p == nil:
		return absentf("but there is no such package")
	case len(p.GoFiles) == 0 && len(p.Errors) > 0:
		return absentf("but its package cannot be read: %s", oneLine(p.Errors[0].Msg))
	case p.Name == "main":
		return errors.New("but package main cannot be imported; move the type to the generated package")
	case !s.mayImport(p.PkgPath):
		return fmt.Errorf("but %s may not import that internal package", s.own.PkgPath)
	}
	for from := range packages.Postorder([]*packages.Package{p}) {
		// The imports are read from the files, since a loaded graph has had its cycles cut.
		for _, file := range from.Syntax {
			for _, spec := range file.Imports {
				if strings.Trim(spec.Path.Value, "\"`") == s.own.PkgPath {
					return fmt.Errorf("which makes an import cycle: %s imports %s; move the type there, or to a package of its own", from.PkgPath, s.own.PkgPath)
				}
			}
		}
	}
	return nil
}

// mayImport applies Go's rule on internal packages.
func (s *source) mayImport(path string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	return i < 0 || i > 0 && strings.HasPrefix(s.own.PkgPath+"/", path[:i])
}

// checkPlain refuses what Go's collector would have to see. path is how Go code reaches t.
func checkPlain(t types.Type, path string) error {
	what := "a pointer"
	switch t := t.Underlying().(type) {
	case *types.Array:
		return checkPlain(t.Elem(), path+"[i]")
	case *types.Struct:
		for field := range t.Fields() {
			if err := checkPlain(field.Type(), path+"."+field.Name()); err != nil {
				return err
			}
		}
		return nil
	case *types.Basic:
		switch kind := t.Kind(); {
		case kind == types.Invalid:
			return absentf("but the type of %s is undefined, or does not compile under plain Go", path)
		case kind == types.String:
			what = "a string"
		case kind != types.UnsafePointer:
			return nil
		}
	case *types.Slice:
		what = "a slice"
	case *types.Map:
		what = "a map"
	case *types.Chan:
		what = "a channel"
	case *types.Signature:
		what = "a function"
	case *types.Interface:
		what = "an interface"
	}
	return fmt.Errorf("but %s is %s, and Go's collector does not look in a buffer; use numbers, arrays, structs or a Buf", path, what)
}
