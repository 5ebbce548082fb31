package specedit_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/mmgen/mmgen/internal/generator/specedit"
	"github.com/mmgen/mmgen/spec"
)

// setLite makes the variant lite what change makes of it.
func setLite(t *testing.T, text string, change func(*spec.Spec)) (string, error) {
	t.Helper()
	family, err := spec.Parse("s.yaml", []byte(text))
	require.NoError(t, err)
	want := *family.Variants[slices.IndexFunc(family.Variants, func(v *spec.Spec) bool { return v.Variant == "lite" })]
	want.Pools = slices.Clone(want.Pools)
	change(&want)
	edited, err := specedit.SetVariant([]byte(text), family, "lite", &want)
	return string(edited), err
}

func threeTasksTwoBuffers(s *spec.Spec) { s.Tasks, s.Pools[0].Count, s.Pools[0].Initial = 3, 2, 2 }

// TestSetVariant reads files, each followed by exactly what it must become.
func TestSetVariant(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/variants.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for pair := range slices.Chunk(archive.Files, 2) {
		t.Run(pair[0].Name, func(t *testing.T) {
			for _, lineEnd := range []string{"\n", "\r\n"} {
				saved := strings.NewReplacer("\n", lineEnd).Replace
				got, err := setLite(t, saved(string(pair[0].Data)), threeTasksTwoBuffers)
				require.NoError(t, err)
				assert.Equal(t, saved(string(pair[1].Data)), got)
			}
		})
	}
}

func TestAVariantCannotLoseAnInheritedPool(t *testing.T) {
	_, err := setLite(t, "pools: [{size: 8, count: 1}, {size: 16, count: 1}]\nvariants: {lite: }", func(s *spec.Spec) { s.Pools = s.Pools[:1] })
	assert.ErrorContains(t, err, "variant lite would have to do without pool 16")
}

func TestRegionsAndQueues(t *testing.T) {
	const above = "version: 2\ntarget: tinygo\nqueues: [{name: rx, depth: 2}]\n" +
		"heap:\n  blocks: 4\n  regions:\n    - {size: 4KiB, section: .fast} # tightly coupled\n    - size: 4KiB\nvariants:\n"
	for lite, want := range map[string]string{
		"  lite:\n": `  lite:
    queues:
      - {name: rx, depth: 5}
    heap:
      regions:
        - {size: 4KiB, section: .fast}
        - {size: 512}
`,
		`  lite:
    heap:
      regions:
        - {size: 1KiB}
        - size: 1KiB # slow
          section: .far
`: `  lite:
    heap:
      regions:
        - {size: 1KiB}
        - size: 512 # slow
          section: .far
    queues:
      - {name: rx, depth: 5}
`,
	} {
		got, err := setLite(t, above+lite, func(s *spec.Spec) {
			s.Regions, s.Queues = slices.Clone(s.Regions), slices.Clone(s.Queues)
			s.Regions[1].Size, s.Queues[0].Depth = 512, 5
		})
		require.NoError(t, err)
		assert.Equal(t, above+want, got)
	}

	_, err := setLite(t, above+"  lite:\n", func(s *spec.Spec) { s.Queues = nil })
	require.ErrorContains(t, err, "variant lite would have to do without queue rx")
	_, err = setLite(t, above+"  lite:\n", func(s *spec.Spec) { s.Regions = s.Regions[:1] })
	assert.ErrorContains(t, err, "heap.regions of lite would change")
}
