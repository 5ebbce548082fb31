package translate

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// annotate puts the comment that follows a spec or a field on the last line.
func (w *writer) annotate(comment *ast.CommentGroup) {
	w.out[len(w.out)-1].Comment = strings.TrimSpace(comment.Text())
}

// initialValue returns the expression that a spec gives a name, or nil.
func initialValue(spec *ast.ValueSpec, object types.Object) ast.Expr {
	i := slices.IndexFunc(spec.Names, func(name *ast.Ident) bool { return name.Pos() == object.Pos() })
	if i >= len(spec.Values) {
		return nil
	}
	return spec.Values[i]
}

// isEnumerator reports whether d is one of a group of small constants that have a type and no formula.
func (d *decl) isEnumerator() bool {
	c, ok := d.object.(*types.Const)
	if !ok || !d.group.Lparen.IsValid() || typeName(c.Type()) == "" || !isBasic(c.Type(), types.IsInteger) {
		return false
	}
	for _, spec := range d.group.Specs {
		for _, value := range spec.(*ast.ValueSpec).Values {
			_, isLiteral := value.(*ast.BasicLit)
			if !isLiteral && !strings.HasPrefix(types.ExprString(value), "iota") {
				return false
			}
		}
	}
	return fitsShortInt(c.Val())
}

func (w *writer) defineConstant(c *types.Const) {
	spec := w.decl.node.(*ast.ValueSpec)
	source := initialValue(spec, c)
	w.out.Comment(w.docText())
	switch {
	case isString(c.Type()):
		w.defineText(w.decl.name, constant.StringVal(c.Val()))
	case w.decl.isEnumerator():
		value := c.Val().String()
		if literal, ok := source.(*ast.BasicLit); ok {
			value = literal.Value
		}
		w.out.Add("%s = %s,", w.decl.name, value)
	case source == nil || strings.Contains(types.ExprString(source), "iota"):
		w.out.Add("#define %s %s", w.decl.name, number(c.Val()).Grouped())
	default:
		w.out.Add("#define %s %s", w.decl.name, w.value(source).Grouped())
	}
	w.annotate(spec.Comment)
}

// defineText defines a constant string. One that is no text becomes a table of bytes.
func (w *writer) defineText(name, text string) {
	const (
		longestLiteral = 4095 // C99 promises no more.
		piece          = 80
	)
	switch {
	case strings.Contains(text, "\x00") || len(text) > longestLiteral:
		var bytes []string
		for _, b := range []byte(text) {
			bytes = append(bytes, strconv.Itoa(int(int8(b))))
		}
		if !strings.Contains(text, "\x00") {
			bytes = append(bytes, "0")
		}
		w.out.Add("static const char %s[] = {", name)
		w.out.Nest(ctext.Lines{{Code: strings.Join(bytes, ", ") + ","}})
		w.out.Add("};")
	case len(text) > piece:
		w.out.Add("static const char %s[] =", name)
		for part := range slices.Chunk([]byte(text), piece) {
			w.out.Nest(ctext.Lines{{Code: ctext.Quote(string(part))}})
		}
		w.out[len(w.out)-1].Code += ";"
	default:
		w.out.Add("static const char %s[] = %s;", name, ctext.Quote(text))
	}
}

func (w *writer) defineType(object *types.TypeName) {
	spec := w.decl.node.(*ast.TypeSpec)
	w.out.Comment(w.docText())
	switch source := spec.Type.(type) {
	case *ast.StructType:
		w.out.Add("%s {", w.decl.name)
		w.out.Nest(w.nested(func() { w.defineFields(object.Type().Underlying().(*types.Struct), source) }))
		w.out.Add("};")
	case *ast.ArrayType: // It is a slice, since an array's type is written out wherever it is used.
		w.out.Add("%s {", w.decl.name)
		w.out.Nest(ctext.Lines{{Code: w.declare(element(object.Type()), nil, "*data") + ";"}, {Code: "int length;"}})
		w.out.Add("};")
	default:
		w.out.Add("typedef %s;", w.declare(w.info.TypeOf(source), source, w.decl.name))
	}
	w.annotate(spec.Comment)
}

func (w *writer) defineFields(s *types.Struct, source *ast.StructType) {
	if s.NumFields() == 0 {
		panic(w.refuse(source, "an empty struct"))
	}
	next := 0
	for _, line := range source.Fields.List {
		w.at = line
		typ := s.Field(next).Type()
		if typeName(typ) == codeType {
			typ = typ.Underlying() // The tables must be no larger than in Go.
		}
		var names []string
		for range max(len(line.Names), 1) {
			names, next = append(names, fieldName(s.Field(next))), next+1
		}
		w.out.Comment(respell(line.Doc.Text(), s.Field(next-1)))
		if isStruct(typ) || isBasic(typ, types.IsInteger|types.IsBoolean) {
			names = []string{strings.Join(names, ", ")}
		}
		for _, name := range names {
			w.out.Add("%s;", w.declare(typ, line.Type, name))
		}
		w.annotate(line.Comment)
	}
}

func (w *writer) defineVariable(v *types.Var) {
	spec := w.decl.node.(*ast.ValueSpec)
	w.out.Comment(w.docText())
	switch source := initialValue(spec, v).(type) {
	case nil:
		w.out.Add("static %s %s;", w.placement(v), w.declare(v.Type(), spec.Type, w.decl.name))
	case *ast.CompositeLit:
		w.defineTable(w.decl.name, source)
	default:
		panic(w.refuse(source, "a variable that starts with a value, and is no constant table"))
	}
	w.annotate(spec.Comment)
}

// placement returns the attributes that say where a variable lies.
func (w *writer) placement(v *types.Var) string {
	attributes := w.withPrefix(w.helper("MM_DATA"))
	if section, found := w.decl.directive("go:section"); found {
		attributes = w.withPrefix(w.helper("MM_SECTION")) + "(" + ctext.Quote(section) + ")"
	}
	// Anything but the buffers' bytes has the alignment that it needs by its type.
	if align, found := w.decl.directive("go:align"); found && isByte(element(v.Type())) {
		attributes += " " + w.withPrefix(w.helper("MM_ALIGNED")) + "(" + align + ")"
	}
	return attributes
}
