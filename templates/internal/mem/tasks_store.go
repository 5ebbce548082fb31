//mmgen:file hasTasks

package mem

// {hasHeap} These few functions are all that tasks know of where the bytes come from.

// ready reports whether p has a free buffer that anybody may take.
func (p poolIndex) ready() bool {
	switch {
	case hasHeap && !hasChunks:
		return false
	case hasHeap:
		return p.stock().open != 0 && m.heap.unusedHandles < m.heap.quick
	case manyWords:
		return *p.top() != 0
	default:
		return wordAt(uint32(p)).free != 0
	}
}

// take gives t one of p's free buffers.
//
//go:inline
func (p poolIndex) take(t taskIndex) handle {
	if hasHeap && !hasChunks {
		return 0
	}
	if hasHeap {
		return p.takeFrom(&p.stock().open, t)
	}
	n := uint32(p)
	if manyWords {
		n = uint32(*p.top())
	}
	w := wordAt(n)
	free := w.free
	w.free &= free - 1
	h := handle(n<<slotBits | bitNumber(free^w.free))
	if manyWords && w.free == 0 {
		*p.top() = w.next
	}
	if hasStats {
		p.countUse()
	}
	if hasTrace {
		record(eventGet, t, uint32(h), uint32(p))
	}
	return h.grantTo(t)
}

// pool returns the pool that h is from.
// {hasHeap} For a block, that is zero.
func (h handle) pool() poolIndex {
	switch {
	case hasHeap:
		return h.place().pool()
	case onePool:
		return 1
	case manyWords:
		return h.bitmap().pool
	default:
		return poolIndex(h.word())
	}
}

func (p poolIndex) id() Pool {
	if hasTaskPools && p >= firstTaskPool {
		return p.made().id
	}
	return Pool(p)
}

// size returns the bytes that a holder may use.
func (p poolIndex) size() offset {
	if hasHeap && !hasChunks {
		return 0
	}
	if hasHeap {
		return p.stock().size
	}
	return p.spec().size
}

func (h handle) size() offset {
	if hasHeap {
		return h.place().size()
	}
	return h.pool().size()
}

//go:inline
func (h handle) bytes() []byte {
	if hasHeap {
		return h.place().bytes()
	}
	return h.pool().bytes(h)
}

// bytes is for a buffer that is known to be p's.
//
//go:inline
func (p poolIndex) bytes(h handle) []byte {
	if hasHeap {
		return arenaBytes(h.place().slotStart(p), p.size())
	}
	spec := p.spec()
	return bytesAt(spec.memory, uintptr(h-spec.first)*uintptr(spec.stride), uintptr(spec.size))
}
