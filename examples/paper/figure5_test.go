package main

import (
	"bytes"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	mem "github.com/mmgen/mmgen/examples/paper/reclaiming"
)

// A figure is a pool of three chunks of four buffers, drawn as the paper draws it.
type figure struct {
	t      *testing.T
	start  uintptr // of the first slot
	bufs   map[byte]mem.Buf
	holder map[byte]mem.Task // one of them
}

const figureSize = 512

func (f *figure) get(task mem.Task, name byte) {
	b, err := task.Get(mem.Pool512, mem.NoWait)
	require.NoError(f.t, err)
	f.bufs[name], f.holder[name] = b, task
	require.NoError(f.t, task.With(b, func(data []byte) {
		copy(data, bytes.Repeat([]byte{name}, figureSize))
		if f.start == 0 {
			f.start = uintptr(unsafe.Pointer(&data[0]))
		}
	}))
}

func (f *figure) free(task mem.Task, names string) {
	for _, name := range []byte(names) {
		require.NoError(f.t, task.Free(f.bufs[name]))
		if f.holder[name] == task {
			delete(f.bufs, name)
		}
	}
}

// draw shows each buffer where it is now, and sees that it holds its name in every byte.
func (f *figure) draw() string {
	slots := bytes.Repeat([]byte{'.'}, 12)
	for name, b := range f.bufs {
		require.NoError(f.t, f.holder[name].With(b, func(data []byte) {
			assert.Equal(f.t, bytes.Repeat([]byte{name}, figureSize), data)
			slots[(uintptr(unsafe.Pointer(&data[0]))-f.start)/figureSize] = name
		}))
	}
	require.NoError(f.t, mem.Check())
	return strings.Join([]string{string(slots[:4]), string(slots[4:8]), string(slots[8:])}, " ")
}

func (f *figure) expect(drawing string, inUse, shared, capacity int) {
	f.t.Helper()
	assert.Equal(f.t, drawing, f.draw())
	stats := mem.Pool512.Stats()
	assert.Equal(f.t, [3]int{inUse, shared, capacity}, [3]int{stats.InUse, stats.Shared, stats.Capacity}, "in use, shared, capacity")
}

// The steps are those of section 3.2. Task1's buffers have small letters, Task2's have
// capitals, and S is the one that they share.
func TestFigure5(t *testing.T) {
	mem.Init()
	mem.Reclaim()
	f := figure{t: t, bufs: map[byte]mem.Buf{}, holder: map[byte]mem.Task{}}
	task1, err := mem.NewTask(1)
	require.NoError(t, err)
	task2, err := mem.NewTask(1)
	require.NoError(t, err)

	t.Log("both tasks take buffers from one pool: MK_GetBuf sets their bits in the allocation bitmap")
	for _, name := range []byte("aAbcdSefgBhC") {
		if name >= 'a' {
			f.get(task1, name)
		} else {
			f.get(task2, name)
		}
	}
	f.expect("aAbc dSef gBhC", 12, 0, 12)

	t.Log("a second holder takes acc_count to 2, which sets the bit in the access-count bitmap")
	require.NoError(t, task2.Share(f.bufs['S'], task1))
	f.expect("aAbc dSef gBhC", 12, 1, 12)

	t.Log("Task1 frees all it holds: acc_count is 1, and S still counts as shared")
	f.free(task1, "abcdSefgh")
	f.expect(".A.. .S.. .B.C", 4, 1, 12)

	t.Log("MK_BufCopy moves unshared buffers to the first free slots, and S stays;")
	t.Log("MK_BufMerge and MK_GarbageBufMemFree give the emptied buffers to the heap")
	free := mem.HeapStats().Free
	assert.Equal(t, 8*figureSize, mem.Reclaim())
	f.expect(".... ASBC ....", 4, 1, 4)
	assert.Equal(t, free+8*figureSize, mem.HeapStats().Free)

	t.Log("S is freed when acc_count reaches 0")
	f.free(task2, "S")
	f.expect(".... A.BC ....", 3, 0, 4)

	t.Log("a pool with both bitmaps clear goes back whole, once a task lacks memory")
	f.free(task2, "ABC")
	f.expect(".... .... ....", 0, 0, 4)
	_, err = task1.Alloc(mem.HeapStats().Size, mem.NoWait)
	require.NoError(t, err)
	f.expect(".... .... ....", 0, 0, 0)
}
