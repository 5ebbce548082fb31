package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

func assertAllCameBack(t *testing.T) {
	t.Helper()
	mem.Reclaim()
	heap := mem.HeapStats()
	assert.Equal(t, heap.Size, heap.Largest)
	assert.Zero(t, heap.Tasks)
	assert.NoError(t, mem.Check())
}

func TestEveryFrameIsLoggedOrStranded(t *testing.T) {
	for last := uint32(1); last < 200; last += 7 {
		mem.Init()
		var p pipeline
		require.NoError(t, p.run(t.Context(), last))
		assert.GreaterOrEqual(t, p.logged.Load(), int32(last))
		assert.Equal(t, p.sent.Load(), p.logged.Load()+p.stranded.Load())
		assert.Zero(t, p.leaked.Load())
		assertAllCameBack(t)
	}
}

func TestFramesThatNobodyReceivesAreReported(t *testing.T) {
	mem.Init()
	frames, err := newQueue(2)
	require.NoError(t, err)
	var stranded []mem.Task
	mem.OnLeak(func(leak mem.Leak) { stranded = append(stranded, leak.Task) })
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for i, want := range []error{nil, nil, context.Canceled} {
		if want != nil {
			cancel()
		}
		buf, err := mem.System.Get(mem.PoolFrame, mem.NoWait)
		require.NoError(t, err)
		require.Equal(t, want, frames.send(ctx, mem.System, buf), "frame %d", i)
	}
	require.NoError(t, frames.close())
	assert.Equal(t, []mem.Task{frames.holder, frames.holder, frames.holder}, stranded)
	assertAllCameBack(t)
}

func TestBuffersKeepTheirTextAsTheyGrowPastEachOther(t *testing.T) {
	mem.Init()
	var logs [2]buffer
	var want [2]strings.Builder
	for i := range logs {
		block, err := mem.System.Alloc(1, mem.NoWait)
		require.NoError(t, err)
		logs[i] = buffer{task: mem.System, block: block}
	}
	for line := range 1000 {
		_, err := fmt.Fprintln(io.MultiWriter(&logs[line%2], &want[line%2]), "line", line)
		require.NoError(t, err)
	}
	for i := range logs {
		require.NoError(t, logs[i].With(func(text []byte) { assert.Equal(t, want[i].String(), string(text)) }))
		require.NoError(t, logs[i].Close())
	}
	assertAllCameBack(t)
}
