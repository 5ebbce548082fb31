package arm920t

import (
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

const everyPlace = `
board: {boot: %s, data_cache: true, banks: {flash0: 2M, sram1: 64K, sdram0: 32M, sdram1: 1M}}
heap: {size: 32K}
pools:
  - {size: 100, count: 10}
  - {name: fast, kind: raw, size: 64, count: 4, bank: sram1}
  - {name: dma, kind: raw, size: 256, count: 8, align: 256, address: 0x09000000, uncached: true}
  - {name: far, kind: raw, size: 64, count: 4, address: 0x0a000020}
  - {name: loose, kind: raw, size: 24, count: 3}`

var wantAddresses = map[string]uint64{".mm.raw.fast": 0x0200ff00, ".mm.raw.dma": 0x09000000, ".mm.raw.far": 0x0a000020}

// product is somebody's own script, with room for the fragment before or after its sections.
const product = `
MEMORY { ROM (rx) : ORIGIN = 0, LENGTH = 1M
         DRAM (rwx) : ORIGIN = 0x08000000, LENGTH = 8M }
REGION_ALIAS("MM_RAM", DRAM);
%s
SECTIONS {
	.text : { KEEP(*(.vectors)) *(.text*) } > ROM
	.data : { *(.data*) } > DRAM AT > ROM
	.bss : { *(.bss*) } > DRAM
}
%s
`

func eachLinker(t *testing.T, test func(t *testing.T, linker string)) {
	for _, names := range [][]string{{"arm-none-eabi-ld"}, {"ld.lld-19", "ld.lld"}} {
		t.Run(names[0], func(t *testing.T) { test(t, testenv.Tool(t, names...)) })
	}
}

// link links a program with one script. It has a variable, extra bytes too large, in
// each of the layout's sections but .mm.raw.dma, and uses none of them.
func link(t *testing.T, linker string, l *layout.Layout, script string, extra int) (path, complaint string) {
	t.Helper()
	files, err := Files(l)
	require.NoError(t, err)
	source := `
	.global _start
	.section .vectors, "ax"; _start: .word first, second
	.data; first: .word 1
	.bss; second: .word 0
`
	for _, section := range l.Sections {
		if section.Name != ".mm.raw.dma" {
			source += fmt.Sprintf(".section %s, \"aw\", %%progbits; .space %d\n", section.Name, section.Size+extra)
		}
	}
	files["program.s"] = []byte(source)
	files["before.ld"] = fmt.Appendf(nil, product, "INCLUDE "+FragmentFile, "")
	files["after.ld"] = fmt.Appendf(nil, product, "", "INCLUDE "+FragmentFile)
	dir := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	for _, cmd := range []*exec.Cmd{
		exec.Command(testenv.Tool(t, "arm-none-eabi-as"), "-o", "program.o", "program.s"),
		exec.Command(linker, "--gc-sections", "-T", script, "-o", "program.elf", "program.o"),
	} {
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
			return "", fmt.Sprint(string(out), err)
		}
	}
	return filepath.Join(dir, "program.elf"), ""
}

func TestLinkersPlaceEverySection(t *testing.T) {
	eachLinker(t, func(t *testing.T, linker string) {
		for _, c := range []struct{ boot, script string }{
			{"flash", ScriptFile}, {"ram", ScriptFile}, {"flash", "before.ld"}, {"flash", "after.ld"},
		} {
			t.Run(c.boot+" "+c.script, func(t *testing.T) {
				l := layoutOf(t, fmt.Sprintf(everyPlace, c.boot))
				path, complaint := link(t, linker, l, c.script, 0)
				require.Empty(t, complaint)
				checkSections(t, path, l)
			})
		}
	})
}

func checkSections(t *testing.T, path string, l *layout.Layout) {
	file, err := elf.Open(path)
	require.NoError(t, err)
	defer file.Close()
	symbols, err := file.Symbols()
	require.NoError(t, err)
	values := make(map[string]uint64)
	for _, s := range symbols {
		values[s.Name] = s.Value
	}

	assert.EqualValues(t, 0x09000000, values["__mm_uncached0_start"])
	assert.EqualValues(t, 0x09100000, values["__mm_uncached0_end"])
	require.Len(t, l.Sections, 6)
	for _, want := range l.Sections {
		got := file.Section(want.Name)
		require.NotNil(t, got, want.Name)
		assert.Equal(t, elf.SHT_NOBITS, got.Type, want.Name)
		assert.EqualValues(t, want.Size, got.Size, want.Name)
		assert.Zero(t, got.Addr%32, want.Name)
		assert.Zero(t, got.Addr%uint64(want.Align), want.Name)
		assert.Equal(t, got.Addr, values[want.Symbol+"_start"], want.Name)
		assert.Equal(t, got.Addr+got.Size, values[want.Symbol+"_end"], want.Name)
		if address, ok := wantAddresses[want.Name]; ok {
			assert.Equal(t, address, got.Addr, want.Name)
		} else {
			assert.InDelta(t, 0x08000000, got.Addr, 1<<20, want.Name)
		}
	}
}

func TestLinkersRefuseAVariableOverItsSize(t *testing.T) {
	eachLinker(t, func(t *testing.T, linker string) {
		_, complaint := link(t, linker, layoutOf(t, "\nheap: {size: 4K}"), ScriptFile, 4)
		assert.Contains(t, complaint, ".mm.arena is over its 4096 bytes")
	})
}
