//mmgen:file hasGuards && hasTasks

package mem

// Guards read and write whole buffers under the lock, so with them on no call
// takes constant time and interrupts are masked for as long.

// guardState remembers what lately left each part of memory, to name it in a Fault.
type guardState struct {
	history [historySlots]vacancy
	newest  uint32
	//mmgen:if hasCompaction
	shuffle bool
}

type vacancy struct {
	buf         Buf
	owner       Task
	pool        Pool
	start, size uint32 // the low bits of its address, and its bytes
	// If buf is zero, this is where the first of the bytes slid to.
	//mmgen:if hasCompaction
	now  place
	kind FaultKind
}

func remember(v vacancy) {
	guards.newest = (guards.newest + 1) % historySlots
	guards.history[guards.newest] = v
}

func addressOf(data []byte) uint32 { return uint32(distanceTo(nil, &data[0])) }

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

// guarded returns h's bytes, and the canary after them.
func (h handle) guarded() []byte {
	return bytesAt(startOf(h.bytes()), 0, uintptr(h.size())+canaryBytes)
}

func (h handle) vacancy(kind FaultKind) vacancy {
	data := h.guarded()
	return vacancy{buf: h.buf(), owner: h.holder(), pool: h.pool().id(), start: addressOf(data), size: uint32(len(data)), kind: kind}
}

// arm checks that h's memory is still poison, and sets its canary.
func (h handle) arm() {
	expectPoison(h.guarded(), h.pool().id())
	fill(h.guarded()[h.size():], canaryByte)
}

// disarm checks h's canary, and poisons its memory.
func (h handle) disarm() {
	h.expectCanary(h.holder())
	poison(h.guarded())
	remember(h.vacancy(WriteAfterFree))
}

func (h handle) expectCanary(owner Task) {
	if i := mend(h.guarded()[h.size():], canaryByte); i >= 0 {
		pool := h.pool().id()
		raise(Fault{Kind: Overrun, Pool: pool, Name: pool.name(), Buf: h.buf(), Owner: owner, Offset: int(h.size()) + i})
	}
}

// expectPoison blames the last buffer to have left a byte that is not poison, or else a pool.
func expectPoison(data []byte, otherwise Pool) {
	i := mend(data, poisonByte)
	if i < 0 {
		return
	}
	for age := range uint32(historySlots) {
		v := guards.history[(guards.newest-age)%historySlots]
		if into := addressOf(data[i:]) - v.start; into < v.size {
			if hasCompaction && v.buf == 0 {
				into = v.resolve(into)
			}
			raise(Fault{Kind: v.kind, Pool: v.pool, Name: v.pool.name(), Buf: v.buf, Owner: v.owner, Offset: int(into)})
			return
		}
	}
	if hasHeap {
		otherwise = 0 // the memory may have been anybody's
	}
	raise(Fault{Kind: WriteAfterFree, Pool: otherwise, Name: otherwise.name()})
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

func (c *checker) nextGuard() {
	c.lock = flushFault(c.lock)
	c.next()
}
