package trace

import (
	"bufio"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mmgen/mmgen/internal/loads/replay/op"
)

// A book knows who holds what, under the names that the trace uses, and writes
// only ops that a manager with enough memory would accept.
type book struct {
	load *Load
	out  *bufio.Writer
	line int

	buffers       map[uint64]*buffer
	tasks         map[string]*task
	bufferNumbers numbers
	taskNumbers   numbers
	bytes         int64
	shares        int
}

type task struct {
	name   string
	number uint32
	held   map[uint32]*buffer // by number; nil for system, which never ends
}

var system = &task{name: "System"}

type buffer struct {
	key    uint64
	op     op.Op // the fields that every op on it repeats
	holds  []hold
	shared bool
}

type hold struct {
	task *task
	pins int
}

// numbers hands out small integers, from 1.
type numbers struct {
	last uint32
	free []uint32
}

func (n *numbers) take() uint32 {
	if len(n.free) == 0 {
		n.last++
		return n.last
	}
	number := n.free[len(n.free)-1]
	n.free = n.free[:len(n.free)-1]
	return number
}

func (n *numbers) put(number uint32) { n.free = append(n.free, number) }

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
	o := buf.op
	o.Kind, o.Task, o.Arg = kind, t.number, arg
	b.emit(o)
}

// startRun begins afresh, as a program that starts or a board that resets does.
func (b *book) startRun() {
	b.endRun()
	*b = book{load: b.load, out: b.out, line: b.line, buffers: map[uint64]*buffer{}, tasks: map[string]*task{}}
	b.emit(op.Op{Kind: op.Start, Arg: uint32(len(b.load.Files) - 1)})
}

func (b *book) endRun() {
	for _, buf := range b.buffers {
		b.load.Leaks.AtEnd.add(buf.op.Size)
	}
}

// task returns the live task of that name, starting it if there is none.
func (b *book) task(name string, priority uint8) *task {
	t := b.tasks[name]
	if t == nil {
		t = &task{name: name, number: b.taskNumbers.take(), held: map[uint32]*buffer{}}
		b.tasks[name] = t
		b.load.PeakTasks = max(b.load.PeakTasks, len(b.tasks))
		b.emit(op.Op{Kind: op.NewTask, Task: t.number, Arg: uint32(priority)})
	}
	return t
}

func (b *book) exit(t *task) {
	leak := Leak{Task: t.name, File: b.load.Files[len(b.load.Files)-1], Line: b.line}
	for _, number := range slices.Sorted(maps.Keys(t.held)) {
		if buf := t.held[number]; b.release(buf, t) {
			leak.add(buf.op.Size)
			b.emitOn(buf, op.Leak, t, 0)
		}
	}
	if leak.Buffers > 0 {
		b.load.Leaks.add(leak)
	}
	b.emit(op.Op{Kind: op.Exit, Task: t.number})
	delete(b.tasks, t.name)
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
	request.Buffer = b.bufferNumbers.take()
	buf := &buffer{key: key, op: request}
	b.buffers[key] = buf
	b.load.PeakBuffers = max(b.load.PeakBuffers, len(b.buffers))
	b.addHolder(buf, t)
	b.emitOn(buf, op.Take, t, 0)
	return missedFree
}

// resize enters a realloc, and reports as take does.
func (b *book) resize(t *task, from, to uint64, size uint32) (missedFree bool) {
	buf := b.buffers[from]
	if buf == nil {
		b.load.Oddities.UnknownFrees++
		return b.take(t, to, op.Op{Size: size})
	}
	missedFree = b.rename(from, to)
	old := buf.op.Size
	buf.op.Size = size
	b.emitOn(buf, op.Resize, buf.holds[0].task, old)
	return missedFree
}

// rename gives a buffer, if there is one, another key. It reports as take does.
func (b *book) rename(from, to uint64) (missedFree bool) {
	buf := b.buffers[from]
	if buf == nil {
		return false
	}
	delete(b.buffers, from)
	missedFree = b.freeAll(to)
	b.buffers[to], buf.key = buf, to
	return missedFree
}

// freeAll makes every holder let go, and reports whether key was in use.
func (b *book) freeAll(key uint64) bool {
	buf := b.buffers[key]
	for buf != nil && len(buf.holds) > 0 {
		b.free(buf, buf.holds[0].task)
	}
	return buf != nil
}

// freeAddress enters a call of free, which anybody may make.
func (b *book) freeAddress(key uint64) {
	if !b.freeAll(key) {
		b.load.Oddities.UnknownFrees++
	}
}

func (b *book) free(buf *buffer, t *task) {
	b.unpinAll(buf, t)
	kind := op.Drop
	if b.release(buf, t) {
		kind = op.Free
	}
	b.emitOn(buf, kind, t, 0)
}

func (b *book) pin(buf *buffer, t *task) {
	if h := buf.holdOf(t); h.pins < math.MaxUint8 {
		h.pins++
		b.emitOn(buf, op.Pin, t, 0)
	}
}

func (b *book) unpin(buf *buffer, t *task) {
	if h := buf.holdOf(t); h.pins > 0 {
		h.pins--
		b.emitOn(buf, op.Unpin, t, 0)
	}
}

// unpinAll stands in for Unpin events that were lost.
func (b *book) unpinAll(buf *buffer, t *task) {
	for range buf.holdOf(t).pins {
		b.unpin(buf, t)
	}
}

func (b *book) share(buf *buffer, t, with *task) {
	if buf.holdOf(with) != nil {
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
	b.unpinAll(buf, t)
	if buf.holdOf(to) == nil {
		b.addHolder(buf, to)
	}
	b.release(buf, t)
	b.emitOn(buf, op.Give, t, to.number)
}

func (b *book) addHolder(buf *buffer, t *task) {
	buf.holds = append(buf.holds, hold{task: t})
	if t != system {
		t.held[buf.op.Buffer] = buf
	}
	if buf.shared {
		b.shares++
	}
}

// release ends t's hold, and reports whether it was the last.
func (b *book) release(buf *buffer, t *task) bool {
	buf.holds = slices.DeleteFunc(buf.holds, func(h hold) bool { return h.task == t })
	delete(t.held, buf.op.Buffer)
	if buf.shared {
		b.shares--
	}
	if len(buf.holds) > 0 {
		return false
	}
	delete(b.buffers, buf.key)
	b.bufferNumbers.put(buf.op.Buffer)
	return true
}

func (buf *buffer) holdOf(t *task) *hold {
	for i := range buf.holds {
		if buf.holds[i].task == t {
			return &buf.holds[i]
		}
	}
	return nil
}
