// Package templates holds the manager's source, from which mmgen makes each
// product's own. It is real Go: internal/mem compiles and lints where it lies.
package templates

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed internal/mem/*.go
var source embed.FS

// Manager returns the templates by file name. Their content is no part of mmgen's API.
func Manager() map[string][]byte {
	names, _ := fs.Glob(source, "internal/mem/*.go") // the pattern is well formed
	files := make(map[string][]byte, len(names))
	for _, name := range names {
		// What is generated there, and the tests, are only for compiling in place.
		if base := path.Base(name); !strings.HasPrefix(base, "mm_") && !strings.HasSuffix(base, "_test.go") {
			files[base], _ = source.ReadFile(name) // embedded, so it cannot fail
		}
	}
	return files
}
