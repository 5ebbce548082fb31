package spec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAVariantIsTheSpecWithItsKeysLaidOver(t *testing.T) {
	for name, c := range map[string]struct{ above, variant, same string }{
		"nothing": {"pools: [{size: 8, count: 1}]", "", "pools: [{size: 8, count: 1}]"},
		"mappings merge": {
			"heap: {size: 4K, policy: first-fit}, features: {stats: on}", "{Heap: {size: 8K}, features: {wipe: on}}",
			"heap: {size: 8K, policy: first-fit}, features: {stats: on, wipe: on}",
		},
		"defaults follow the variant": {
			"version: 2, pools: [{name: a, size: 8, count: 9}]", "{target: arm920t, heap: , pools: [{name: a, count: 2}]}",
			"version: 2, target: s3c2800, heap: {}, pools: [{name: a, size: 8, count: 2}]",
		},
		"pools match by name, and new ones come last": {
			"pools: [{size: 1K, count: 1}, {type: x/y.T, size: 8, count: 1}, {size: 16, count: 1}]",
			"{pools: [{name: new, size: 8, count: 5}, {name: 16, size: 32}, {name: T, count: 3}, {size: 0x400, count: 2}]}",
			"pools: [{size: 1K, count: 2}, {type: x/y.T, size: 8, count: 3}, {name: 16, size: 32, count: 1}, {name: new, size: 8, count: 5}]",
		},
		"banks are replaced": {
			"target: s3c2800, heap: {size: 8}, board: {crystal: 8MHz, banks: {flash0: 1M, sdram0: 1M}}", "{board: {banks: {flash0: 2M, sdram1: 1M}}}",
			"target: s3c2800, heap: {size: 8}, board: {crystal: 8MHz, banks: {flash0: 2M, sdram1: 1M}}",
		},
		"queues match by name": {
			"heap: {size: 8}, queues: [{name: rx, depth: 8}, {name: tx, depth: 2}]", "{queues: [{name: log, depth: 1}, {name: tx, depth: 4}]}",
			"heap: {size: 8}, queues: [{name: rx, depth: 8}, {name: tx, depth: 4}, {name: log, depth: 1}]",
		},
		"regions are replaced": {
			"heap: {regions: [{size: 1K}, {size: 2K}]}", "{heap: {regions: [{size: 4K}]}}", "heap: {regions: [{size: 4K}]}",
		},
		"regions take the place of a size": {
			"target: tinygo, heap: {size: 8K, section: .fast}", "{heap: {regions: [{size: 1K}, {size: 2K}]}}",
			"target: tinygo, heap: {regions: [{size: 1K}, {size: 2K}]}",
		},
		"a size takes the place of regions": {
			"heap: {regions: [{size: 1K}, {size: 2K}]}", "{heap: {size: 8K}}", "heap: {size: 8K}",
		},
		"aliases and merge keys": {
			"x-a: &a {count: 3}, x-b: &b {tasks: 2}, pools: [{<<: *a, name: a, size: 8}]", "{<<: *b, pools: [{name: a, size: 16}]}",
			"tasks: 2, pools: [{name: a, size: 16, count: 3}]",
		},
		"build and budget": {
			"heap: {size: 8}, build: a, budget: {ram: 1M}", `{build: "!b  &&c", budget: {ram: 4K}}`,
			`heap: {size: 8}, build: "!b && c", budget: {ram: 4096}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			text := "{" + c.above + ", variants: {v: " + c.variant + "}}"
			family := parse(t, text)
			require.Len(t, family.Variants, 1)
			got := family.Variants[0]
			assert.Equal(t, "v", got.Variant)
			got.Variant, got.file, got.positions = "", "", nil
			assert.Equal(t, parse(t, "{"+c.same+"}"), got)
			family.Variants = nil
			assert.Equal(t, parse(t, "{"+c.above+"}"), family)
		})
	}
}

func TestAVariantMayTurnOffWhatAnInheritedKeyNeeds(t *testing.T) {
	s := parse(t, `
version: 2
trace_events: 8
heap: {size: 1K, order: strict, section: .fast}
features: {trace: on}
variants:
  lean: {kernel: none, features: {trace: off}}
  board: {target: s3c2800, heap: {bank: sdram0}}`)
	assert.False(t, s.Variants[0].Features.Trace)
	assert.Empty(t, s.Variants[1].Heap.Section)
}

func TestTheSchemaKnowsVariants(t *testing.T) {
	check := schemaCheck(t)
	require.NoError(t, check("{heap: {}, variants: {same: , lite: {pools: [{name: a}], build: ''}}}"))
	for _, variants := range []string{"{a-b: {}}", "{a: {package: p}}", "{a: {tasks: 0}}", "{a: {pools: [{cuont: 1}]}}"} {
		assert.Error(t, check("{heap: {}, variants: "+variants+"}"), variants)
	}
}

func TestANoteIsGivenOnceForAFamily(t *testing.T) {
	s, err := Parse("s.yaml", []byte("target: tinygo\nheap: {size: 8, bank: sdram0}\nvariants: {a: , b: {heap: {address: 8}}}"))
	require.NoError(t, err)
	notes := s.Notes()
	require.Len(t, notes, 2)
	assert.Contains(t, notes[1], "s.yaml:3:37: variant b: note: heap.address")
}
