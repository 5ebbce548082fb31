//mmgen:file hasGuards && hasTasks

package mem

// The guardState remembers which buffers have lately left their memory, so that a Fault can name the likely culprit.
type guardState struct {
	history [historySlots]vacancy
	newest  uint32 // the index of the latest vacancy in that ring
	//mmgen:if hasCompaction
	shuffle bool
}

// A vacancy is a range of memory that a buffer has left.
type vacancy struct {
	buf         Buf
	owner       Task
	pool        Pool
	start, size uint32 // the low bits of its address, and its bytes
	// If buf is zero, the bytes were moved, and this is the place that the first of them went to.
	//mmgen:if hasCompaction
	now  place
	kind FaultKind
}

func remember(v vacancy) {
	guards.newest = (guards.newest + 1) % historySlots
	guards.history[guards.newest] = v
}

// addressOf returns the low 32 bits of data's address, which are enough to tell the manager's bytes apart.
func addressOf(data []byte) uint32 { return uint32(distanceTo(nil, &data[0])) }

// name returns what a Fault calls p.
func (p Pool) name() string {
	switch {
	case hasHeap && p == 0:
		return "heap"
	case hasTaskPools && !p.named():
		return "task pool"
	case hasPools:
		return poolNames[p-1]
	default:
		return ""
	}
}

// holder returns one of h's holders, even if it has ended.
func (h handle) holder() Task {
	state := h.at().holding
	if hasSharing && state.isLink() {
		state = state.hold().holding
	}
	return state.task().task()
}

// canaryOffset returns how far from the start of h's bytes its canary lies.
func (h handle) canaryOffset() uintptr {
	size := uintptr(h.size())
	switch {
	case onBoard && hasStatic:
		return canaryOffset(size, uintptr(h.pool().spec().stride))
	case onBoard && hasChunks && h.pool() != 0:
		return canaryOffset(size, uintptr(h.pool().stock().stride))
	default:
		return size
	}
}

// guarded returns h's bytes, and all after them to the end of the canary.
func (h handle) guarded() []byte {
	return bytesAt(startOf(h.bytes()), 0, h.canaryOffset()+canaryBytes)
}

func (h handle) canary() []byte { return bytesAt(startOf(h.bytes()), h.canaryOffset(), canaryBytes) }

// vacancy describes the memory that h is about to leave. The kind is what a later write there would be.
func (h handle) vacancy(kind FaultKind) vacancy {
	data := h.guarded()
	return vacancy{buf: h.buf(), owner: h.holder(), pool: h.pool().id(), start: addressOf(data), size: uint32(len(data)), kind: kind}
}

// arm is for a buffer that is being handed out. It checks that the memory is still poison, and sets the canary.
func (h handle) arm() {
	expectPoison(h.guarded(), h.pool().id())
	fill(h.canary(), canaryByte)
}

// disarm is for a buffer that is being freed. It checks the canary, and poisons the memory.
func (h handle) disarm() {
	h.expectCanary(h.holder())
	poison(h.guarded())
	remember(h.vacancy(WriteAfterFree))
}

// expectCanary raises an Overrun if h's canary has been written to.
func (h handle) expectCanary(owner Task) {
	i := mend(h.canary(), canaryByte)
	if i >= 0 {
		pool := h.pool().id()
		raise(Fault{Kind: Overrun, Pool: pool, Name: pool.name(), Buf: h.buf(), Owner: owner, Offset: int(h.canaryOffset()) + i})
	}
}

// expectPoison raises a Fault if a byte of data is not poison. It blames the last buffer to have left that byte.
// If the history has none, the Fault names no buffer.
func expectPoison(data []byte, otherwise Pool) {
	i := mend(data, poisonByte)
	if i < 0 {
		return
	}
	for age := range uint32(historySlots) {
		v := guards.history[(guards.newest-age)%historySlots]
		into := addressOf(data[i:]) - v.start
		if into < v.size {
			if hasCompaction && v.buf == 0 {
				into = v.resolve(into)
			}
			raise(Fault{Kind: v.kind, Pool: v.pool, Name: v.pool.name(), Buf: v.buf, Owner: v.owner, Offset: int(into)})
			return
		}
	}
	// {hasHeap} In a heap, the memory may have been any pool's, so the Fault names none.
	if hasHeap {
		raise(Fault{Kind: WriteAfterFree, Name: Pool(0).name()})
	} else {
		raise(Fault{Kind: WriteAfterFree, Pool: otherwise, Name: otherwise.name()})
	}
}

// checkGuards looks at every canary, and all free memory.
func (c *checker) checkGuards() {
	for h := handle(firstHandle); h < firstHandle+handleCount; h++ {
		if h.at().holding != 0 {
			h.expectCanary(h.holder())
		} else if hasStatic && h.pool() != 0 && h < h.pool().spec().end {
			expectPoison(h.guarded(), h.pool().id())
		}
		c.nextGuard()
	}
	if hasHeap {
		for b := range block(blockSlots) {
			if b.inArena() {
				expectPoison(arenaBytes(b.floor(), b.gap()), 0)
			}
			c.nextGuard()
			for slot := uint32(0); hasChunks && b.isChunk() && b.inArena() && slot < uint32(b.at().slots); slot++ {
				if b.at().free>>slot&1 != 0 {
					expectPoison(arenaBytes(b.place(slot).start(), b.pool().stock().stride), 0)
				}
				c.nextGuard()
			}
		}
	}
}

// nextGuard is next, but first reports any Fault that has just been found.
func (c *checker) nextGuard() {
	c.lock = flushFault(c.lock)
	c.next()
}
