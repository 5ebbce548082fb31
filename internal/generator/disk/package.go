package disk

import (
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
)

// UserPackage returns the package of the user's own Go files in dir, and one of
// those files. Both are empty if there is none.
func UserPackage(dir string) (name, file string) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read fails when it is written
	for _, entry := range entries {
		file := filepath.Join(dir, entry.Name())
		if !entry.Type().IsRegular() || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") || Generated(file) {
			continue
		}
		if built, err := build.Default.MatchFile(dir, entry.Name()); err != nil || !built {
			continue
		}
		if f, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.PackageClauseOnly); err == nil {
			return f.Name.Name, file
		}
	}
	return "", ""
}
