package fold

import (
	"fmt"
	"go/ast"
	"go/parser"
	"regexp"
	"strings"
)

const (
	fileDirective  = "//mmgen:file "
	ifDirective    = "//mmgen:if "
	seamsDirective = "//mmgen:seams\n"
)

var conditionalComment = regexp.MustCompile(`^(\s*//) \{([!&|() A-Za-z]+)\}(.*\n)`)

// load parses a template and applies its directives. It returns nil for a file that is left out.
func load(name string, text []byte, flags map[string]bool) (*file, error) {
	f := &file{name: name, flags: flags}
	var out strings.Builder
	for line := range strings.Lines(string(text)) {
		if line == seamsDirective {
			f.seams = true
			continue
		}
		expr, isFile := strings.CutPrefix(line, fileDirective)
		if isFile {
			line = ""
		} else if !strings.Contains(line, "// {") {
			out.WriteString(line)
			continue
		} else if match := conditionalComment.FindStringSubmatch(line); match != nil {
			expr, line = match[2], match[1]+match[3]
		} else {
			expr = "true"
		}
		holds, err := f.eval(expr)
		if err != nil || isFile && !holds {
			return nil, err
		}
		if holds {
			out.WriteString(line)
		}
	}
	f.text = out.String()
	if err := f.parse(); err != nil {
		return nil, err
	}
	edits, err := f.directiveEdits()
	if err == nil {
		err = f.apply(edits)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

func (f *file) eval(expr string) (bool, error) {
	tree, err := parser.ParseExpr(expr)
	if err == nil {
		if value, known := f.constant(tree); known {
			return value, nil
		}
	}
	return false, fmt.Errorf("%s: %q is not made of known flags", f.name, strings.TrimSpace(expr))
}

func (f *file) directiveEdits() ([]edit, error) {
	var edits []edit
	var starts map[int]ast.Node
	for _, group := range f.tree.Comments {
		for i, comment := range group.List {
			expr, ok := strings.CutPrefix(comment.Text, ifDirective)
			if !ok {
				continue
			}
			holds, err := f.eval(expr)
			if err != nil {
				return nil, err
			}
			if holds {
				edits = append(edits, f.removeDirective(group, i))
				continue
			}
			if starts == nil {
				starts = f.lineNodes()
			}
			target := starts[f.lineEnd(f.offset(group.End()))]
			if target == nil {
				return nil, fmt.Errorf("%s: nothing follows %q", f.name, comment.Text)
			}
			edits = append(edits, f.remove(target))
		}
	}
	return edits, nil
}

// lineNodes maps the start of each line to the outermost node that begins on it.
func (f *file) lineNodes() map[int]ast.Node {
	starts := map[int]ast.Node{}
	ast.Inspect(f.tree, func(n ast.Node) bool {
		switch n.(type) {
		case ast.Decl, ast.Spec, ast.Stmt, *ast.Field, *ast.KeyValueExpr:
			if at := f.lineStart(f.offset(n.Pos())); starts[at] == nil {
				starts[at] = n
			}
		}
		return true
	})
	return starts
}

// removeDirective cuts one line of a comment.
func (f *file) removeDirective(group *ast.CommentGroup, i int) edit {
	first := group.List[i]
	if i > 0 && i == len(group.List)-1 && group.List[i-1].Text == "//" {
		first = group.List[i-1] // gofmt puts this line before a directive
	}
	return edit{f.lineStart(f.offset(first.Pos())), f.lineEnd(f.offset(group.List[i].End())), ""}
}
