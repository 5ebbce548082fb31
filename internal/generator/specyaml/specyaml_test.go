package specyaml_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/specyaml"
	"github.com/mmgen/mmgen/spec"
)

const everyKey = `
package: "null"
description: "메모리: # not a comment"
header: "one\n\n  two"
tests: false
generation_bits: 16
target: s3c2800
kernel: c
language: c
prefix: pkt
bitmap_word: 16
tasks: 3
buffers: 40
shares: 6
task_pools: 2
trace_events: 8
heap: {size: 64K, policy: first-fit, order: strict, blocks: 0, bank: sdram1}
pools:
  - {name: "010", description: frames, size: 100, count: 9, initial: 4, reserve: 2, align: 32, chunk: 3, kind: fixed}
  - {name: dma, type: example.com/wire.Frame, size: 64, count: 4, kind: raw, uncached: yes, address: 0x02000040}
features: {compaction: no, garbage_free: no, sharing: no, stats: no, move_shared: yes, overlap: no, guards: yes, trace: yes, quotas: yes, wipe: yes, share_collects: no, slabs: yes}
board: {crystal: 8MHz, boot: ram, data_cache: yes, banks: {sram1: 64K, sdram1: 8M}}
build: "!a && b"
queues: [{name: rx, depth: 4}]
budget: {ram: 1M, masked: 500, stack: 256}
`

const sectioned = "{version: 2, target: tinygo, pools: [{size: 8, count: 1, section: .dtcm}]}"

const inRegions = "{version: 2, target: tinygo, heap: {regions: [{size: 1K}, {size: 2K, section: .ccm}]}}"

func parse(t *testing.T, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("spec.yaml", []byte(text))
	require.NoError(t, err, text)
	return s
}

// assertSame compares the exported fields, which leaves out positions.
func assertSame(t *testing.T, want, got *spec.Spec) {
	t.Helper()
	a, err := json.Marshal(want)
	require.NoError(t, err)
	b, err := json.Marshal(got)
	require.NoError(t, err)
	assert.JSONEq(t, string(a), string(b))
}

func TestRoundTrip(t *testing.T) {
	for _, text := range []string{everyKey, sectioned, inRegions, "pools: [{size: 8, count: 1}]", "pools: [{size: 8, count: 1, kind: raw}]", "heap: {size: 1K}"} {
		s := parse(t, text)
		file, err := specyaml.File(s, nil)
		require.NoError(t, err)
		assertSame(t, s, parse(t, string(file)))

		line := specyaml.Line(s)
		assert.Regexp(t, `^[ -)+-~]+$`, line, "printable ASCII without the * that opens a trace line's checksum")
		s.Description, s.Header, s.Build, s.Budget = "", "", "", spec.Budget{}
		s.Language, s.Prefix = "", ""
		for i := range s.Pools {
			s.Pools[i].Description = ""
		}
		assertSame(t, s, parse(t, line))
	}
}

func TestRoundTripOfVersion2(t *testing.T) {
	for _, keys := range []string{
		"pools: [{size: 8, count: 1}]",
		"pools: [{size: 8, count: 1}], heap: {}",
		"pools: [{size: 8, count: 1, kind: raw}], features: {guards: yes, garbage_free: no}",
		"heap: {size: 64K, order: strict}, features: {sharing: yes, share_collects: yes, overlap: yes, move_shared: yes}",
		"heap: {size: 64K, blocks: 4}, generation_bits: 32, trace_events: 8, features: {compaction: no, trace: yes}",
		"target: s3c2800, board: {data_cache: no}, pools: [{size: 8, count: 1, kind: fixed, bank: sdram0}], features: {sharing: yes}",
	} {
		s := parse(t, "{version: 2, "+keys+"}")
		assertSame(t, s, parse(t, specyaml.Line(s)))
	}
}

// Traces of the released mmgen carry these lines.
func TestTheLineOfVersion1IsAsReleased(t *testing.T) {
	for _, line := range []string{
		"{version: 1, tasks: 16, pools: [{size: 8, count: 1}]}",
		"{version: 1, package: mem, target: s3c2800, kernel: none, tasks: 3, shares: 6, heap: {size: 1024, blocks: 0, bank: sdram0}, " +
			"pools: [{name: rx, size: 8, count: 4, initial: 1}], features: {sharing: false, move_shared: true, trace: true}, board: {boot: ram}}",
	} {
		assert.Equal(t, line, specyaml.Line(parse(t, line)))
	}
}

// Replay and tune change a spec after it is read.
func TestVersion2LeavesOutWhatItWouldRefuse(t *testing.T) {
	s := parse(t, "{version: 2, heap: {size: 1K, order: strict}, trace_events: 8, features: {overlap: yes, sharing: yes, trace: yes}}")
	s.Kernel, s.Features.Compaction, s.Features.Sharing, s.Features.Trace = spec.KernelNone, false, false, false
	assert.Equal(t, "{version: 2, kernel: none, tasks: 16, heap: {size: 1024, blocks: 16}, features: {compaction: false}}", specyaml.Line(s))
}

type schema struct {
	Properties map[string]schema
	Items      *schema
}

func (s schema) assertWritten(t *testing.T, file string) {
	t.Helper()
	if s.Items != nil {
		s.Items.assertWritten(t, file)
	}
	for key, inner := range s.Properties {
		assert.Contains(t, file, key+":")
		if key != "banks" {
			inner.assertWritten(t, file)
		}
	}
}

func TestEveryKeyOfTheSchemaIsWritten(t *testing.T) {
	file, err := specyaml.File(parse(t, everyKey), nil)
	require.NoError(t, err)
	var root schema
	require.NoError(t, json.Unmarshal(spec.Schema(), &root))
	require.NotEmpty(t, root.Properties)
	delete(root.Properties, "variants") // specedit keeps them as they were written
	root.assertWritten(t, string(file)+specyaml.Line(parse(t, sectioned))+specyaml.Line(parse(t, inRegions)))
}

func TestComments(t *testing.T) {
	file, err := specyaml.File(parse(t, "{heap: {size: 64}, pools: [{size: 8, count: 2}]}"),
		specyaml.Comments{"": "Top.\nSecond.", "heap.size": "why", "pools[0]": "Small."})
	require.NoError(t, err)
	assert.Equal(t, `# Top.
# Second.

version: 1
tasks: 16
heap:
  size: 64 # why
pools:
  # Small.
  - size: 8
    count: 2
`, string(file))
}
