package disk

import (
	"go/build"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// UserFiles returns the Go files in dir that mmgen did not write, by path, whatever their build constraints.
func UserFiles(dir string) map[string][]byte {
	files := map[string][]byte{}
	entries, _ := os.ReadDir(dir) // a folder that cannot be read fails when it is written
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if filepath.Ext(name) != ".go" || strings.ContainsAny(name[:1], "._") { // the go command ignores these
			continue
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || Generated(path) {
			continue
		}
		if text, err := os.ReadFile(path); err == nil {
			files[path] = text
		}
	}
	return files
}

// UserPackage returns the package of the user's own Go files in dir, and one of
// those files. Both are empty if there is none.
func UserPackage(dir string) (name, file string) {
	return PackageOf(UserFiles(dir), func(name string, _ []byte) bool {
		built, err := build.Default.MatchFile(dir, name)
		return built && err == nil
	})
}

// PackageOf returns the package of the first of files that a build includes, tests aside, and that file's path.
func PackageOf(files map[string][]byte, includes func(name string, text []byte) bool) (name, file string) {
	for _, file := range slices.Sorted(maps.Keys(files)) {
		if strings.HasSuffix(file, "_test.go") || !includes(filepath.Base(file), files[file]) {
			continue
		}
		if f, err := parser.ParseFile(token.NewFileSet(), file, files[file], parser.PackageClauseOnly); err == nil {
			return f.Name.Name, file
		}
	}
	return "", ""
}
