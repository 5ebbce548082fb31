package trace

import (
	"bufio"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// A book knows who holds what, under the names that the trace uses, and writes
// only ops that a manager with enough memory would accept.
type book struct {
	load *Load
	out  *bufio.Writer
	line int

	buffers       bufferTable
	tasks         map[string]*task
	tasksByNumber map[uint32]*task
	taskNumbers   numbers
	queueOf       map[uint32]*queue // by the number of a buffer that is in one
	bytes         int64
	shares        int
}

type task struct {
	name   string
	number uint32
	held   map[uint32]bool // the numbers of its buffers; nil for system and inQueue, which never end
}

var system = &task{name: "System"}

func (t *task) noteHold(buf *buffer) {
	if t.held != nil {
		t.held[buf.number] = true
	}
}

func (b *book) emit(o op.Op) {
	o.Line = uint32(b.line)
	_, _ = b.out.Write(o.Append(b.out.AvailableBuffer())) // Flush reports the error
	l := b.load
	if b.bytes += o.Growth(); b.bytes > l.PeakBytes {
		l.PeakBytes, l.PeakOp = b.bytes, l.Ops
	}
	if o.Kind == op.Take || o.Kind == op.Resize {
		l.Requests++
		l.TotalBytes += int64(o.Size)
	}
	l.Ops++
}

func (b *book) emitOn(buf *buffer, kind op.Kind, t *task, arg uint32) {
	b.emit(op.Op{
		Kind: kind, Task: t.number, Arg: arg,
		Buffer: buf.number, Size: buf.size, Source: buf.source, Pool: buf.pool, Try: buf.try, Align: buf.align,
	})
}

// startRun begins afresh, as a program that starts or a board that resets does.
func (b *book) startRun() {
	b.endRun()
	*b = book{
		load: b.load, out: b.out, line: b.line,
		buffers: newBufferTable(), queueOf: map[uint32]*queue{},
		tasks: map[string]*task{}, tasksByNumber: map[uint32]*task{system.number: system, inQueue.number: inQueue},
	}
	b.emit(op.Op{Kind: op.Start, Arg: uint32(len(b.load.Files) - 1)})
}

func (b *book) endRun() {
	b.load.Leaks.AtEnd.Buffers += b.buffers.count
	b.load.Leaks.AtEnd.Bytes += b.bytes
}

// task returns the live task of that name, starting it if there is none.
func (b *book) task(name string, priority uint8) *task {
	t := b.tasks[name]
	if t == nil {
		name = strings.Clone(name) // or the task would keep its whole line in memory
		t = &task{name: name, number: b.taskNumbers.take(), held: map[uint32]bool{}}
		b.tasks[name], b.tasksByNumber[t.number] = t, t
		b.load.taskStarts++
		b.load.PeakTasks = max(b.load.PeakTasks, len(b.tasks))
		b.emit(op.Op{Kind: op.NewTask, Task: t.number, Arg: uint32(priority)})
	}
	return t
}

func (b *book) exit(t *task) {
	leak := Leak{Task: t.name, File: b.load.Files[len(b.load.Files)-1], Line: b.line}
	for _, number := range slices.Sorted(maps.Keys(t.held)) {
		if buf := b.buffers.at(number); b.release(buf, t) {
			leak.add(buf.size)
			b.emitOn(buf, op.Leak, t, 0)
		}
	}
	if leak.Buffers > 0 {
		b.load.Leaks.add(leak)
	}
	b.emit(op.Op{Kind: op.Exit, Task: t.number})
	delete(b.tasks, t.name)
	delete(b.tasksByNumber, t.number)
	b.taskNumbers.put(t.number)
}

// requestSize refuses a request that no manager could have been asked for.
func requestSize(size uint64) (uint32, error) {
	if size > math.MaxInt32 {
		return 0, fmt.Errorf("a request for %d bytes is more than any arena holds", size)
	}
	return uint32(size), nil
}

// take enters a request that was served. If key was in use, that buffer is
// freed first, and take reports that the trace missed its free.
func (b *book) take(t *task, key uint64, request op.Op) (missedFree bool) {
	missedFree = b.freeAll(key)
	buf := b.buffers.add(key, request, t.number)
	t.noteHold(buf)
	b.load.PeakBuffers = max(b.load.PeakBuffers, b.buffers.count)
	b.emitOn(buf, op.Take, t, 0)
	return missedFree
}

// resize enters a realloc, and reports as take does.
func (b *book) resize(t *task, from, to uint64, size uint32) (missedFree bool) {
	buf := b.buffers.find(from)
	if buf == nil {
		b.load.Oddities.UnknownFrees++
		return b.take(t, to, op.Op{Size: size})
	}
	missedFree = b.rename(from, to)
	old := buf.size
	buf.size = size
	b.emitOn(buf, op.Resize, b.firstHolder(buf), old)
	return missedFree
}

// rename gives a buffer, if there is one, another key. It reports as take does.
func (b *book) rename(from, to uint64) (missedFree bool) {
	buf := b.buffers.find(from)
	if buf == nil {
		return false
	}
	b.buffers.unindex(buf)
	missedFree = b.freeAll(to)
	buf.key = to
	b.buffers.index(buf)
	return missedFree
}

// freeAll makes every holder let go, and reports whether key was in use.
func (b *book) freeAll(key uint64) bool {
	buf := b.buffers.find(key)
	if buf == nil {
		return false
	}
	if q := b.queueOf[buf.number]; q != nil {
		b.dropBefore(buf)
		b.receive(q, system)
	}
	for gone := false; !gone; {
		gone = b.free(buf, b.firstHolder(buf))
	}
	return true
}

// freeAddress enters a call of free, which anybody may make.
func (b *book) freeAddress(key uint64) {
	if !b.freeAll(key) {
		b.load.Oddities.UnknownFrees++
	}
}

// free makes t let go, and reports whether that was the end of buf.
func (b *book) free(buf *buffer, t *task) (gone bool) {
	b.unpinAll(buf, t)
	gone = b.release(buf, t)
	kind := op.Drop
	if gone {
		kind = op.Free
	}
	b.emitOn(buf, kind, t, 0)
	return gone
}

func (b *book) pin(buf *buffer, t *task) {
	if h := b.holdOf(buf, t); h.pins < math.MaxUint8 {
		h.pins++
		b.emitOn(buf, op.Pin, t, 0)
	}
}

func (b *book) unpin(buf *buffer, t *task) {
	if h := b.holdOf(buf, t); h.pins > 0 {
		h.pins--
		b.emitOn(buf, op.Unpin, t, 0)
	}
}

// unpinAll stands in for Unpin events that were lost.
func (b *book) unpinAll(buf *buffer, t *task) {
	for range b.holdOf(buf, t).pins {
		b.unpin(buf, t)
	}
}

func (b *book) share(buf *buffer, t, with *task) {
	if b.holdOf(buf, with) != nil {
		return
	}
	if !buf.shared {
		buf.shared = true
		b.shares++
	}
	b.addHolder(buf, with)
	b.load.PeakShares = max(b.load.PeakShares, b.shares)
	b.emitOn(buf, op.Share, t, with.number)
}

func (b *book) give(buf *buffer, t, to *task) {
	if to == t {
		return
	}
	b.passHold(buf, t, to)
	b.emitOn(buf, op.Give, t, to.number)
}

// passHold ends one task's pins and hold, and makes another a holder if it is none yet.
func (b *book) passHold(buf *buffer, from, to *task) {
	b.unpinAll(buf, from)
	if b.holdOf(buf, to) == nil {
		b.addHolder(buf, to)
	}
	b.release(buf, from)
}

func (b *book) holdOf(buf *buffer, t *task) *hold { return b.buffers.holdOf(buf, t.number) }

func (b *book) firstHolder(buf *buffer) *task { return b.tasksByNumber[buf.first.task] }

func (b *book) addHolder(buf *buffer, t *task) {
	b.buffers.addHold(buf, t.number)
	t.noteHold(buf)
	if buf.shared {
		b.shares++
	}
}

// release ends t's hold, and reports whether it was the last.
func (b *book) release(buf *buffer, t *task) bool {
	delete(t.held, buf.number)
	if buf.shared {
		b.shares--
	}
	return b.buffers.removeHold(buf, t.number)
}
