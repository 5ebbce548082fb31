// Package scratch puts a generated manager in a module of its own, for the
// tests and tools that build one.
package scratch

import (
	"os"
	"os/exec"
	"path/filepath"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/spec"
)

// Generate returns the files of a spec, as package mem.
func Generate(specPath string) (map[string][]byte, error) {
	s, err := spec.Load(specPath)
	if err != nil {
		return nil, err
	}
	s.Package = "mem"
	return gen.Files(s)
}

// Write makes dir the root of the module example.com/mem, which holds files.
func Write(dir string, files map[string][]byte) error {
	for name, text := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o644); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module example.com/mem\n\ngo 1.24\n"), 0o644)
}

// Go returns the go command, to be run in dir. With -trimpath, the build cache
// serves the same package in any folder.
func Go(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off", "GOFLAGS=-trimpath")
	return cmd
}
