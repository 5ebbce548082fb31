package arm920t

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// layoutOf lays out a spec whose first line is its target.
func layoutOf(t *testing.T, text string) *layout.Layout {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte("target: s3c2800"+text))
	require.NoError(t, err)
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

func TestPlacementErrors(t *testing.T) {
	for name, c := range map[string]struct {
		spec string
		want []string
	}{
		"misaligned": {`
pools:
  - {name: dma, kind: raw, size: 64, count: 4, address: 0x08100008}`,
			[]string{"mmgen.yaml:3:", ".mm.raw.dma at 0x08100008 must be aligned to 32 bytes; use 0x08100000 or 0x08100020"}},
		"past the end": {`
heap: {size: 1M, address: 0x09f80000}`,
			[]string{"mmgen.yaml:2:", "0x09f80000 to 0x0a07ffff) runs 524288 bytes past the end of sdram0 (0x08000000 to 0x09ffffff)"}},
		"overlap": {`
heap: {size: 64K, address: 0x08100000}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, address: 0x0810ffe0}`,
			[]string{"mmgen.yaml:4:", ".mm.raw.dma (0x0810ffe0 to 0x081100df) overlaps .mm.arena (0x08100000 to 0x0810ffff) by 32 bytes"}},
		"regions overlap": {`
heap:
  regions:
    - {size: 8K, address: 0x09000000}
    - {size: 8K, address: 0x09001000}`,
			[]string{"mmgen.yaml:5:", ".mm.arena.1 (0x09001000 to 0x09002fff) overlaps .mm.arena (0x09000000 to 0x09001fff) by 4096 bytes"}},
		"bank is split": {`
board: {banks: {flash0: 2M, sram1: 64K, sdram0: 32M}}
heap: {size: 40K, bank: sram1}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, address: 0x02008000}`,
			[]string{"mmgen.yaml:3:", ".mm.arena needs 40960 bytes", "largest free stretch of sram1 (65536 bytes) is 32768"}},
		"too big for SDRAM": {`
board: {banks: {flash0: 2M, sdram0: 1M}}
heap: {size: 1M}`,
			[]string{"mmgen.yaml:3:", "start-up 12288 more", "sdram0 is 1048576"}},
		"where the program is loaded": {`
board: {boot: ram}
heap: {size: 64K, address: 0x08000000}`,
			[]string{"where the program is loaded, at the start of sdram0 is 0", "move .mm.arena (0x08000000 to 0x0800ffff)"}},
		"cached beside uncached": {`
board: {data_cache: true}
heap: {size: 64K, address: 0x08100000}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, address: 0x081fff00, uncached: true}`,
			[]string{"mmgen.yaml:5:", ".mm.raw.dma (0x081fff00 to 0x081fffff) shares a MiB with .mm.arena", "out of 0x08100000 to 0x081fffff"}},
		"cached and uncached in one small bank": {`
board: {data_cache: true, banks: {flash0: 2M, sram1: 64K, sdram0: 32M}}
heap: {size: 4K, bank: sram1}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, bank: sram1, uncached: true}`,
			[]string{"mmgen.yaml:3:", "cannot share a MiB, and .mm.raw.dma has 0x02000000 to 0x020fffff"}},
		"uncached beside the program": {`
board: {data_cache: true, banks: {flash0: 2M, sdram0: 1M}}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, uncached: true}`,
			[]string{"start-up 28672 more", "cannot share a MiB, and .mm.raw.dma has 0x08000000 to 0x080fffff"}},
		"uncached where the program is loaded": {`
board: {data_cache: true, boot: ram}
pools:
  - {name: dma, kind: raw, size: 64, count: 4, address: 0x080f0000, uncached: true}`,
			[]string{"at the start of sdram0 is 0", "move .mm.raw.dma"}},
		"behind the vectors": {`
board: {boot: ram, banks: {sram0: 64K, sdram0: 1M}}
pools:
  - {name: a, kind: raw, size: 64, count: 4, address: 0x100}
  - {name: b, kind: raw, size: 64, count: 4, bank: sram0}`,
			[]string{"mmgen.yaml:4:", "is hidden", "mmgen.yaml:5:", "its first MiB shows the program's vectors"}},
		"all at once": {`
pools:
  - {name: a, kind: raw, size: 64, count: 4, address: 0x08100004}
  - {name: b, kind: raw, size: 64, count: 4, address: 0x09ffffe0}`,
			[]string{"mmgen.yaml:3:", ".mm.raw.a at", "mmgen.yaml:4:", ".mm.raw.b (256 bytes"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Files(layoutOf(t, c.spec))
			for _, want := range c.want {
				assert.ErrorContains(t, err, want)
			}
		})
	}
}

func TestSectionsMayTouchAndFillABank(t *testing.T) {
	l := layoutOf(t, `
board: {banks: {flash0: 2M, sram1: 2K, sdram0: 32M}}
heap: {size: 1K, bank: sram1}
pools:
  - {name: a, kind: raw, size: 64, count: 8, address: 0x02000400}
  - {name: b, kind: raw, size: 64, count: 8, address: 0x02000600}`)
	m, err := place(l.Spec, l.Sections)
	require.NoError(t, err)
	assert.Equal(t, span{0x02000000, 0x02000400}, m.Placed[0].At)
	assert.Empty(t, m.gaps(m.bank("sram1"), false))
}

func TestProgramGetsTheLargestStretch(t *testing.T) {
	l := layoutOf(t, "\nheap: {size: 1M, address: 0x08100000}")
	m, err := place(l.Spec, l.Sections)
	require.NoError(t, err)
	assert.Equal(t, span{0x08200000, 0x0a000000}, m.RAM)
}

func TestUncachedPoolsShareTheirMegabytes(t *testing.T) {
	const text = `
board: {data_cache: %t}
heap: {size: 4K, bank: sdram0}
pools:
  - {name: a, kind: raw, size: 64, count: 4, uncached: true}
  - {name: cached, kind: raw, size: 64, count: 4, bank: sdram0}
  - {name: b, kind: raw, size: 64K, count: 16, uncached: true}
  - {name: c, kind: raw, size: 64, count: 4, address: 0x081fffe0, uncached: true}`
	l := layoutOf(t, fmt.Sprintf(text, true))
	m, err := place(l.Spec, l.Sections)
	require.NoError(t, err)
	assert.Equal(t, []span{{0x08100000, 0x08300000}, {0x09e00000, 0x0a000000}}, m.Uncached())
	assert.Equal(t, span{0x08300000, 0x09e00000 - 4096 - 256}, m.RAM)

	l = layoutOf(t, fmt.Sprintf(text, false))
	m, err = place(l.Spec, l.Sections)
	require.NoError(t, err)
	assert.Empty(t, m.Uncached(), "without a data cache they cost nothing")
	assert.Len(t, m.Placed, 3)
}

func TestEveryCrystalMakes200MHz(t *testing.T) {
	for crystal, want := range map[int]int64{6e6: 0x5c010, 8e6: 0x5c020, 10e6: 0x5c030} {
		assert.Equal(t, want, pllcon(crystal))
	}
}
