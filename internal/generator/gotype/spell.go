package gotype

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
)

// ImportPrefix keeps the name of a type's package apart from the generated names.
const ImportPrefix = "pkg"

// UserPrefix marks each private name of the user's in generated code, until gen takes it off.
// So a private name of the manager's that is spelled the same can be told apart, and renamed.
const UserPrefix = "mmgenUser_"

func userName(o types.Object) string {
	if o.Exported() || o.Name() == "_" {
		return o.Name()
	}
	return UserPrefix + o.Name()
}

// named is a defined type or an alias.
type named interface {
	types.Type
	Obj() *types.TypeName
	TypeArgs() *types.TypeList
}

// Code is the type's name in the generated package.
func (t *Type) Code() *jen.Statement { return t.source.spell(t.name.Type()) }

// Local returns the type's name if the generated package is where it is declared.
func (t *Type) Local() string {
	if t.name.Pkg() != t.source.own.Types || t.source.settled(t.name) {
		return ""
	}
	return t.name.Name()
}

// Assertions returns statements that compile only while the type, and each type
// in it, is as it was read. They hold for any word size.
func (t *Type) Assertions() (list []jen.Code) {
	s := t.source
	var seen []types.Type
	var visit func(types.Type)
	visit = func(t types.Type) {
		if n, ok := t.(named); ok {
			if s.settled(n.Obj()) || slices.Contains(seen, t) {
				return
			}
			if seen = append(seen, t); s.canName(t) {
				list = append(list, s.assert(n)...)
			}
		}
		switch t := t.Underlying().(type) {
		case *types.Array:
			visit(t.Elem())
		case *types.Struct:
			for field := range t.Fields() {
				visit(field.Type())
			}
		}
	}
	visit(t.name.Type())
	return list
}

// settled reports whether a type is the standard library's or the manager's, and so not the user's to change.
func (s *source) settled(name *types.TypeName) bool {
	return name.Pkg() == nil || s.byPath[name.Pkg().Path()].Module == nil ||
		filepath.Base(s.own.Fset.Position(name.Pos()).Filename) == stubFile
}

// assert converts a type to what it was. Where another package hides a part of
// it, that leaves its size, its alignment and the fields that show.
func (s *source) assert(t named) (list []jen.Code) {
	value := func(t types.Type) *jen.Statement { return jen.New(s.spell(t)) }
	convert := func(to types.Type, pointer jen.Code) jen.Code {
		return jen.Id("_").Op("=").Parens(jen.Op("*").Add(s.spell(to))).Call(pointer)
	}
	if s.canName(t.Underlying()) {
		return []jen.Code{convert(t.Underlying(), value(t))}
	}
	for _, measure := range []string{"Sizeof", "Alignof"} {
		array := func(t types.Type) *jen.Statement {
			return jen.Index(jen.Qual("unsafe", measure).Call(jen.Op("*").Add(value(t)))).Byte()
		}
		list = append(list, jen.Var().Id("_").Op("*").Add(array(t)).Op("=").New(array(t.Underlying())))
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if s.sees(field) && field.Name() != "_" && s.canName(field.Type()) {
				list = append(list, convert(field.Type(), jen.Op("&").Add(value(t)).Dot(userName(field))))
			}
		}
	}
	return list
}

func (s *source) sees(o types.Object) bool { return o.Exported() || o.Pkg() == s.own.Types }

// fromC reports whether cgo declared a type. Only a file that imports "C" can name such a one.
func fromC(name *types.TypeName) bool { return strings.HasPrefix(name.Name(), "_Ctype_") }

// canName reports whether spell gives t itself.
func (s *source) canName(t types.Type) bool {
	switch t := t.(type) {
	case named:
		for arg := range t.TypeArgs().Types() {
			if !s.canName(arg) {
				return false
			}
		}
		return s.sees(t.Obj()) && !fromC(t.Obj()) && s.mayImport(t.Obj().Pkg().Path())
	case *types.Array:
		return s.canName(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if !s.sees(field) || !s.canName(field.Type()) {
				return false
			}
		}
		return true
	}
	basic, ok := t.(*types.Basic)
	return ok && basic.Kind() != types.UnsafePointer
}

// spell writes t, with the same layout in place of any part that cannot be named.
func (s *source) spell(t types.Type) *jen.Statement {
	switch t := t.(type) {
	case named:
		if !s.canName(t) {
			return s.spell(t.Underlying())
		}
		name := jen.Qual(t.Obj().Pkg().Path(), t.Obj().Name())
		if t.Obj().Pkg() == s.own.Types {
			name = jen.Id(userName(t.Obj()))
		}
		return name.TypesFunc(func(g *jen.Group) {
			for arg := range t.TypeArgs().Types() {
				g.Add(s.spell(arg))
			}
		})
	case *types.Array:
		return jen.Index(jen.Lit(int(t.Len()))).Add(s.spell(t.Elem()))
	case *types.Struct:
		return jen.StructFunc(func(g *jen.Group) {
			for field := range t.Fields() {
				if field.Embedded() && s.canName(field.Type()) {
					g.Add(s.spell(field.Type()))
				} else {
					g.Id(userName(field)).Add(s.spell(field.Type()))
				}
			}
		})
	}
	return jen.Id(t.String())
}
