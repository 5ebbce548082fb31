package ctest

import (
	"debug/elf"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/spec"
)

// requireOnlyHeaderSymbols holds a library's global symbols against its header.
func (p product) requireOnlyHeaderSymbols(t *testing.T, library string) {
	t.Helper()
	var defined, needed, functions, hooks []string
	for line := range strings.Lines(run(t, "arm-none-eabi-nm", "--extern-only", "--portability", library)) {
		if fields := strings.Fields(line); len(fields) > 1 && fields[1] == "U" {
			needed = append(needed, fields[0])
		} else if len(fields) > 1 {
			defined = append(defined, fields[0])
		}
	}
	for name := range maps.Keys(p.declared()) {
		require.Regexp(t, "^(mm|MK)_", name)
		if strings.HasPrefix(name, "mm_hook_") {
			hooks = append(hooks, name)
		} else {
			functions = append(functions, name)
		}
	}
	require.ElementsMatch(t, functions, defined)
	// The self-test calls the manager.
	require.ElementsMatch(t, hooks, slices.DeleteFunc(needed, func(name string) bool { return slices.Contains(defined, name) }))
}

func TestTheWholeAPIOnCortexM(t *testing.T) {
	for _, c := range []struct{ spec, define, cpu, floatABI, machine string }{
		{"full.yaml", "-DFULL", "cortex-m7", "hard", "mps2-an500"},
		{"plain.yaml", "-DPLAIN", "cortex-m0", "soft", "microbit"},
	} {
		t.Run(c.cpu, func(t *testing.T) {
			t.Parallel()
			p := generate(t, read(t, "testdata/api/"+c.spec))
			library := p.library(t, c.cpu, c.floatABI)
			p.requireOnlyHeaderSymbols(t, library)
			sources := append(glob(t, "testdata/api/*.c"), c.define, library)
			passOn(t, c.machine, p.link(t, slices.Concat(cortexFlags(c.cpu, c.floatABI), sources)...))
		})
	}
}

func TestStaticPoolsOnCortexM(t *testing.T) {
	t.Parallel()
	p := generate(t, read(t, "testdata/api/static.yaml"))
	library := p.library(t, "cortex-m3", "soft")
	p.requireOnlyHeaderSymbols(t, library)
	for _, name := range []string{"mm_alloc", "mm_malloc", "mm_reclaim", "mm_step", "mm_heap_stats", "mm_share"} {
		assert.NotContains(t, p.declared(), name)
	}
	sources := []string{"testdata/api/script.c", "testdata/api/take.c", "testdata/static.c", "-Itestdata/api", "-DSTATIC", library}
	firmware := p.link(t, slices.Concat(cortexFlags("cortex-m3", "soft"), sources)...)
	passOn(t, "mps2-an385", firmware)

	// The script does not say NOLOAD, and need not.
	file, err := elf.Open(firmware)
	require.NoError(t, err)
	defer file.Close()
	assert.Equal(t, elf.SHT_NOBITS, file.Section(".sram2").Type)
}

func TestRawPoolsAloneNeedOnlyTheLock(t *testing.T) {
	t.Parallel()
	p := generate(t, "{target: tinygo, kernel: c, pools: [{name: dma, size: 64, count: 4, kind: raw}]}")
	library := p.library(t, "cortex-m33", "soft")
	p.requireOnlyHeaderSymbols(t, library)
	assert.NotContains(t, p.declared(), "mm_hook_task")

	// From C++, and with no library but this one.
	link := func(floatABI string) (string, error) {
		out, err := exec.CommandContext(t.Context(), gcc, "-mthumb", "-mcpu=cortex-m33", "-mfloat-abi="+floatABI,
			"-nostdlib", "-fno-exceptions", "-I"+p.dir, "-o", filepath.Join(t.TempDir(), "raw.elf"), "testdata/raw.cpp", library).CombinedOutput()
		return string(out), err
	}
	for _, floatABI := range []string{"soft", "softfp"} {
		out, err := link(floatABI)
		require.NoError(t, err, out)
		assert.Empty(t, out)
	}
	out, err := link("hard")
	require.Error(t, err, "the wrong float ABI must not link")
	assert.Contains(t, out, "VFP register arguments")
}

func TestWhatCannotBeALibraryIsRefused(t *testing.T) {
	for _, c := range []struct{ keys, cpu, floatABI, want string }{
		{"target: s3c2800", "", "", "a C library needs `kernel: c`"},
		{"kernel: c", "", "", "target is host"},
		{"kernel: c, target: tinygo", "", "", "add --cpu with one of cortex-m0,"},
		{"kernel: c, target: tinygo", "m4", "", `--cpu is "m4"; use one of`},
		{"kernel: c, target: tinygo", "cortex-m4", "fast", `--float-abi is "fast"`},
		{"kernel: c, target: tinygo", "cortex-m3", "hard", "cortex-m3 has no floating-point unit"},
		{"kernel: c, target: s3c2800", "cortex-m3", "", "leave out --cpu"},
	} {
		s, err := spec.Parse("mmgen.yaml", []byte("{"+c.keys+", pools: [{size: 8, count: 1}]}"))
		require.NoError(t, err)
		o := toolchain.LibraryOptions{Output: filepath.Join(t.TempDir(), "libmem.a"), CPU: c.cpu, FloatABI: c.floatABI}
		_, err = toolchain.BuildLibrary(t.Context(), s, nil, o)
		require.ErrorContains(t, err, c.want)
		assert.NoFileExists(t, o.Output)
	}
}
