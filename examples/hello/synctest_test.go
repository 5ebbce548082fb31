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
	timeOut := func(t *testing.T, d time.Duration) {
		mem.Init()
		for range 4 {
			_, _, err := mem.System.TryTake(mem.PoolMessage)
			require.NoError(t, err)
		}
		_, _, err := mem.System.Take(mem.PoolMessage, mem.WaitFor(d))
		assert.ErrorIs(t, err, mem.ErrTimeout)
	}
	for range 2 {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			timeOut(t, time.Minute)
			assert.Equal(t, time.Minute, time.Since(start))
		})
	}
	timeOut(t, time.Millisecond)
}
