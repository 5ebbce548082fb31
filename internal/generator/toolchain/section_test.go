package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
)

// sectionsProduct is testdata/products/sections, after replacing pairs of texts in its spec and its linker script.
func sectionsProduct(t *testing.T, pairs ...string) (*layout.Layout, Options) {
	t.Helper()
	testenv.Tool(t, "tinygo")
	dir := t.TempDir()
	product := filepath.Join(dir, "product")
	require.NoError(t, os.CopyFS(product, os.DirFS("testdata/products/sections")))
	specFile, script := filepath.Join(product, "mmgen.yaml"), filepath.Join(product, "board.ld")
	for _, name := range []string{specFile, script} {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(name, []byte(strings.NewReplacer(pairs...).Replace(string(text))), 0o666))
	}
	files, err := generated.Files(specFile)
	require.NoError(t, err)
	files["board.json"] = []byte(`{"inherits": ["cortex-m-qemu"], "linkerscript": "product/board.ld"}`)
	require.NoError(t, testenv.WriteModule(dir, files))
	return loadLayout(t, specFile), Options{Dir: dir, Package: "./product", Board: "board.json", Opt: "z"}
}

func TestNamedSectionsTakeNoFlashAndNeedNoZeros(t *testing.T) {
	onlyIfLong(t, true) // The self-test with two regions has named sections too.
	for name, pairs := range map[string][]string{
		"static pool": nil,
		"heap":        {", section: .sram2}", "}", "pools:", "heap: {size: 20KiB, section: .sram2}\npools:"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l, o := sectionsProduct(t, pairs...)
			firmware, _ := build(t, l, o)
			file, _ := openELF(t, firmware)
			assert.InDelta(t, l.RAM-l.Bookkeeping(), file.Section(".sram2").Size, 64)
			for _, segment := range file.Progs {
				assert.False(t, segment.Vaddr >= 0x20008000 && segment.Filesz != 0, fmt.Sprint(segment.ProgHeader))
			}
			console, code := boot(t, Run{File: firmware, Emulator: EmulatorQEMU})
			assert.Equal(t, strings.Repeat("true true true hello true true true\n", 2), console)
			assert.Zero(t, code)
		})
	}
}

func TestAScriptWithNoPlaceForASectionIsRefused(t *testing.T) {
	for want, pairs := range map[string][]string{
		"`dma_buffers (NOLOAD) : { *(dma_buffers) } > REGION`": {" *(dma_buffers)", ""},
		"section .sram2 lies in Go's heap":                     {"> SRAM2", "> RAM"},
		"replaces the board's whole script":                    {`INCLUDE "targets/arm.ld"`, ""},
	} {
		t.Run(want, func(t *testing.T) {
			onlyIfLong(t, !strings.Contains(want, "NOLOAD"))
			t.Parallel()
			l, o := sectionsProduct(t, pairs...)
			require.NoError(t, os.CopyFS(filepath.Join(o.Dir, "tiny"), os.DirFS("testdata/tiny")))
			o.Package, o.Output = "./tiny", filepath.Join(t.TempDir(), "firmware.elf")
			_, err := Build(t.Context(), l, o)
			require.ErrorContains(t, err, want)
			assert.NoFileExists(t, o.Output)
		})
	}
}

func TestEveryRegionsSectionIsChecked(t *testing.T) {
	l := layoutOf(t, "version: 2\ntarget: tinygo\nheap: {regions: [{size: 4KiB}, {size: 1KiB, section: .ccm}, {size: 1KiB, section: .sram2}]}")
	assert.Equal(t, []string{".ccm", ".sram2"}, namedSections(l.Spec))
}
