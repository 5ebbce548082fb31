package toolchain

import (
	"debug/elf"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/plan"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
	"github.com/mmgen/mmgen/spec"
)

func loadLayout(t *testing.T, specFile string) *layout.Layout {
	t.Helper()
	s, err := spec.Load(specFile)
	require.NoError(t, err)
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

// productModule returns a module with the manager of a folder under testdata/products, and that folder as ./product.
func productModule(t *testing.T, name string) (dir, specFile string) {
	t.Helper()
	specFile = filepath.Join("testdata", "products", name, "mmgen.yaml")
	files, err := generated.Files(specFile)
	require.NoError(t, err)
	dir = t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	require.NoError(t, os.CopyFS(filepath.Join(dir, "product"), os.DirFS(filepath.Dir(specFile))))
	return dir, specFile
}

func buildProduct(t *testing.T, name string, o Options) (firmware, specFile string, usage Usage) {
	t.Helper()
	o.Dir, specFile = productModule(t, name)
	o.Package, o.GoHeap = "./product", 256<<10
	firmware, usage = build(t, loadLayout(t, specFile), o)
	return firmware, specFile, usage
}

func passesSelfTest(t *testing.T, firmware string, emulator Emulator) (console string) {
	t.Helper()
	console, code := boot(t, Run{File: firmware, Emulator: emulator})
	assert.Zero(t, code, console)
	assert.Contains(t, console, "ok model/random_calls\n")
	assert.True(t, strings.HasSuffix(console, "\nPASS\n"), console)
	return console
}

func TestSelfTestWithGoroutines(t *testing.T) {
	t.Parallel()
	dir, specFile := productModule(t, "board")
	firmware, _ := build(t, loadLayout(t, specFile), Options{Dir: dir, Package: "./product", GoHeap: 256 << 10})
	callsNoLibraryUnderTheLock(t, firmware, dir)
	assert.Contains(t, passesSelfTest(t, firmware, EmulatorBoard), "ok timeouts\nok woken from an interrupt\n")
	assert.Contains(t, passesSelfTest(t, firmware, EmulatorQEMU), "ok timeouts\n")
	matchesPlan(t, firmware, specFile)
}

// The self-test makes every call and takes every error path, and here nothing can allocate.
func TestSelfTestWithoutSchedulerOrCollector(t *testing.T) {
	onlyIfLong(t, true) // TestNoLibraryIsCalledUnderTheLock links every call without them.
	t.Parallel()
	firmware, specFile, usage := buildProduct(t, "bare", Options{})
	passesSelfTest(t, firmware, EmulatorBoard)
	passesSelfTest(t, firmware, EmulatorQEMU)
	matchesPlan(t, firmware, specFile)
	assert.Zero(t, usage.GoHeap)
	_, symbols := openELF(t, firmware)
	for _, s := range symbols {
		assert.NotRegexp(t, `^runtime\.(alloc|runGC|scheduler|runqueue)|^tinygo_swapTask`, s.Name)
	}
}

func TestSelfTestOnOtherBoards(t *testing.T) {
	for board, core := range map[string]string{"cortex-m-qemu": "Cortex-M", "riscv-qemu": "RISC-V"} {
		t.Run(board, func(t *testing.T) {
			onlyIfLong(t, true)
			t.Parallel()
			firmware, _, _ := buildProduct(t, "tinygo", Options{Board: board, Opt: "z"}) // as plain tinygo build optimises
			passesSelfTest(t, firmware, EmulatorQEMU)
			_, err := Emulate(t.Context(), Run{File: firmware, Emulator: EmulatorBoard})
			assert.ErrorContains(t, err, "is "+core+" code")
		})
	}
}

func TestSelfTestWithTwoRegionsOnACortexM3(t *testing.T) {
	t.Parallel()
	firmware, _, _ := buildProduct(t, "regions", Options{Board: "product/board.json", Opt: "z"})
	file, _ := openELF(t, firmware)
	for name, want := range map[string]struct{ address, size uint64 }{".fast": {0x2000f800, 2 << 10}, ".slow": {0x2000e000, 4 << 10}} {
		require.NotNil(t, file.Section(name), name)
		assert.Equal(t, want.address, file.Section(name).Addr, name)
		assert.Equal(t, want.size, file.Section(name).Size, name)
	}
	passesSelfTest(t, firmware, EmulatorQEMU)
	_, err := Emulate(t.Context(), Run{File: firmware, Emulator: EmulatorBoard})
	assert.ErrorContains(t, err, "is Cortex-M code")
}

func TestSelfTestOfStaticPools(t *testing.T) {
	onlyIfLong(t, true)
	t.Run("S3C2800", func(t *testing.T) {
		t.Parallel()
		firmware, specFile, _ := buildProduct(t, "placed", Options{})
		passesSelfTest(t, firmware, EmulatorBoard)
		matchesPlan(t, firmware, specFile)
		file, _ := openELF(t, firmware)
		assert.Nil(t, file.Section(".mm.arena"))
		for name, address := range map[string]uint64{"fast": 0x0200ff00, "far": 0x08400000, "ring": 0x087fff00} {
			require.NotNil(t, file.Section(".mm.pool."+name), name)
			assert.Equal(t, address, file.Section(".mm.pool."+name).Addr, name)
		}
	})
	t.Run("Cortex-M", func(t *testing.T) {
		t.Parallel()
		firmware, _, _ := buildProduct(t, "static", Options{Board: "cortex-m-qemu", Opt: "z"})
		passesSelfTest(t, firmware, EmulatorQEMU)
	})
}

func TestErrorsCompareWithoutACollector(t *testing.T) {
	for name, c := range map[string]struct {
		spec, board string
		emulator    Emulator
	}{"S3C2800": {smallSpec, "", EmulatorBoard}, "RISC-V": {anyBoardSpec, "riscv-qemu", EmulatorQEMU}} {
		t.Run(name, func(t *testing.T) {
			onlyIfLong(t, c.board != "")
			t.Parallel()
			firmware, _ := build(t, layoutOf(t, c.spec+"kernel: none"), Options{Package: "./testdata/errors", Board: c.board})
			console, code := boot(t, Run{File: firmware, Emulator: c.emulator})
			assert.Equal(t, "100 right\nrecovered: true\n", console)
			assert.Zero(t, code)
		})
	}
}

func openELF(t *testing.T, name string) (*elf.File, []elf.Symbol) {
	t.Helper()
	file, err := elf.Open(name)
	require.NoError(t, err)
	t.Cleanup(func() { file.Close() })
	symbols, err := file.Symbols()
	require.NoError(t, err)
	return file, symbols
}

// matchesPlan holds an ELF file's sections against what `mmgen plan` tells the user.
func matchesPlan(t *testing.T, firmware, specFile string) {
	t.Helper()
	l := loadLayout(t, specFile)
	text, err := json.Marshal(plan.New(l))
	require.NoError(t, err)
	var told struct {
		RAM      uint64 `json:"ram_bytes"`
		Sections []struct {
			Name, Bank            string
			Bytes, Align, Address uint64
		}
	}
	require.NoError(t, json.Unmarshal(text, &told))

	file, symbols := openELF(t, firmware)
	var total uint64
	for _, section := range file.Sections {
		if strings.HasPrefix(section.Name, ".mm.") {
			total += section.Size
		}
	}
	assert.Equal(t, told.RAM, total)

	banks := l.Spec.Board.Banks
	for _, want := range told.Sections {
		got := file.Section(want.Name)
		require.NotNil(t, got, want.Name)
		assert.Equal(t, elf.SHT_NOBITS, got.Type, want.Name)
		assert.Equal(t, want.Bytes, got.Size, want.Name)
		assert.Zero(t, got.Addr%want.Align, want.Name)
		if want.Address != 0 {
			assert.Equal(t, want.Address, got.Addr, want.Name)
		}
		for _, bank := range banks {
			if bank.Name == want.Bank {
				assert.LessOrEqual(t, got.Addr-uint64(bank.Base), uint64(bank.Size)-got.Size, want.Name)
			}
		}

		// The script pads a section to its planned size, so see that the variables fill it too.
		end := got.Addr
		for _, s := range symbols {
			if elf.ST_TYPE(s.Info) == elf.STT_OBJECT && s.Value-got.Addr < got.Size {
				end = max(end, s.Value+s.Size)
			}
		}
		assert.Less(t, got.Addr+got.Size-end, want.Align, want.Name)
	}
}
