package fold

import (
	"bytes"
	"fmt"
	"go/format"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// Join makes one file of several from the same package, in the order given. What
// stands before the package clause, such as a build constraint, is the first one's.
func Join(parts [][]byte) ([]byte, error) {
	var head, body bytes.Buffer
	var imports []string
	for i, text := range parts {
		tree, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly|parser.ParseComments)
		if err != nil {
			return nil, err
		}
		offset := func(p token.Pos) int { return int(p - tree.FileStart) }
		start := offset(tree.Name.End())
		if i == 0 {
			head.Write(text[:start])
		}
		for _, spec := range tree.Imports {
			end := spec.End()
			if spec.Comment != nil {
				end = spec.Comment.End()
			}
			imports = append(imports, string(text[offset(spec.Pos()):offset(end)]))
			start = offset(max(end, tree.Decls[len(tree.Decls)-1].End()))
		}
		body.Write(text[start:])
	}
	slices.Sort(imports)
	if imports = slices.Compact(imports); len(imports) == 1 {
		fmt.Fprintf(&head, "\n\nimport %s", imports[0])
	} else if len(imports) > 1 {
		fmt.Fprintf(&head, "\n\nimport (\n%s\n)", strings.Join(imports, "\n"))
	}
	return format.Source(append(head.Bytes(), body.Bytes()...))
}
