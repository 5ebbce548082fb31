package main

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/examples/hello/mem"
)

// A bubble's channels and timers are of no use in the next bubble, or outside.
func TestInitWorksInEachBubble(t *testing.T) {
	timeOut := func(t *testing.T, w mem.Wait) {
		mem.Init()
		_, err := mem.System.Alloc(mem.HeapStats().Size, mem.NoWait)
		require.NoError(t, err)
		_, err = mem.System.Get(mem.PoolMessage, w)
		assert.ErrorIs(t, err, mem.ErrTimeout)
	}
	for range 2 {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			timeOut(t, 60_000)
			assert.Equal(t, time.Minute, time.Since(start))
		})
	}
	timeOut(t, 1)
}
