package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func TestTheFirstSpecLeavesHalfOfA16KiBBoard(t *testing.T) {
	s, err := spec.Parse("starter.yaml", []byte(strings.Replace(starterSpec, "target: host", "target: tinygo", 1)))
	require.NoError(t, err)
	require.Equal(t, spec.TargetTinyGo, s.Target)
	assert.True(t, s.Heap.Size > 0 && s.Features.Compaction, "it shows a heap with compaction")
	l, err := layout.New(s)
	require.NoError(t, err)
	assert.LessOrEqual(t, l.RAM, 8<<10)
}
