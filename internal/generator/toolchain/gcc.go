package toolchain

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
)

const gcc = "arm-none-eabi-gcc"

// A crossGCC lends its libraries to a TinyGo that has none.
type crossGCC struct {
	name     string
	packages string   // Debian's, with the C library
	flags    []string // by which it picks among its builds of the libraries
	archives []string
	ldflags  []string
}

func armGCC(cpu ...string) crossGCC {
	return crossGCC{
		name: gcc, packages: "gcc-arm-none-eabi and libnewlib-arm-none-eabi", flags: cpu,
		archives: []string{"libc.a", "libm.a", "libgcc.a"},
		// Nothing unwinds, but each function's unwind entry would pull in libgcc's unwinder.
		ldflags: []string{"--defsym=__aeabi_unwind_cpp_pr0=0", "--defsym=__aeabi_unwind_cpp_pr1=0"},
	}
}

var riscvGCC = crossGCC{
	name: "riscv64-unknown-elf-gcc", packages: "gcc-riscv64-unknown-elf and picolibc-riscv64-unknown-elf",
	// Debian keeps the C library where GCC does not look by itself.
	flags:    []string{"-march=rv32imac", "-mabi=ilp32", "-B/usr/lib/picolibc/riscv64-unknown-elf/lib/"},
	archives: []string{"libc.a", "libgcc.a"}, // picolibc has its maths in libc.a
}

// libraries returns the linker flags that make up for the libraries which an incomplete TinyGo lacks.
func (t *TinyGo) libraries(ctx context.Context, from crossGCC) ([]string, error) {
	if t.Complete {
		return nil, nil
	}
	return t.gccLibraries(ctx, from)
}

func (t *TinyGo) gccLibraries(ctx context.Context, from crossGCC) ([]string, error) {
	missing := func(what string) error {
		return fmt.Errorf("%s is missing, and %s has no C library of its own; install Debian's %s", what, t.Path, from.packages)
	}
	if _, err := exec.LookPath(from.name); err != nil {
		return nil, missing(from.name)
	}
	flags := slices.Clone(from.ldflags)
	for _, name := range from.archives {
		path, err := output(ctx, from.name, append([]string{"-print-file-name=" + name}, from.flags...)...)
		if err != nil {
			return nil, err
		}
		if !filepath.IsAbs(path) { // GCC echoes a name that it cannot find
			return nil, missing(from.name + "'s " + name)
		}
		flags = append(flags, path)
	}
	return flags, nil
}
