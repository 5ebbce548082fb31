package gen

import (
	"bytes"
	"fmt"
	"go/build/constraint"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
)

// constrain adds x to the build constraint of a generated Go file that has no header yet.
func constrain(text []byte, x constraint.Expr) []byte {
	if x == nil {
		return text
	}
	body := bytes.TrimPrefix(text, []byte(generatedLine))
	first, rest, _ := bytes.Cut(body, []byte("\n"))
	if own, err := constraint.Parse(string(first)); err == nil {
		x, body = buildtag.And(x, own), bytes.TrimLeft(rest, "\n")
	}
	return fmt.Appendf(nil, "%s//go:build %s\n\n%s", generatedLine, x, body)
}
