package main

import (
	"unsafe"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

// What the spec has.
const (
	small      = 16 // bytes; 6 buffers, 2 a chunk
	smallCount = 6
	large      = 96 // bytes; 4 buffers, 2 a chunk
	largeCount = 4
	rawSize    = 60
	rawCount   = 3
)

// A buffer is a pool's buffer or a block, and what should be in it.
type buffer struct {
	handle mem.Buf
	size   int
	stamp  uint32
	home   *byte // where it was at first
	at     *byte // where it must stay, if it is pinned
}

// The entries that a state leaves empty.
const (
	callsBuffer = len(buffers) - 1 - iota
	handlersBuffer
	sleepersBuffer
)

const (
	callsRaw    = 2
	handlersRaw = 3
)

var (
	buffers    [12]buffer
	rawBuffers [4]*byte
	taskIDs    [taskCount]mem.Task
	pools      [2]mem.Pool
	stamps     uint32
	built      int // entries of buffers
)

func reset() {
	clear(buffers[:])
	clear(rawBuffers[:])
	built, model = 0, world{}
	taskIDs[system], model.alive[system] = mem.System, true
	for t := worker; t < taskCount; t++ {
		do(op{kind: opNewTask, task: t})
	}
	for i, size := range [...]int{small, large} {
		var err error
		pools[i], err = mem.Fit(size)
		must(err)
	}
}

func poolOf(size int) mem.Pool {
	if size <= small {
		return pools[0]
	}
	return pools[1]
}

func countOf(size int) int {
	if size <= small {
		return smallCount
	}
	return largeCount
}

// do makes a call that nothing interrupts and that must succeed.
func do(o op) {
	r := o.perform()
	must(r.err)
	if !model.follow(o, r) {
		fail("an undisturbed call went against the model")
	}
	record(o, r)
}

// record keeps what a task's call returned.
func record(o op, r result) {
	switch {
	case r.err != nil:
	case o.kind.asks():
		adopt(o, r)
	case o.kind == opGetRaw:
		rawBuffers[o.buffer] = r.at
	case o.kind == opNewTask:
		taskIDs[o.task] = r.task
	case o.kind == opPin:
		buffers[o.buffer].stay(r.at)
	case o.kind.receives():
		buffers[entryOf(r.handle)].stay(r.at)
	}
}

// adopt fills a new buffer.
func adopt(o op, r result) {
	data, err := taskIDs[o.task].Pin(r.handle)
	must(err)
	b := &buffers[o.buffer]
	*b = buffer{handle: r.handle, size: len(data), home: &data[0], at: r.at}
	if o.kind.takes() && (r.at != b.home || r.count != b.size) {
		fail("Take returned other bytes than Pin does")
	}
	b.fill(b.home)
	must(taskIDs[o.task].Unpin(r.handle))
}

func (b *buffer) stay(at *byte) {
	if b.at != nil && b.at != at {
		fail("a pinned buffer moved")
	}
	b.at = at
}

func (b *buffer) words(at *byte) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(at)), b.size/4)
}

// fill writes words that no buffer has had for a long time.
func (b *buffer) fill(at *byte) {
	stamps += 1 << 8
	b.stamp = stamps
	words := b.words(at)
	for i := range words {
		words[i] = b.stamp + uint32(i)
	}
}

func (b *buffer) verify(at *byte) {
	for i, word := range b.words(at) {
		if word != b.stamp+uint32(i) {
			fail("a buffer has a wrong byte")
		}
	}
}
