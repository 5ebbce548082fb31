package release

import (
	"context"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// outcome lists what a program prints, and its exit code. Under an emulator, the
// console is standard output, and standard error is the emulator's own.
func outcome(t *testing.T, emulated bool, program string, args ...string) list {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	console, stderr, code := run(t, exec.CommandContext(ctx, program, args...))
	t.Log(stderr)
	if !emulated {
		console += stderr
	}
	facts := lines(console)
	facts.add("exit %d", code)
	return facts
}

// goProgram runs the main package in a folder, whose spec is in mem/, on the host and on the board model.
func (s subject) goProgram(t *testing.T, folder string) (facts list) {
	needBoard(t)
	dir := workspace(t, folder)
	succeed(t, s.mmgen(dir, "generate", "mem"))
	succeed(t, testenv.Go(dir, "build", "-o", "program"))
	succeed(t, s.mmgen(dir, "build", "--spec", "mem", "-o", "program.elf", "."))
	facts.addUnder("host", outcome(t, false, filepath.Join(dir, "program")))
	facts.addUnder("board", outcome(t, true, s.binary, "run", filepath.Join(dir, "program.elf")))
	return facts
}

// cProgram runs a folder's main.c, whose spec is in mem/, on QEMU's Cortex-M3.
func (s subject) cProgram(t *testing.T, folder string) list {
	testenv.Tool(t, "tinygo")
	qemu := testenv.Tool(t, "qemu-system-arm")
	dir := workspace(t, folder)
	library, firmware := filepath.Join(dir, "libmem.a"), filepath.Join(dir, "firmware.elf")
	succeed(t, s.mmgen(dir, "generate", "mem"))
	succeed(t, s.mmgen(dir, "build", "--lib", "--spec", "mem", "--cpu", "cortex-m3", "-o", library))

	// No section is dropped, so the link fails if any function needs a hook that the program lacks.
	const board = "../ctest/testdata/cortex"
	gcc(t, "-std=c99", "-Wall", "-Wextra", "-Werror", "-mthumb", "-mcpu=cortex-m3", "-nostartfiles",
		"-I"+board, "-I"+filepath.Join(dir, "mem"), "-T"+board+"/cortex.ld", "-o", firmware,
		board+"/cortex.c", filepath.Join(dir, "main.c"), library)
	facts := librarySymbols(t, library)
	facts.addUnder("program", outcome(t, true, qemu, "-M", "mps2-an385", "-nodefaults", "-display", "none",
		"-chardev", "stdio,id=console", "-semihosting-config", "enable=on,chardev=console", "-kernel", firmware))
	return facts
}
