package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

func targetFor(t *testing.T, variant variantFlag, text string) *tuneTarget {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mmgen.yaml")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	target := &tuneTarget{variant: variant}
	_, err := target.load(&path, path)
	require.NoError(t, err)
	return target
}

func layoutOf(t *testing.T, s *spec.Spec) *layout.Layout {
	t.Helper()
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

func TestTuningTheKeysAboveChangesNoVariant(t *testing.T) {
	const tuned = "version: 2\ntasks: 2\nbuffers: 2\nheap: {size: 128, blocks: 0}\npools:\n  - {name: a, size: 64, count: 2, initial: 0, chunk: 1}\n"
	for _, version := range []string{"1", "2"} {
		target := targetFor(t, "", "version: "+version+"\nheap: {}\npools: [{name: a, size: 64, count: 32}]\nvariants: {big: {pools: [{name: a, count: 100}]}}")
		text, _, err := target.withVariants([]byte(tuned), target.path)
		require.NoError(t, err)
		now, err := spec.Parse("tuned.yaml", text)
		require.NoError(t, err)
		assert.Equal(t, 2, now.Pools[0].Count)
		was, is := layoutOf(t, target.family.Variants[0]), layoutOf(t, now.Variants[0])
		assert.Equal(t, was.Constants(), is.Constants())
		assert.Equal(t, was.Flags(), is.Flags())
		assert.Equal(t, was.Runs, is.Runs)
	}
}

func TestVariantsThatCannotStayAreNotLost(t *testing.T) {
	const withHeap = "version: 2\nheap: {}\npools: [{name: a, size: 64, count: 2}]\n"
	target := targetFor(t, "", "version: 2\npools: [{name: a, size: 64, count: 32}]\nvariants: {lite: }")
	_, _, err := target.withVariants([]byte(withHeap), target.path)
	require.ErrorContains(t, err, "mmgen.yaml:3:1: nothing was written: variant lite would have to do without the heap")

	text, notes, err := target.withVariants([]byte(withHeap), "other.yaml")
	require.NoError(t, err)
	assert.Equal(t, withHeap, string(text))
	assert.Contains(t, notes[0], "the variants are left out")
}

func TestATunedVariantOverItsBudgetIsANo(t *testing.T) {
	target := targetFor(t, "lite", "pools: [{size: 64, count: 32}]\nvariants: {lite: {budget: {ram: 1K}}}")
	tuned := &tune.Tuned{Result: &replay.Result{Layout: layoutOf(t, target.base)}}
	_, _, err := target.text(nil, tuned, target.path)
	exit, ok := errors.AsType[exitError](err)
	require.True(t, ok)
	assert.Equal(t, exitNo, exit.code)
	assert.ErrorContains(t, err, "mmgen.yaml:2:33: variant lite: the load needs")
}
