package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// linkC links a file of firmware/ with a subject's library, in the folder of the C example.
func (l *lab) linkC(subject subject, o toolchain.LibraryOptions, source string, args ...string) (firmware string, _ error) {
	s, err := subject.parse()
	if err != nil {
		return "", err
	}
	s.Package = "mem"
	files, err := gen.Files(s)
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(l.dir, "c-")
	if err != nil {
		return "", err
	}
	if err := testenv.WriteModule(dir, files); err != nil {
		return "", err
	}
	o.SourceDir = dir
	o.Output, firmware = filepath.Join(dir, "libmem.a"), filepath.Join(dir, "firmware.elf")
	if _, err := toolchain.BuildLibrary(l.ctx, s, files, o); err != nil {
		return "", err
	}
	common := []string{"-std=c99", "-g", "-Wall", "-Werror", "-I" + dir, "-I.", "-L" + dir, "-nostartfiles", "-Wl,--gc-sections", "-o", firmware}
	gcc := exec.CommandContext(l.ctx, "arm-none-eabi-gcc", slices.Concat(common, args, []string{"../../internal/proof/bench/firmware/" + source, o.Output})...)
	gcc.Dir = filepath.Join(l.root, "examples", "c-firmware")
	if out, err := gcc.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", source, err, out)
	}
	return firmware, nil
}

// runC runs such a file on the board model, with the example's start-up and hooks.
func (l *lab) runC(s subject, source string, args ...string) (*measure.Report, error) {
	board := []string{"-mcpu=arm920t", "-O2", "-Tfirmware.ld", "start.S", "board.c", "hooks.c"}
	firmware, err := l.linkC(s, toolchain.LibraryOptions{}, source, slices.Concat(board, args)...)
	if err != nil {
		return nil, err
	}
	return l.run(firmware, filepath.Dir(firmware), s)
}
