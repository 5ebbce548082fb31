package ctest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// fromManual returns the first code in a language that docs/c.md shows.
func fromManual(t *testing.T, language string) string {
	t.Helper()
	return fromManualAfter(t, "", language)
}

func fromManualAfter(t *testing.T, heading, language string) string {
	t.Helper()
	block := regexp.MustCompile("(?s)" + heading + ".*?```" + language + "\n(.*?)```")
	match := block.FindStringSubmatch(read(t, filepath.Join(testenv.Root(t), "docs", "c.md")))
	require.NotNil(t, match, language)
	return match[1]
}

// userProject returns a folder outside any Go module, with what the manual tells
// a user to write, and the mock of FreeRTOS in place of that user's sources.
func userProject(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/freertos")))
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/cortex")))
	require.NoError(t, os.Rename(filepath.Join(dir, "cortex.ld"), filepath.Join(dir, "firmware.ld")))
	require.NoError(t, os.Mkdir(filepath.Join(dir, "mem"), 0o755))
	for name, text := range map[string]string{
		"mem/mmgen.yaml": mockSpec(t),
		"idle.c":         idleHook(t),
		"Makefile":       fromManual(t, "make"),
		"CMakeLists.txt": fromManual(t, "cmake"),
		"library.mk":     fromManualAfter(t, "\n### A static library\n", "make"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	return dir
}

func TestAsAUser(t *testing.T) {
	testenv.Tool(t, gcc)
	bin := t.TempDir()
	run(t, "go", "build", "-o", bin, "github.com/mmgen/mmgen/cmd/mmgen")
	for _, name := range []string{"go", "tinygo"} { // This user has neither.
		require.NoError(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\nexit 127\n"), 0o755))
	}
	t.Setenv("GOROOT", filepath.Join(bin, "nowhere"))
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))

	t.Run("the first program", func(t *testing.T) {
		dir, commands := t.TempDir(), fromManual(t, "sh")
		require.NoError(t, testenv.WriteModule(dir, map[string][]byte{"mem/mmgen.yaml": []byte(fromManual(t, "yaml")), "main.c": []byte(fromManual(t, "c"))}))
		require.NoError(t, os.Remove(filepath.Join(dir, "go.mod")))
		t.Chdir(dir)
		assert.Equal(t, "hello\n", run(t, "sh", "-ec", commands))
	})

	t.Run("the Make recipe", func(t *testing.T) {
		dir := userProject(t)
		assert.NotContains(t, run(t, "make", "-C", dir, "CFLAGS=-Og"), "warning") // That compiles soonest.
		passOn(t, "mps2-an386", filepath.Join(dir, "firmware.elf"))
		run(t, "make", "-C", dir, "--question")
	})

	t.Run("the recipe for a library", func(t *testing.T) {
		dir := userProject(t)
		makeIt := func(args ...string) string {
			return run(t, "make", append([]string{"-C", dir, "-f", "library.mk"}, args...)...)
		}
		assert.NotContains(t, makeIt(), "warning")
		passOn(t, "mps2-an386", filepath.Join(dir, "firmware.elf"))
		makeIt("--question")
		// A debugger finds the source, though the library was compiled from a copy.
		assert.Contains(t, run(t, "gdb-multiarch", "-nx", "-batch", "-ex", "list mm.c:1,3", filepath.Join(dir, "firmware.elf")), "The memory manager that mm.h declares")

		// Again with ticks of 16 bits, at a rate that does not divide a second.
		config := filepath.Join(dir, "FreeRTOS.h")
		require.NoError(t, os.WriteFile(config, []byte("#define SHORT_TICKS\n"+read(t, config)), 0o644))
		assert.NotContains(t, makeIt("--what-if", "FreeRTOS.h", "CFLAGS=-O2 -std=c99 "+strings.Join(strict, " ")), "mmgen build")
		passOn(t, "mps2-an386", filepath.Join(dir, "firmware.elf"))
	})

	t.Run("the CMake recipe", func(t *testing.T) {
		dir := userProject(t)
		build := filepath.Join(dir, "build")
		run(t, "cmake", "-S", dir, "-B", build)
		assert.NotContains(t, run(t, "cmake", "--build", build, "--parallel", "2"), "warning")
		passOn(t, "mps2-an386", filepath.Join(build, "firmware.elf"))
	})

	t.Run("the example", func(t *testing.T) {
		testenv.Tool(t, "mmgen-board")
		dir := t.TempDir()
		require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(t), "examples", "c-firmware"))))
		out := run(t, "make", "-C", dir, "--always-make", "run")
		assert.NotContains(t, out, "warning")
		for _, line := range []string{
			"tasks at once +100", "killed asleep +20", "killed holding a pin +20", "killed compacting +20", "killed anywhere +20",
			`served in the interrupt +[1-9]\d+`, `waits timed out +[1-9]\d*`, `buffers shared +[1-9]\d+`,
			`bytes collected +[1-9]\d+`, "ok: every byte verified, and the heap is whole",
		} {
			assert.Regexp(t, "(?m)^"+line+"$", out)
		}
		testenv.Tool(t, "gdb-multiarch")
		assert.Regexp(t, `(?s)#0 +mm_hook_unlock .* mm_malloc \(size=[^)]*100\) at mem/c/mm.c:\d+.* main \(\) at main.c:\d+`, run(t, "make", "-C", dir, "backtrace"))
	})
}
