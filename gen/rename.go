package gen

import (
	"bytes"
	"go/ast"
	"go/format"
	"maps"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/gotype"
)

// A renamer gives private names of the generated files new spellings: limit becomes mmLimit.
//
// Go has two kinds of name: members, which are fields and methods, and all the rest. If
// every name of one kind and spelling is changed alike, locals included, the code means
// what it did. Fields are spared where that is safe, since the suite finds them by name.
type renamer struct {
	renamed  map[spelling]string
	fields   map[string]bool // of all structs
	embedded map[string]bool // types whose names are also fields
	used     map[string]bool // what a new name must not be
	spared   map[*ast.Ident]bool
}

type spelling struct {
	name   string
	member bool
}

// newRenamer chooses a name in place of each that clashes with one of the user's.
func newRenamer(generated []*goFile, claims []declaration) *renamer {
	r := &renamer{renamed: map[spelling]string{}, fields: map[string]bool{}, embedded: map[string]bool{}, used: map[string]bool{}}
	taken := declarationsOf(generated)
	for _, f := range generated {
		r.survey(f.tree)
		claims = append(claims, poolTypes(f.tree)...)
	}
	for _, d := range claims {
		r.used[d.name] = true
	}
	clashingFields := map[string]bool{}
	for _, d := range claims {
		if i := slices.IndexFunc(taken, d.clashesWith); i >= 0 && canGiveWay(d.name) {
			r.rename(spelling{d.name, d.owner != ""})
			clashingFields[d.name] = clashingFields[d.name] || taken[i].field
		}
	}
	for _, f := range generated {
		for _, name := range hiddenPoolTypes(f.tree) {
			r.rename(spelling{name: name})
		}
	}
	if slices.ContainsFunc(slices.Collect(maps.Keys(r.renamed)), func(old spelling) bool { return old.member }) {
		r.spared = namedFields(generated, r.fields)
		maps.DeleteFunc(r.spared, func(id *ast.Ident, _ bool) bool { return clashingFields[id.Name] })
	}
	return r
}

func (r *renamer) survey(tree *ast.File) {
	for n := range ast.Preorder(tree) {
		switch n := n.(type) {
		case *ast.Ident:
			r.used[n.Name] = true
		case *ast.StructType:
			for _, field := range n.Fields.List {
				for _, id := range field.Names {
					r.fields[id.Name] = true
				}
				if name := typeName(field.Type); field.Names == nil {
					r.fields[name], r.embedded[name] = true, true
				}
			}
		}
	}
}

func (r *renamer) rename(old spelling) {
	if r.renamed[old] != "" {
		return
	}
	name := "mm" + strings.ToUpper(old.name[:1]) + old.name[1:]
	for r.used[name] {
		name += "_"
	}
	r.renamed[old], r.used[name] = name, true
	if r.embedded[old.name] {
		r.renamed[spelling{old.name, !old.member}] = name
	}
}

// poolTypes returns the user's private types that generated code names.
func poolTypes(code ast.Node) (found []declaration) {
	members := memberNames(code, nil)
	for n := range ast.Preorder(code) {
		if id, ok := n.(*ast.Ident); ok && !members[id] {
			if name, isUsers := strings.CutPrefix(id.Name, gotype.UserPrefix); isUsers {
				found = append(found, declaration{name: name})
			}
		}
	}
	return found
}

// hiddenPoolTypes returns those that a parameter or a local of the same name would hide.
func hiddenPoolTypes(tree *ast.File) (names []string) {
	for _, decl := range tree.Decls {
		for _, d := range poolTypes(decl) {
			if mentions(decl, d.name) {
				names = append(names, d.name)
			}
		}
	}
	return names
}

// mentions reports whether code uses a name other than for a member.
func mentions(code ast.Node, name string) bool {
	members := memberNames(code, nil)
	for n := range ast.Preorder(code) {
		if id, ok := n.(*ast.Ident); ok && id.Name == name && !members[id] {
			return true
		}
	}
	return false
}

// rewrite returns a file with the new names, and with the user's names as the user spells them.
func (r *renamer) rewrite(f *goFile) ([]byte, error) {
	for _, spec := range f.tree.Imports {
		if name := importName(spec); spec.Name == nil && r.renamed[spelling{name: name}] != "" {
			spec.Name = &ast.Ident{Name: name, NamePos: spec.Pos()}
		}
	}
	members := memberNames(f.tree, r.fields)
	for n := range ast.Preorder(f.tree) {
		if id, ok := n.(*ast.Ident); ok && id != f.tree.Name {
			if name := r.renamed[spelling{id.Name, members[id]}]; name != "" && !r.spared[id] {
				id.Name = name
			}
			id.Name = strings.TrimPrefix(id.Name, gotype.UserPrefix)
		}
	}
	for _, group := range f.tree.Comments {
		for _, c := range group.List {
			r.rewriteLinkname(c)
		}
	}
	var text bytes.Buffer
	err := format.Node(&text, f.fset, f.tree)
	return text.Bytes(), err
}

// rewriteLinkname mends the one directive that names a function.
func (r *renamer) rewriteLinkname(c *ast.Comment) {
	if words := strings.Fields(c.Text); len(words) > 1 && words[0] == "//go:linkname" {
		if name := r.renamed[spelling{name: words[1]}]; name != "" {
			words[1] = name
			c.Text = strings.Join(words, " ")
		}
	}
}
