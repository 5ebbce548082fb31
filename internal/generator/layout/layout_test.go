package layout

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mmgen/mmgen/spec"
)

func lay(t *testing.T, text string) (*Layout, error) {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(text))
	require.NoError(t, err)
	return New(s)
}

func TestChunksEndAtReserveAndInitial(t *testing.T) {
	l, err := lay(t, "pools: [{size: 64, count: 30, initial: 13, reserve: 3, chunk: 8}]")
	require.NoError(t, err)
	assert.Equal(t, []int{3, 8, 2, 8, 8, 1}, l.Pools[0].Chunks)
	assert.Equal(t, 30*64, l.Arena)
	assert.Equal(t, 30+64, l.Buffers)
}

func TestTheDefaultHeapHasRoomForPadding(t *testing.T) {
	l, err := lay(t, "pools: [{size: 64, count: 4, align: 64}, {size: 8, count: 1}]")
	require.NoError(t, err)
	assert.Equal(t, 4*64+8+56, l.Arena)
}

func TestSectionsAddUp(t *testing.T) {
	l, err := lay(t, "target: s3c2800\npools: [{size: 20, count: 3}, {name: dma-rx, size: 5, count: 3, kind: raw}]")
	require.NoError(t, err)
	var names []string
	total := 0
	for _, s := range l.Sections {
		names = append(names, s.Name)
		total += s.Size
		assert.Zero(t, s.Size%32, s.Name)
	}
	assert.Equal(t, []string{".mm.arena", ".mm.raw.dma_rx", ".mm.state"}, names)
	assert.Equal(t, total, l.RAM)
}

func TestRegionsLieEndToEndAndAreNeverRoundedUp(t *testing.T) {
	l, err := lay(t, "heap: {regions: [{size: 1000}, {size: 2K}]}\npools: [{size: 32, count: 40, reserve: 40, chunk: 20, align: 32}]")
	require.NoError(t, err)
	assert.Equal(t, []Region{{Size: 992, Key: "heap.regions[0]"}, {Start: 992, Size: 2048, Key: "heap.regions[1]"}}, l.Regions)
	assert.Equal(t, 992+2048, l.Arena)
	assert.Equal(t, 2048-640, l.LargestBlock(), "one chunk of the reserve lies in each region")
	assert.Equal(t, []string{".mm.arena", ".mm.arena.1"}, []string{l.Sections[0].Name, l.Sections[1].Name})
}

func TestTheGuardsHistoryFollowsTheSpec(t *testing.T) {
	for text, want := range map[string]int{
		"pools: [{size: 4096, count: 3}]": 8,
		"pools: [{size: 8, count: 64}]":   16,
		"kernel: c\nheap: {size: 32K}":    128,
		"kernel: c\nheap: {size: 32M}":    4096,
	} {
		l, err := lay(t, "version: 2\nfeatures: {guards: on}\n"+text)
		require.NoError(t, err)
		assert.Equal(t, want, l.historySlots(), text)
	}
}

func TestWhatDoesNotFitIsASpecError(t *testing.T) {
	for text, want := range map[string]string{
		"heap: {size: 1000}\npools: [{size: 64, count: 32}]":                                  "initial buffers need 2048 bytes and the heap has 1000",
		"heap: {size: 256}\npools: [{size: 64, count: 32, initial: 0, chunk: 8}]":             "needs 512 bytes at a time and the heap has 256",
		"heap: {regions: [{size: 1K}, {size: 1K}]}\npools: [{size: 1500, count: 1}]":          "needs 1504 bytes at a time and the largest region has 1024",
		"heap: {regions: [{size: 1K}, {size: 1K}]}\npools: [{size: 600, count: 3}]":           "initial buffers do not fit the regions",
		"heap: {regions: [{size: 1K}, {size: 32}]}\npools: [{size: 64, count: 1, align: 64}]": "heap.regions[1].size is 32, which is less than",
	} {
		_, err := lay(t, text)
		require.ErrorContains(t, err, want)
		assert.Regexp(t, `^mmgen.yaml:\d+:\d+: `, err.Error())
	}
}

func TestIndexesAreAsNarrowAsFits(t *testing.T) {
	for buffers, want := range map[string]int{"254": 8, "255": 16, "65534": 16, "65535": 32} {
		l, err := lay(t, "buffers: "+buffers+"\npools: [{size: 8, count: 70000}]")
		require.NoError(t, err)
		assert.Contains(t, l.Types(), unsigned("handleRef", want, "a handle, as a table stores it"), buffers)
	}
}

func TestDividerDividesExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := Pool{Stride: rapid.IntRange(1, 1<<20).Draw(t, "stride")}
		n := uint32(rapid.IntRange(0, 1023).Draw(t, "n"))
		inverse, shift := p.Divider()
		assert.Equal(t, n, n*uint32(p.Stride)*inverse>>shift)
	})
}
