package toolchain

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// cp15Operations are those of the ARM920T and ARM922T that the port may use.
var cp15Operations = strings.NewReplacer(
	"c1, c0, 0 =", "control",
	"c2, c0, 0 =", "table",
	"c3, c0, 0 =", "domains",
	"c7, c7, 0 = 0x00000000", "invalidate caches",
	"c7, c10, 1 =", "clean",
	"c7, c14, 1 =", "clean and invalidate",
	"c7, c10, 4 = 0x00000000", "drain",
	"c8, c7, 0 = 0x00000000", "invalidate TLBs",
)

// Bits of the control register.
const (
	mmuOn       = 1 << 0
	dataCacheOn = 1 << 2
	codeCacheOn = 1 << 12
)

var controlWrite = regexp.MustCompile(`control 0x\w+`)

// onlySwitches leaves, of each write to the control register, the bits above.
func onlySwitches(trace string) string {
	return controlWrite.ReplaceAllStringFunc(trace, func(line string) string {
		value, _ := strconv.ParseUint(strings.TrimPrefix(line, "control "), 0, 32)
		return fmt.Sprintf("control %#x", value&(mmuOn|dataCacheOn|codeCacheOn))
	})
}

// rangeOperations follow from the calls in testdata/cache. No line may be invalidated without being cleaned:
// that would drop the zeros of a wipe, and bring back what the buffer held before.
const rangeOperations = `clean 0x08200020
drain
clean 0x08200000
clean 0x08200020
clean 0x08200040
drain
clean and invalidate 0x08200020
clean and invalidate 0x08200040
drain
clean and invalidate 0x08200000
clean and invalidate 0x08200020
clean and invalidate 0x08200040
drain
clean and invalidate 0x08200020
drain
`

// The model has no cache, so this checks all that the firmware tells the MMU and the caches.
// A descriptor ends in c12 if uncached, c1a if write-through, and c1e if write-back.
func TestPageTableAndCacheOperations(t *testing.T) {
	const pools = `
pools:
  - {name: dma, kind: raw, size: 512, count: 8, uncached: true}
  - {name: ring, kind: raw, size: 64, count: 4, uncached: true, address: 0x0a0fff80}`
	// dma takes the top of sdram0, and ring the first two megabytes of sdram1.
	const cachedRAM = `32 0x02000c1e
33 0x02100c12
128 0x08000c1e
135 0x08700c12
162 0x0a200c1e
164 0x0a400c12
`
	for name, c := range map[string]struct {
		board, table string
		switches     int
	}{
		"flash":         {"boot: flash, data_cache: false", "", codeCacheOn},
		"flash, cached": {"boot: flash, data_cache: true", "0 0x00000c1a\n2 0x00200c12\n" + cachedRAM, codeCacheOn | mmuOn | dataCacheOn},
		"RAM": {"boot: ram, data_cache: false", `0 0x08000c1a
1 0x00100c12
32 0x02000c1a
33 0x02100c12
128 0x08000c1a
136 0x08800c12
160 0x0a000c1a
164 0x0a400c12
`, codeCacheOn | mmuOn},
		"RAM, cached": {"boot: ram, data_cache: true", "0 0x08000c1a\n1 0x00100c12\n" + cachedRAM, codeCacheOn | mmuOn | dataCacheOn},
	} {
		t.Run(name, func(t *testing.T) {
			onlyIfLong(t, name != "flash, cached" && name != "RAM")
			t.Parallel()
			testenv.Tool(t, "mmgen-board")
			const banks = ", banks: {flash0: 2M, sram1: 64K, flash2: 1M, sdram0: 8M, sdram1: 4M}}"
			l := layoutOf(t, smallSpec+"kernel: none\nboard: {"+c.board+banks+pools)
			firmware, _ := build(t, l, Options{Package: "./testdata/cache"})
			cmd, err := BoardCommand(t.Context(), "-cp15", firmware)
			require.NoError(t, err)
			var trace strings.Builder
			cmd.Stderr = &trace
			console, err := cmd.Output()
			require.NoError(t, err, trace.String())
			assert.Equal(t, c.table+"timer 0's prescaler field: 1\n", strings.ReplaceAll(string(console), "\r", ""))

			file, _ := openELF(t, firmware)
			want := fmt.Sprintf("invalidate caches\ncontrol %#x\n", codeCacheOn)
			if table := file.Section(".mmu"); table != nil {
				assert.Zero(t, table.Addr%(16<<10))
				want += fmt.Sprintf("table 0x%08x\ndomains 0x00000001\ninvalidate TLBs\n", table.Addr)
			}
			want += fmt.Sprintf("control %#x\n", c.switches) + rangeOperations
			assert.Equal(t, want, onlySwitches(cp15Operations.Replace(trace.String())))
			if c.switches&dataCacheOn != 0 {
				assert.EqualValues(t, 135, file.Section(".mm.raw.dma").Addr>>20)
			}
		})
	}
}
