package gen

import (
	"regexp"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/targets/arm920t"
)

// A prefix starts every C name, and the names of the C files. The templates and the ports are written with mm.
type prefix string

var (
	prefixed = regexp.MustCompile(`\b(mm_|MM_|MK_|mm\.(h|c|ld)\b)`)
	// A linker script has the names of pools too, which may start with mm_ and must stay.
	prefixedInScripts = regexp.MustCompile(`\b(MM_|mm\.ld\b)`)
)

// apply renames a template or a path. It must be given no text from the spec.
func (p prefix) apply(text string) string { return prefixed.ReplaceAllStringFunc(text, p.rename) }

func (p prefix) rename(start string) string {
	switch {
	case p == "mm":
		return start
	case start == "MK_": // The paper's names keep their own start behind it.
		return string(p) + "_MK_"
	case start == "MM_":
		return strings.ToUpper(string(p)) + "_"
	}
	return string(p) + strings.TrimPrefix(start, "mm")
}

// linkerScripts returns the board's scripts, if it has any.
func linkerScripts(l *layout.Layout) (map[string][]byte, error) {
	scripts, err := arm920t.Files(l)
	p, files := prefix(l.Spec.CPrefix()), map[string][]byte{}
	for name, text := range scripts {
		files[p.apply(name)] = []byte(prefixedInScripts.ReplaceAllStringFunc(string(text), p.rename))
	}
	return files, err
}
