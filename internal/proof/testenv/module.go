package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

// Go returns the go command, to be run in dir. It keeps the caller's GOFLAGS, so it finds the standard
// library in the build cache. Its compiler hardly collects garbage, which saves a fifth of its time.
func Go(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off", "GOGC=800")
	return cmd
}

// GoTest returns go test for the package in dir, with the flags that make it quickest to build: no vet,
// no debugging information and no inlining. A generated suite takes far longer to compile than to run.
func GoTest(dir string, args ...string) *exec.Cmd {
	return Go(dir, append([]string{"test", "-vet=off", "-gcflags=-dwarf=false -l", "-ldflags=-s -w"}, args...)...)
}

var passes = regexp.MustCompile(`(?m)^ *(--- PASS|=== ).*\n`)

// WithoutPasses returns the output of go test -v without the lines that say nothing about a failure.
func WithoutPasses(out []byte) []byte { return passes.ReplaceAll(out, nil) }
