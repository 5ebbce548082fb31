package trace

import (
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// A buffer is one that is live. A trace may have millions, so it is small, and has
// no pointer for the collector to follow.
type buffer struct {
	key    uint64
	number uint32
	next   uint32 // the number of the next buffer in its chain, or zero
	size   uint32
	first  hold // any later ones are in bufferTable.laterHolds

	// These are the request's, and every op on the buffer repeats them.
	pool   uint16
	source op.Source
	try    bool
	align  uint8

	shared bool
}

// A hold is one task's claim on a buffer.
type hold struct {
	task uint32
	pins uint8
}

const pageLen = 1 << 10

// A bufferTable has the live buffers, by key and by number.
type bufferTable struct {
	numbers    numbers
	count      int                // of the buffers in the chains
	chains     []uint32           // the number of the first buffer in each, or zero
	pages      []*[pageLen]buffer // so that growing copies nothing
	laterHolds map[uint32][]hold
}

func newBufferTable() bufferTable {
	const firstChains = 67 // any prime
	return bufferTable{chains: make([]uint32, firstChains), laterHolds: map[uint32][]hold{}}
}

func (t *bufferTable) at(number uint32) *buffer { return &t.pages[number/pageLen][number%pageLen] }

func (t *bufferTable) add(key uint64, request op.Op, holder uint32) *buffer {
	number := t.numbers.take()
	if int(number/pageLen) == len(t.pages) {
		t.pages = append(t.pages, new([pageLen]buffer))
	}
	buf := t.at(number)
	*buf = buffer{
		key: key, number: number, size: request.Size, first: hold{task: holder},
		pool: request.Pool, source: request.Source, try: request.Try, align: request.Align,
	}
	t.index(buf)
	return buf
}

// holdOf returns nil if the task does not hold buf.
func (t *bufferTable) holdOf(buf *buffer, task uint32) *hold {
	if buf.first.task == task {
		return &buf.first
	}
	later := t.laterHolds[buf.number]
	if i := slices.IndexFunc(later, func(h hold) bool { return h.task == task }); i >= 0 {
		return &later[i]
	}
	return nil
}

func (t *bufferTable) addHold(buf *buffer, task uint32) {
	t.laterHolds[buf.number] = append(t.laterHolds[buf.number], hold{task: task})
}

// removeHold reports whether the hold was the last. If so buf is no longer live,
// but can still be read until the next add.
func (t *bufferTable) removeHold(buf *buffer, task uint32) (last bool) {
	later := t.laterHolds[buf.number]
	switch {
	case len(later) == 0:
		t.unindex(buf)
		t.numbers.put(buf.number)
		return true
	case buf.first.task == task:
		buf.first, later = later[0], later[1:]
	default:
		later = slices.DeleteFunc(later, func(h hold) bool { return h.task == task })
	}
	if len(later) == 0 {
		delete(t.laterHolds, buf.number)
	} else {
		t.laterHolds[buf.number] = later
	}
	return false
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
