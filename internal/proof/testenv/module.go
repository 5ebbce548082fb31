package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
)

// WriteModule makes dir the root of the module example.com/mem, which holds files.
func WriteModule(dir string, files map[string][]byte) error {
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

// GoTest returns go test for the package in dir, with the flags that make it quickest to build.
// Such a package runs for a moment, so compiling it is most of the cost.
func GoTest(dir string, args ...string) *exec.Cmd {
	return Go(dir, append([]string{"test", "-vet=off", "-gcflags=-dwarf=false", "-ldflags=-s -w"}, args...)...)
}
