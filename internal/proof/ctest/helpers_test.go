package ctest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

const gcc = "arm-none-eabi-gcc"

var strict = []string{"-Wall", "-Wextra", "-pedantic", "-Werror"}

// A product is a spec with its generated files, which lie in dir.
type product struct {
	spec  *spec.Spec
	files map[string][]byte
	dir   string
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

// generate writes only the C files.
func generate(t *testing.T, text string) product {
	t.Helper()
	return generateIn(t, spec.LanguageC, text)
}

func generateIn(t *testing.T, language spec.Language, text string) product {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(text))
	require.NoError(t, err, text)
	s.Package, s.Language, s.SkipTests = "mem", language, true
	files, err := gen.Files(s)
	require.NoError(t, err, text)
	p := product{s, files, t.TempDir()}
	require.NoError(t, testenv.WriteModule(p.dir, files))
	return p
}

func (p product) library(t *testing.T, cpu, floatABI string) string {
	t.Helper()
	testenv.Tool(t, gcc)
	o := toolchain.LibraryOptions{Output: filepath.Join(t.TempDir(), "libmem.a"), CPU: cpu, FloatABI: floatABI}
	_, err := toolchain.BuildLibrary(t.Context(), p.spec, p.files, o)
	require.NoError(t, err)
	return o.Output
}

// run returns all that a tool prints, and fails the test if the tool fails.
func run(t *testing.T, tool string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, testenv.Tool(t, tool), args...).CombinedOutput()
	require.NoError(t, err, "%s %s\n%s", tool, strings.Join(args, " "), out)
	return string(out)
}

// link compiles a firmware, and accepts no warning from the compiler or the linker.
func (p product) link(t *testing.T, args ...string) string {
	t.Helper()
	firmware := filepath.Join(t.TempDir(), "firmware.elf")
	common := []string{"-std=c99", "-O2", "-nostartfiles", "-Wl,--gc-sections", "-I" + p.dir, "-L" + p.dir, "-o", firmware}
	require.Empty(t, run(t, gcc, slices.Concat(strict, common, args)...))
	return firmware
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	names, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, names, pattern)
	return names
}

func cortexFlags(cpu, floatABI string) []string {
	return []string{
		"-mthumb", "-mcpu=" + cpu, "-mfloat-abi=" + floatABI,
		"-Itestdata/cortex", "-Ttestdata/cortex/cortex.ld", "testdata/cortex/cortex.c",
	}
}

// passOn runs a firmware on one of QEMU's boards. Its time goes by instructions, so that runs repeat.
func passOn(t *testing.T, machine, firmware string) {
	t.Helper()
	out := run(t, "qemu-system-arm", "-M", machine, "-display", "none", "-monitor", "none", "-serial", "none",
		"-nic", "none", "-icount", "shift=4,sleep=off", "-semihosting", "-kernel", firmware)
	require.True(t, strings.HasSuffix(out, "PASS\n"), out)
}
