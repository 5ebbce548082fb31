package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// isPattern reports whether the argument SPEC has the form DIR/..., as the go command's packages may.
func isPattern(args []string) bool { return len(args) > 0 && filepath.Base(args[0]) == "..." }

// specPaths resolves the optional argument SPEC of a command that takes a pattern.
func specPaths(args []string) ([]string, error) {
	if !isPattern(args) {
		return []string{specPath(args)}, nil
	}
	root := filepath.Dir(filepath.Clean(args[0]))
	module, _ := enclosingModule(root)
	var paths []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		dir := filepath.Join(root, name)
		otherModule := module != "" && disk.Exists(filepath.Join(dir, "go.mod"))
		if name != "." && (ignoredByGo(entry.Name()) || otherModule) {
			return fs.SkipDir
		}
		if path := specIn(dir); disk.Exists(path) {
			paths = append(paths, path)
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, fmt.Errorf("searching %s for specs: %w", root, err)
	case len(paths) == 0:
		return nil, fmt.Errorf("%s finds no mmgen.yaml; give the path of a spec, or start one with 'mmgen init'", args[0])
	}
	return paths, nil
}

func ignoredByGo(folder string) bool {
	return folder == "vendor" || folder == "testdata" || strings.HasPrefix(folder, ".") || strings.HasPrefix(folder, "_")
}
