package plan

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func planOf(t *testing.T, text string) *Plan {
	t.Helper()
	return New(layoutOf(t, text))
}

func layoutOf(t *testing.T, text string) *layout.Layout {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(text))
	require.NoError(t, err)
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

const mixed = `
target: s3c2800
heap: {size: 8K, blocks: 5}
pools:
  - {name: dma, size: 60, count: 3, align: 32, kind: raw, address: 0x08100000}
  - {name: frame, size: 1000, count: 10, initial: 5, reserve: 2, chunk: 2}
`

const static = `
version: 2
target: s3c2800
kernel: none
tasks: 2
pools:
  - {name: rx, size: 60, count: 3, align: 32, bank: sdram0, uncached: true}
  - {name: event, size: 8, count: 5}
`

func TestPoolsAreInTheSpecsOrder(t *testing.T) {
	assert.Equal(t, []Pool{
		{Name: "dma", Kind: spec.KindRaw, Size: 60, Stride: 64, Reserve: 3, Initial: 3, Count: 3, ReserveBytes: 192, InitialBytes: 192, FullBytes: 192},
		{Name: "frame", Kind: spec.KindMovable, Size: 1000, Stride: 1000, Chunk: 2, Reserve: 2, Initial: 5, Count: 10, ReserveBytes: 2000, InitialBytes: 5000, FullBytes: 10000},
	}, planOf(t, mixed).Pools)
}

func TestEveryByteIsAccountedFor(t *testing.T) {
	for _, text := range []string{mixed, static, inPieces, "heap: {size: 1K}", "pools: [{size: 1, count: 2, align: 1, kind: raw}]"} {
		p := planOf(t, text)
		ram, state := 0, 0
		for _, s := range p.Sections {
			ram += s.Bytes
			if s.Name == ".mm.state" {
				state = s.Bytes
			}
		}
		assert.Equal(t, p.RAMBytes, ram, text)
		for _, table := range p.Bookkeeping {
			state -= table.Bytes
		}
		assert.Zero(t, state, text)
	}
}

func TestText(t *testing.T) {
	text := planOf(t, mixed).Text()
	assert.Regexp(t, `(?m)^\.mm\.raw\.dma +192 +32  in sdram0 at 0x08100000$`, text)
	assert.Contains(t, text, `
Pool      Kind  Size  Stride  Chunk  Reserve  Initial  Count  Bytes at Init  When full
dma        raw    60      64      -        -        -      3            192        192
frame  movable  1000    1000      2        2        5     10           5000      10000

Arena               Pools  The rest
idle and reclaimed   2000      6192
after Init           5000      3192
every pool full     10000         0  1808 more than the arena: the pools take turns
`)
}

func TestStaticPools(t *testing.T) {
	p := planOf(t, static)
	assert.Nil(t, p.Heap)
	assert.Equal(t, &Limits{Tasks: 2, Buffers: 8}, p.Limits)
	assert.Equal(t, Pool{
		Name: "rx", Kind: spec.KindMovable, Static: true, Size: 60, Stride: 64,
		Reserve: 3, Initial: 3, Count: 3, ReserveBytes: 192, InitialBytes: 192, FullBytes: 192,
	}, p.Pools[0])
	text := p.Text()
	assert.Regexp(t, `(?m)^\.mm\.pool\.rx +192 +32  in sdram0 uncached$`, text)
	assert.Regexp(t, `(?m)^event +static +8 +8 +- +- +- +5 +40 +40$`, text)
	assert.Contains(t, text, "At most at once: tasks 2, buffers 8\n")
	assert.NotContains(t, text, "Arena")
}

func TestNamedSections(t *testing.T) {
	p := planOf(t, "{version: 2, target: tinygo, heap: {size: 1K, section: .dtcm}}")
	assert.Equal(t, ".dtcm", p.Sections[0].LinkerSection)
	assert.Regexp(t, `(?m)^\.mm\.arena +1024 +8  in \.dtcm$`, p.Text())
}

func TestLayersNameTheirKeys(t *testing.T) {
	for text, want := range map[string]string{
		"pools: [{size: 8, count: 1, kind: raw}]": `
raw pools  from pools[0].kind: raw
`,
		static: `
tasks         from pools[0]
static pools  from pools[0]
`,
		"{version: 2, kernel: c, heap: {size: 1K}, features: {compaction: false, guards: true, trace: true}}": `
tasks       from heap
waiting     from kernel: c
heap        from heap
monitoring  from features.guards: true, features.trace: true
C           from kernel: c
`,
		"pools: [{size: 8, count: 1, kind: raw}, {size: 16, count: 1}]": `
raw pools   from pools[0].kind: raw
tasks       from pools[1]
waiting     from kernel: go
sharing     from features.sharing: true
heap        from version: 1
compaction  from features.compaction: true
monitoring  from features.stats: true
`,
	} {
		assert.Equal(t, "Layer"+want, planOf(t, text).layerText())
	}
}

const inPieces = `
version: 2
target: tinygo
heap: {regions: [{size: 1000, section: .fast}, {size: 4KiB}]}
pools: [{name: frame, size: 400, count: 5, initial: 3, chunk: 1}, {name: event, size: 8, count: 4}]
queues: [{name: rx, depth: 4}]
features: {stats: true}
variants:
  lite: {heap: {size: 2KiB}, queues: [{name: rx, depth: 1}, {name: log, depth: 2}]}
`

func TestQueuesAndRegions(t *testing.T) {
	p := planOf(t, inPieces)
	assert.Contains(t, p.Text(), "\nQueue  Depth\nrx         4\n")
	assert.Contains(t, p.Text(), `
Region  Bytes  Pools at Init  The rest
0        1000            832       168  .mm.arena in .fast
1        4096            400      3696  .mm.arena.1
`)
	text, err := json.Marshal(p)
	require.NoError(t, err)
	for _, want := range []string{
		`"queues":[{"name":"rx","depth":4}]`,
		`"regions":[{"section":".mm.arena","bytes":1000,"initial_bytes":832},{"section":".mm.arena.1","bytes":4096,"initial_bytes":400}]`,
		`{"name":"queues","keys":["queues"]},{"name":"heap","keys":["heap","heap.regions"]}`,
		`{"name":"watching","keys":["features.stats: true"]}`,
	} {
		assert.Contains(t, string(text), want)
	}
}

func TestVariantsSideBySide(t *testing.T) {
	p, err := WithVariants(layoutOf(t, inPieces))
	require.NoError(t, err)
	assert.Subset(t, p.SideBySide(), [][]string{
		{"arena", "5096", "2048"}, {"region 0", "1000 in .fast", "-"}, {"region 1", "4096", "-"},
		{"queue rx", "depth 4", "depth 1"}, {"queue log", "-", "depth 2"}, {"layer monitoring", "yes", "yes"},
	})
}
