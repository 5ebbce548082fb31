package fold

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// A file is a template's text and the tree that matches it.
type file struct {
	name  string
	text  string
	flags map[string]bool
	tree  *ast.File
	seams bool // its functions are seams
}

// An edit replaces the bytes from start up to end.
type edit struct {
	start, end int
	text       string
}

func (f *file) parse() (err error) {
	f.tree, err = parser.ParseFile(token.NewFileSet(), f.name, f.text, parser.ParseComments|parser.SkipObjectResolution)
	return err
}

// apply makes the edits, but for any that lie inside another.
func (f *file) apply(edits []edit) error {
	if len(edits) == 0 {
		return nil
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	var out strings.Builder
	done := 0
	for _, e := range edits {
		if e.start >= done {
			out.WriteString(f.text[done:e.start])
			out.WriteString(e.text)
			done = e.end
		}
	}
	f.text = out.String() + f.text[done:]
	return f.parse()
}

func (f *file) offset(p token.Pos) int { return int(p - f.tree.FileStart) }

func (f *file) between(from, to token.Pos) string { return f.text[f.offset(from):f.offset(to)] }

func (f *file) source(n ast.Node) string { return f.between(n.Pos(), n.End()) }

func (f *file) replace(n ast.Node, text string) edit {
	return edit{f.offset(n.Pos()), f.offset(n.End()), text}
}

func (f *file) lineStart(at int) int { return strings.LastIndexByte(f.text[:at], '\n') + 1 }

func (f *file) lineEnd(at int) int {
	if i := strings.IndexByte(f.text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(f.text)
}

// remove cuts the lines of n, with the comment lines just above them.
func (f *file) remove(n ast.Node) edit {
	start := f.lineStart(f.offset(n.Pos()))
	if strings.TrimSpace(f.text[start:f.offset(n.Pos())]) != "" {
		return f.replace(n, "") // it shares its line
	}
	for start > 0 {
		above := f.lineStart(start - 1)
		if !strings.HasPrefix(strings.TrimSpace(f.text[above:start]), "//") {
			break
		}
		start = above
	}
	return edit{start, f.lineEnd(f.offset(n.End())), ""}
}

// empty reports whether f has neither a declaration nor the package's comment.
// empty reports whether f has neither a declaration, nor any words before its package clause.
func (f *file) empty() bool {
	for _, group := range f.tree.Comments {
		if group.Pos() < f.tree.Package && group.Text() != "" { // Text leaves out directives.
			return false
		}
	}
	return len(f.tree.Decls) == 0
}
