package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

// specIn returns the spec of a folder, which need not exist.
func specIn(dir string) string {
	usual, short := filepath.Join(dir, "mmgen.yaml"), filepath.Join(dir, "mmgen.yml")
	if !disk.Exists(usual) && disk.Exists(short) {
		return short
	}
	return usual
}

// specPath resolves the optional argument SPEC, which is a file or its folder.
func specPath(args []string) string {
	if len(args) == 0 {
		return specIn(".")
	}
	if info, err := os.Stat(args[0]); err == nil && info.IsDir() {
		return specIn(args[0])
	}
	return args[0]
}

func loadSpec(path string) (*spec.Spec, error) { return loadSpecFor(path, filepath.Dir(path)) }

func loadSpecFor(path, dir string) (*spec.Spec, error) {
	s, err := spec.LoadFor(path, dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s does not exist; give the path of a spec, or start one with 'mmgen init'", path)
	}
	return s, err
}

// printSpecNotes tells of keys that the spec's target ignores.
func printSpecNotes(out io.Writer, s *spec.Spec) {
	for _, note := range s.Notes() {
		fmt.Fprintln(out, note)
	}
}

// namePackage gives a spec without a package the name of its output folder, or,
// when that is no Go name, the package of the user's files in it.
func namePackage(s *spec.Spec, dir string) error {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if err := s.DefaultPackage(filepath.Base(abs)); err != nil {
		if name, _ := disk.UserPackage(dir); s.DefaultPackage(name) != nil {
			return err
		}
	}
	return nil
}
