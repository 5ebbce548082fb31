package arm920t

import (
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
	assert.Empty(t, m.gaps(m.bank("sram1")))
}

func TestProgramGetsTheLargestStretch(t *testing.T) {
	l := layoutOf(t, "\nheap: {size: 1M, address: 0x08100000}")
	m, err := place(l.Spec, l.Sections)
	require.NoError(t, err)
	assert.Equal(t, span{0x08200000, 0x0a000000}, m.RAM)
}

func TestEveryCrystalMakes200MHz(t *testing.T) {
	for crystal, want := range map[int]int64{6e6: 0x5c010, 8e6: 0x5c020, 10e6: 0x5c030} {
		assert.Equal(t, want, pllcon(crystal))
	}
}
