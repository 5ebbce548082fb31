package spec

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDefaultsOfVersion2(t *testing.T) {
	assert.Equal(t, &Spec{
		Version: 2, Target: TargetHost, Kernel: KernelGo, BitmapWord: 64, Tasks: 16, TraceEvents: 256, GenerationBits: 16, Static: true,
		Heap:     Heap{Policy: PolicyTLSF, Order: OrderRelaxed},
		Pools:    []Pool{{Name: "256", Ident: "256", Symbol: "256", Size: 256, Count: 4, Initial: 4, Align: 8, Kind: KindMovable}},
		Features: Features{GarbageFree: true},
	}, parse(t, "pools: [{size: 256, count: 4}]\nversion: 2"))

	for _, heap := range []string{"heap:", "heap: {}"} {
		s := parse(t, "version: 2\npools: [{size: 256, count: 4}]\n"+heap)
		assert.False(t, s.Static)
		assert.Zero(t, s.Heap.Size)
		assert.Equal(t, Features{Compaction: true, GarbageFree: true}, s.Features)
	}
	assert.False(t, parse(t, "{version: 2, pools: [{size: 8, count: 1, kind: raw}]}").Static)
}

func TestLimitsFollowTheArena(t *testing.T) {
	for text, want := range map[string]struct{ blocks, shares int }{
		"heap: {size: 64}":                                     {16, 48},
		"heap: {size: 64K}":                                    {128, 272},
		"heap: {size: 1G}":                                     {4096, 8208},
		"heap: {size: 64K, blocks: 1}":                         {1, 17},
		"heap: {size: 64K}, buffers: 5":                        {128, 26},
		"heap: {size: 64K}, shares: 7":                         {128, 7},
		"heap: {size: 1K}, buffers: 0x400000":                  {16, maxBuffers},
		"heap: {size: 1K, blocks: 0}, task_pools: 1, tasks: 1": {0, 2},
		"heap: {}, pools: [{size: 1K, count: 10}, {size: 1M, count: 9, kind: raw}]": {16, 68},
		"heap: {size: 64K}, pools: [{size: 1K, count: 10}]":                         {108, 252},
		"pools: [{size: 1K, count: 10}]":                                            {0, 36},
	} {
		s := parse(t, "{version: 2, features: {sharing: true}, "+text+"}")
		assert.Equal(t, want.blocks, s.Heap.Blocks, text)
		assert.Equal(t, want.shares, s.Shares, text)
	}
}

func TestPlacesOfAStaticPool(t *testing.T) {
	pool := func(target, keys string) Pool {
		return parse(t, "{version: 2, target: "+target+", pools: [{size: 8, count: 1, kind: fixed, uncached: true, "+keys+"}]}").Pools[0]
	}
	p := pool("s3c2800", "address: 0x08001000")
	assert.Equal(t, Place{Bank: "sdram0", Address: 0x08001000, HasAddress: true}, p.Place)
	assert.True(t, p.Uncached)
	assert.Empty(t, pool("s3c2800", "section: .dtcm").Section)

	p = pool("tinygo", "section: .dtcm, bank: sdram0")
	assert.Equal(t, ".dtcm", p.Section)
	assert.Zero(t, p.Place)
	assert.False(t, p.Uncached)
}

func TestNewKeysWorkInBothVersions(t *testing.T) {
	for _, version := range []string{"version: 1\n", "version: 2\n"} {
		s := parse(t, version+`
header: "\nCopyright  \r\n\n  indented\n"
tests: false
target: tinygo
generation_bits: 16
heap: {size: 1K, order: strict, section: .dtcm}
features: {wipe: true, sharing: true, share_collects: true}`)
		assert.Equal(t, "Copyright\n\n  indented", s.Header)
		assert.True(t, s.SkipTests && s.Features.Wipe && s.Features.ShareCollects)
		assert.Equal(t, 16, s.GenerationBits)
		assert.Equal(t, OrderStrict, s.Heap.Order)
		assert.Equal(t, ".dtcm", s.Heap.Section)
	}
	for text, want := range map[string]bool{
		"version: 1": false, "version: 2": true, "board: {data_cache: true}": true, "version: 2, board: {data_cache: false}": false,
	} {
		assert.Equal(t, want, parse(t, "{target: s3c2800, heap: {size: 1K}, "+text+"}").Board.DataCache, text)
	}
}
