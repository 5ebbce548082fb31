package spec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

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
		Version: 1, Target: TargetHost, Kernel: KernelGo, BitmapWord: 64, Tasks: 16, TraceEvents: 256,
		Heap:     Heap{Policy: PolicyTLSF, Blocks: 64},
		Pools:    []Pool{{Name: "256", Ident: "256", Symbol: "256", Size: 256, Count: 4, Initial: 4, Align: 8, Kind: KindMovable}},
		Features: Features{Compaction: true, GarbageFree: true, Sharing: true, Stats: true, Overlap: true},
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
