//mmgen:file hasTasks

package mem

// {hasHeap} These few functions are all that tasks know of where the bytes come from.

// ready reports whether p has a free buffer that anybody may take.
func (p poolIndex) ready() bool {
	switch {
	case hasHeap && !hasChunks:
		return false
	case hasHeap:
		return p.hasFreeSlot() && m.heap.unusedHandles != 0 && (!hasSleep || !m.round.active)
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
	if hasHeap {
		return p.takeFromChunk(t)
	}
	n := uint32(p)
	if manyWords {
		n = uint32(*p.top())
	}
	w := wordAt(n)
	h := handle(n<<slotBits | lowestBit(w.free))
	w.free &= w.free - 1
	if manyWords && w.free == 0 {
		*p.top() = w.next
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
		return wordAt(h.word()).pool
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
	if hasHeap {
		return p.at().size
	}
	return offset(p.spec().size)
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
	p := h.pool().spec()
	return bytesAt(p.memory, uintptr(h-p.first)*uintptr(p.stride), uintptr(p.size))
}
