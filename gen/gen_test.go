package gen

import (
	"fmt"
	"go/types"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func compile(t *testing.T, text string) (*layout.Layout, *types.Package) {
	t.Helper()
	l, files := manager(t, text)
	for name, source := range files {
		assert.NotContains(t, string(source), "mmgen:", name)
	}
	p := typeCheck(t, files)
	require.False(t, t.Failed(), text)
	return l, p.Package
}

func TestMixesOfFeaturesCompileToThePlannedSize(t *testing.T) {
	random := rand.New(rand.NewPCG(2800, 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range 40 {
		text := fmt.Sprintf("target: %s\nkernel: %s\nbitmap_word: %s\ntasks: %s\ngeneration_bits: %s\n",
			pick("host", "tinygo", "s3c2800"), pick("go", "none"), pick("8", "16", "32", "64"), pick("1", "16", "253", "2000"), pick("16", "32"))
		pools := []string{"{size: 24, count: 255}", "{size: 8, count: 700, kind: fixed, align: 32}, {size: 3, count: 255, kind: raw}"}
		features := []string{"garbage_free", "sharing", "stats", "guards", "trace", "quotas", "wipe"}
		if i%3 == 0 {
			text += "version: 2\n" // and so static pools
		} else {
			text += pick("", "heap: {size: 1M, policy: first-fit}\n", "heap: {size: 60K, blocks: 0}\ntask_pools: 2\n")
			pools, features = append(pools, "{size: 64, count: 5, kind: raw}"), append(features, "compaction", "overlap")
		}
		text += "pools: [" + pick(pools...) + "]\nfeatures:\n"
		for _, feature := range features {
			text += fmt.Sprintf("  %s: %s\n", feature, pick("true", "false"))
		}
		if strings.Contains(text, "compaction: true") && strings.Contains(text, "sharing: true") {
			text += "  move_shared: " + pick("true", "false")
		}
		l, pkg := compile(t, text)
		planned := 0
		for _, table := range l.Tables {
			planned += table.Bytes
		}
		for _, v := range l.Variables {
			planned -= (int(types.SizesFor("gc", "amd64").Sizeof(pkg.Scope().Lookup(v.Name).Type())) + 7) &^ 7
		}
		assert.Zero(t, planned, text)
	}
}

func TestAPackageHasFewFiles(t *testing.T) {
	const (
		pools      = "pools: [{size: 64, count: 16}, {name: dma, size: 8, count: 4, kind: raw}]\n"
		monitoring = "stats: on, quotas: on, guards: on, trace: on"
	)
	for text, most := range map[string]int{
		"tests: false\nfeatures: {sharing: on, " + monitoring + "}\n":                             8,
		"heap: {}\ntask_pools: 1\nfeatures: {sharing: on, move_shared: on, " + monitoring + "}\n": 24,
	} {
		for _, platform := range []string{"target: host", "target: s3c2800", "target: tinygo\nkernel: c"} {
			s, err := spec.Parse("mmgen.yaml", []byte("version: 2\npackage: mem\n"+pools+text+platform))
			require.NoError(t, err)
			files, err := Files(s)
			require.NoError(t, err)
			names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return path.Ext(name) != ".go" })
			assert.LessOrEqual(t, len(names), most, "%s%s\n%s", text, platform, names)
		}
	}
}

func TestRawPoolsAloneHaveNoHeap(t *testing.T) {
	l, pkg := compile(t, "pools: [{name: dma, size: 64, count: 7, kind: raw}]")
	assert.Equal(t, 7*64+16, l.RAM)
	assert.NotNil(t, pkg.Scope().Lookup("GetDma"))
	assert.Nil(t, pkg.Scope().Lookup("Task"))
	assert.Nil(t, pkg.Scope().Lookup("arena"))
}
