package main

import (
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

// In a bubble the clock stands still while a worker runs, so only a worker that is stuck is restarted.
func TestEveryFrameIsAccountedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		product = gateway{}
		g := &product
		g.run()
		assert.EqualValues(t, 200, g.sensor.sent.Load())
		assert.EqualValues(t, 195, g.delivered.Load())
		assert.Equal(t, 2, g.stranded, "the first two of the modem's five frames fit its queue")
		assert.EqualValues(t, 3, g.abandoned.Load())
		assert.Equal(t, 3, g.restarts)
		assert.Zero(t, g.leaked.Load())
		assert.Zero(t, mem.PoolFrame.Stats().InUse)
	})
}

func TestAFrameAllocatesNothing(t *testing.T) {
	mem.Init()
	var g gateway
	forwarder := newWorker("worker", mem.QueueRx, g.forward, &g.sensor)
	defer forwarder.close()
	radio := newTask(t)
	allocations := testing.AllocsPerRun(1, func() {
		for range 10 {
			g.sensor.onTick()
			buf, data, err := radio.Receive(mem.QueueRadio, mem.Forever)
			check(err)
			check(g.transmit(radio, buf, data))
		}
	})
	assert.Zero(t, allocations)
	assert.EqualValues(t, 20, g.delivered.Load(), "AllocsPerRun makes one run to warm up")
}

func newTask(t *testing.T) mem.Task {
	t.Helper()
	task, err := mem.NewTask(1)
	require.NoError(t, err)
	return task
}

// takeAll has a task take every free frame, and returns their bytes.
func takeAll(task mem.Task) (frames [][]byte) {
	for {
		_, data, err := task.TryTake(mem.PoolFrame)
		if err != nil {
			return frames
		}
		frames = append(frames, data)
	}
}

func TestACanceledTaskKeepsItsFrame(t *testing.T) {
	mem.Init()
	slow := newTask(t)
	buf, data, err := slow.Take(mem.PoolFrame, mem.NoWait)
	require.NoError(t, err)

	require.NoError(t, slow.Cancel())
	mem.Collect()
	for _, other := range takeAll(newTask(t)) {
		assert.NotSame(t, &data[0], &other[0])
	}
	data[3] = 1
	require.NoError(t, slow.Release(buf))
	require.NoError(t, mem.Check())
	_, _, err = slow.Take(mem.PoolFrame, mem.Forever)
	assert.ErrorIs(t, err, mem.ErrCanceled)
}

func TestGuardsReportAWriteAfterExit(t *testing.T) {
	mem.Init()
	var faults []mem.Fault
	mem.OnFault(func(f mem.Fault) { faults = append(faults, f) })
	defer mem.OnFault(nil)
	slow := newTask(t)
	require.NoError(t, slow.SetName("slow"))
	buf, data, err := slow.Take(mem.PoolFrame, mem.NoWait)
	require.NoError(t, err)

	require.NoError(t, slow.Exit()) // This is the mistake, for the task still runs.
	mem.Collect()
	_, _, err = newTask(t).Take(mem.PoolFrame, mem.NoWait)
	require.NoError(t, err)
	data[3] = 1

	require.ErrorIs(t, mem.Check(), mem.ErrCorrupt)
	assert.Equal(t, []mem.Fault{{
		Kind: mem.WriteAfterFree, Pool: mem.PoolFrame, Name: "frame", Buf: buf, Owner: slow, OwnerName: "slow", Offset: 3,
	}}, faults)
}

func TestTheHandlerGetsLeakedFramesAfterCollect(t *testing.T) {
	mem.Init()
	hoarder := newTask(t)
	held := len(takeAll(hoarder))
	require.NoError(t, hoarder.Exit())
	var s sensor
	s.onTick()
	assert.Zero(t, s.sent.Load())

	assert.Equal(t, held, mem.Collect())
	s.onTick()
	assert.EqualValues(t, 1, s.sent.Load())
}
