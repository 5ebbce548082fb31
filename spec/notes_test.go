package spec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNotesTellOfPlacesThatAreIgnored(t *testing.T) {
	const text = `
heap: {size: 4K, bank: sdram0}
pools:
  - {name: a, kind: raw, size: 8, count: 1, address: 0x08100000}
  - {name: b, kind: raw, size: 8, count: 1, uncached: true}
  - {name: c, kind: raw, size: 8, count: 1, section: .dtcm}
  - {name: either, kind: raw, size: 8, count: 1, uncached: true, section: .dma}`
	const useSection = " has no effect with target tinygo; set `section` to a section of the board's linker script"
	for target, want := range map[string][]string{
		"host": nil,
		"tinygo": {
			"s.yaml:2:24: note: heap.bank" + useSection,
			"s.yaml:4:54: note: pools[0].address" + useSection,
			"s.yaml:5:55: note: pools[1].uncached" + useSection,
		},
		"s3c2800": {"s.yaml:6:54: note: pools[2].section has no effect with target s3c2800; set `bank` or `address`"},
	} {
		s, err := Parse("s.yaml", []byte("target: "+target+text))
		require.NoError(t, err)
		assert.Equal(t, want, s.Notes(), target)
	}
}
