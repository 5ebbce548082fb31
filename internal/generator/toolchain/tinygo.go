// Package toolchain drives the outside tools that build and run firmware: TinyGo,
// GCC's libraries, the board model and QEMU.
package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// TinyGo is an installed compiler.
type TinyGo struct {
	Path    string
	Version string // such as 0.42.0
	Root    string // its own TINYGOROOT
	LLVM    string // the major version of its LLVM

	// Complete is set for an official release. A TinyGo built from its Go module
	// has no C library and no compiler-rt, and calls the system's clang and lld.
	Complete bool
}

var versionLine = regexp.MustCompile(`^tinygo version (\S+) .*LLVM version (\d+)`)

// FindTinyGo returns the tinygo on PATH, or says what to install.
func FindTinyGo(ctx context.Context) (*TinyGo, error) {
	path, err := find("tinygo")
	if err != nil {
		return nil, errors.New("tinygo is not on PATH; " + installTinyGo)
	}
	line, err := output(ctx, path, "version")
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, installTinyGo)
	}
	match := versionLine.FindStringSubmatch(line)
	t := &TinyGo{Path: path}
	if match != nil {
		t.Version, t.LLVM = match[1], match[2]
	}
	if t.compareRelease(oldestRelease) < 0 {
		return nil, fmt.Errorf("%s is not supported: it says %q; %s", path, line, installTinyGo)
	}
	t.Root, err = output(ctx, path, "env", "TINYGOROOT")
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("go is not on PATH, and TinyGo needs it; install Go (https://go.dev/dl/)")
	}
	t.Complete = disk.Exists(filepath.Join(t.Root, "lib", "picolibc", "newlib"))
	if t.Complete {
		return t, nil
	}
	if _, err := exec.LookPath("clang-" + t.LLVM); err != nil {
		return nil, fmt.Errorf("clang-%[1]s is not on PATH, and %[2]s needs it; install Debian's clang-%[1]s", t.LLVM, path)
	}
	if _, err := find("ld.lld-"+t.LLVM, "ld.lld"); err != nil {
		return nil, fmt.Errorf("the linker ld.lld-%[1]s is not on PATH, and %[2]s needs it; install Debian's lld-%[1]s", t.LLVM, path)
	}
	return t, nil
}

// command returns a run of TinyGo on a root that overlay made.
func (t *TinyGo) command(ctx context.Context, root string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, t.Path, args...)
	cmd.Env = append(os.Environ(), "TINYGOROOT="+root)
	return cmd
}

// find looks for any of names on PATH, and then beside mmgen, where `make tools` puts them.
func find(names ...string) (path string, err error) {
	self, _ := os.Executable()
	for _, dir := range []string{"", filepath.Dir(self)} {
		for _, name := range names {
			if path, err = exec.LookPath(filepath.Join(dir, name)); err == nil {
				return path, nil
			}
		}
	}
	return "", err
}

// output runs a tool and returns what it prints, trimmed.
func output(ctx context.Context, tool string, args ...string) (string, error) {
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", cmd, err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
