package ctest

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

const withStats = "features: { stats: true }\n"

// mockSpec is the manual's spec, with what testdata/freertos/test.c needs.
func mockSpec(t *testing.T) string {
	t.Helper()
	return fromManual(t, "yaml") + "  - { name: one, size: 64, count: 1, initial: 0 }\n" + withStats
}

// idleHook is the manual's.
func idleHook(t *testing.T) string {
	t.Helper()
	block := regexp.MustCompile("(?s)\n### Memory of deleted tasks\n.*?```c\n(.*?)```")
	match := block.FindStringSubmatch(read(t, filepath.Join(testenv.Root(t), "docs", "ports.md")))
	require.NotNil(t, match)
	return match[1]
}

// onTheMock returns the compiler's arguments for testdata/freertos/test.c, but for the manager itself.
func (p product) onTheMock(t *testing.T) []string {
	t.Helper()
	idle := filepath.Join(p.dir, "idle.c")
	require.NoError(t, os.WriteFile(idle, []byte(idleHook(t)), 0o644))
	return slices.Concat(cortexFlags("cortex-m3", "soft"), glob(t, "testdata/freertos/*.c"),
		glob(t, filepath.Join(p.dir, "freertos", "*.c")), []string{"-Og", "-Itestdata/freertos", idle})
}

// The recipes run the plain configuration, with stats. These have none.
func TestFreeRTOS(t *testing.T) {
	p := generate(t, strings.TrimSuffix(mockSpec(t), withStats))
	t.Run("configurations", p.runFreeRTOSConfigurations)
	t.Run("an MPU protects the heap", p.protectTheHeap)
	t.Run("wrong configurations are explained", p.explainFreeRTOSConfigurations)
}

func (p product) runFreeRTOSConfigurations(t *testing.T) {
	manager := filepath.Join(p.dir, "mm.o")
	run(t, gcc, "-c", "-Og", "-mthumb", "-mcpu=cortex-m3", "-I"+p.dir, "-o", manager, filepath.Join(p.dir, "c", "mm.c"))
	common := append(p.onTheMock(t), manager)
	const hidden = "-DtraceTASK_DELETE(t)=another_tool(t)"
	for name, flags := range map[string][]string{
		"no preemption, and clearing":    {"-DconfigUSE_PREEMPTION=0", "-DconfigHEAP_CLEAR_MEMORY_ON_FREE=1"},
		"a macro shared with a tracer":   {"-DTRC_KERNEL_PORT_H", "-DtraceTASK_DELETE(t)=do { another_tool(t); mm_freertos_deleted(t); } while (0)"},
		"only deletions, indirectly":     {"-DONLY_DELETIONS", "-DtraceTASK_DELETE(t)=on_delete(t)"},
		"deletions hidden":               {"-DDELETIONS_HIDDEN=SHOWN_BY_COUNT", hidden},
		"deletions hidden by a creation": {"-DDELETIONS_HIDDEN=SHOWN_BY_WAKE", hidden},
	} {
		t.Run(name, func(t *testing.T) { passOn(t, "mps2-an385", p.link(t, slices.Concat(flags, common)...)) })
	}
}

func (p product) protectTheHeap(t *testing.T) {
	firmware := p.link(t, append(p.onTheMock(t), "-DMPU")...)
	passOn(t, "mps2-an385", firmware)

	sections := sectionsOfVariables(t, firmware, "mm_heap.c", "mm_freertos.c")
	require.Contains(t, sections, "arena")
	for variable, section := range sections {
		assert.Equal(t, "privileged_data", section, variable)
	}
}

// sectionsOfVariables tells where the static variables of some source files lie, by their names.
func sectionsOfVariables(t *testing.T, firmware string, sources ...string) map[string]string {
	t.Helper()
	image, err := elf.Open(firmware)
	require.NoError(t, err)
	defer image.Close()
	symbols, err := image.Symbols()
	require.NoError(t, err)
	sections, source := map[string]string{}, ""
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FILE {
			source = s.Name
		}
		if elf.ST_TYPE(s.Info) != elf.STT_OBJECT || elf.ST_BIND(s.Info) != elf.STB_LOCAL || !slices.Contains(sources, source) {
			continue
		}
		if section := image.Sections[s.Section]; section.Flags&elf.SHF_WRITE != 0 {
			sections[s.Name] = section.Name
		}
	}
	return sections
}

func (p product) explainFreeRTOSConfigurations(t *testing.T) {
	const (
		takenOver   = "-DtraceTASK_DELETE(t)=another_tool(t)"
		defineAgain = "define_traceTASK_DELETE_again_after_the_tracer"
	)
	for name, c := range map[string]struct {
		flags []string
		says  string
	}{
		"an empty deletion macro": {[]string{"-DtraceTASK_DELETE(t)="}, "traceTASK_DELETE_must_call_mm_freertos_deleted"},
		"Percepio's macro":        {[]string{"-DTRC_KERNEL_PORT_H", takenOver}, defineAgain},
		"SystemView's macro":      {[]string{"-DSYSVIEW_FREERTOS_H", takenOver}, defineAgain},
		"version 10.3":            {[]string{"-DtskKERNEL_VERSION_MAJOR=10", "-DtskKERNEL_VERSION_MINOR=3"}, "10.4.0 or later"},
		"two cores":               {[]string{"-DconfigNUMBER_OF_CORES=2"}, "another core"},
		"two cores before 11.0":   {[]string{"-DconfigNUM_CORES=2"}, "another core"},
	} {
		t.Run(name, func(t *testing.T) {
			args := slices.Concat(c.flags, []string{"-mcpu=cortex-m3", "-fsyntax-only", "-Itestdata/freertos", filepath.Join(p.dir, "freertos", "mm_freertos.c")})
			out, err := exec.CommandContext(t.Context(), testenv.Tool(t, gcc), args...).CombinedOutput()
			require.Error(t, err)
			assert.Contains(t, string(out), c.says)
		})
	}
}
