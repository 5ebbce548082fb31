package spec

import (
	_ "embed"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

//go:embed testdata/every_key.yaml
var everyKey string

// parse returns a valid spec without its positions, so that two can be compared.
func parse(t *testing.T, text string) *Spec {
	t.Helper()
	s, err := Parse("s.yaml", []byte(text))
	require.NoError(t, err)
	s.file, s.positions = "", nil
	return s
}

func TestDefaults(t *testing.T) {
	assert.Equal(t, &Spec{
		Version: 1, Target: TargetHost, Kernel: KernelGo, BitmapWord: 64, Tasks: 16, TraceEvents: 256, GenerationBits: 32,
		Heap:     Heap{Policy: PolicyTLSF, Order: OrderRelaxed, Blocks: 64},
		Pools:    []Pool{{Name: "256", Ident: "256", Symbol: "256", Size: 256, Count: 4, Initial: 4, Align: 8, Kind: KindMovable}},
		Features: Features{Compaction: true, GarbageFree: true, Sharing: true, Stats: true, Overlap: true, ShareCollects: true},
	}, parse(t, "pools: [{size: 256, count: 4}]"))
}

func TestDefaultBoard(t *testing.T) {
	s := parse(t, "target: arm920t\npools: [{size: 256, count: 4}]")
	assert.Equal(t, TargetS3C2800, s.Target)
	assert.Equal(t, 32, s.BitmapWord)
	assert.Equal(t, Board{CrystalHz: 6_000_000, Boot: BootFlash, Banks: []Bank{
		{Name: "flash0", Size: 2 << 20},
		{Name: "sdram0", Base: 0x08000000, Size: 32 << 20, Writable: true},
	}}, s.Board)
}

func TestEveryKey(t *testing.T) {
	assert.Equal(t, &Spec{
		Version: 1, Package: "buffers", Description: "Memory of the modem", Target: TargetS3C2800, Kernel: KernelNone,
		BitmapWord: 16, Tasks: 100, Buffers: 2000, Shares: 300, TaskPools: 4, TraceEvents: 1024, GenerationBits: 32,
		Heap: Heap{Size: 512 << 10, Policy: PolicyFirstFit, Order: OrderRelaxed, Blocks: 128, Place: Place{Bank: "sdram1"}},
		Pools: []Pool{{
			Name: "rx_frame", Ident: "RxFrame", Symbol: "rx_frame", Description: "One frame from the line",
			Size: 4096, Count: 128, Initial: 64, Reserve: 16, Align: 32, Chunk: 4, Kind: KindFixed,
		}, {
			Name: "dma", Ident: "Dma", Symbol: "dma", Size: 64, Count: 8, Initial: 8, Align: 8, Kind: KindRaw,
			Place: Place{Bank: "sram1", Address: 0x02000100, HasAddress: true},
		}},
		Features: Features{MoveShared: true, Guards: true, Trace: true, Quotas: true, ShareCollects: true, NoOverlap: true},
		Board: Board{CrystalHz: 8_000_000, Boot: BootRAM, Banks: []Bank{
			{Name: "sram1", Base: 0x02000000, Size: 512 << 10, Writable: true},
			{Name: "sdram0", Base: 0x08000000, Size: 16 << 20, Writable: true},
			{Name: "sdram1", Base: 0x0a000000, Size: 8 << 20, Writable: true},
		}},
	}, parse(t, everyKey))
}

func TestOtherTargetsIgnoreTheBoard(t *testing.T) {
	s := parse(t, edit(t, "target: s3c2800", "target: host"))
	assert.Zero(t, s.Board)
	assert.Zero(t, s.Heap.Place)
	assert.Zero(t, s.Pools[1].Place)
}

func TestErrorfFindsTheKeyOrItsParent(t *testing.T) {
	s, err := Load("testdata/every_key.yaml")
	require.NoError(t, err)
	for key, want := range map[string]string{
		"heap.size":        "14:9",
		"pools[0].initial": "23:14",
		"pools[1].initial": "28:5",
		"heap.address":     "13:1",
		"":                 "1:1",
	} {
		assert.EqualError(t, s.Errorf(key, "needs %d", 8), "testdata/every_key.yaml:"+want+": needs 8")
	}
}

func TestDefaultPackage(t *testing.T) {
	for folder, want := range map[string]string{"mem": "mem", "mem-pool": "mempool", "fw.v2": "fwv2", "rx_pool": "rx_pool"} {
		var s Spec
		require.NoError(t, s.DefaultPackage(folder))
		assert.Equal(t, want, s.Package)
	}
	for _, folder := range []string{"", "/", "2800", "main", "init", "func", "_", "mem_test", "메모리"} {
		require.ErrorContains(t, new(Spec).DefaultPackage(folder), "`package: mem`", folder)
	}
	s := Spec{Package: "named"}
	require.NoError(t, s.DefaultPackage("2800"))
	assert.Equal(t, "named", s.Package)
}
