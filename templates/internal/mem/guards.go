//mmgen:file hasGuards && hasHeap

package mem

// Guards read and write whole buffers under the lock, so with them on no call
// takes constant time and interrupts are masked for as long.

// guardState remembers what lately left each part of the arena, to name it in a Fault.
type guardState struct {
	history [historySlots]vacancy
	newest  uint32
	//mmgen:if hasCompaction
	shuffle bool
}

type vacancy struct {
	buf         Buf // zero for a slide, whose buffers are looked up only if need be
	owner       Task
	pool        Pool
	start, size offset
	now         place // for a slide, where the first of the bytes went
	kind        FaultKind
}

func remember(v vacancy) {
	m.guards.newest = (m.guards.newest + 1) % historySlots
	m.guards.history[m.guards.newest] = v
}

func (p Pool) name() string {
	switch {
	case p == 0:
		return "heap"
	case p.named():
		return poolNames[p-1]
	default:
		return "task pool"
	}
}

// holder returns one of h's holders, even if it has ended.
func (h handleIndex) holder() Task {
	state := h.at().holding
	if hasSharing && state.shared() {
		state = state.root().at().holding
	}
	return state.task().lastTask()
}

func (h handleIndex) vacancy(kind FaultKind) vacancy {
	at := h.place()
	return vacancy{buf: h.buf(), owner: h.holder(), pool: at.poolID(), start: at.address(), size: at.size() + canaryBytes, kind: kind}
}

// arm checks that h's memory is still poison, and sets its canary.
func (h handleIndex) arm() {
	at := h.place()
	expectPoison(at.address(), at.size()+canaryBytes)
	fill(at.canary(), canaryByte)
}

// disarm checks h's canary, and poisons its memory.
func (h handleIndex) disarm() {
	h.expectCanary(h.holder())
	v := h.vacancy(WriteAfterFree)
	poison(bytesAt(v.start, v.size))
	remember(v)
}

func (p place) canary() []byte { return bytesAt(p.address()+p.size(), canaryBytes) }

func (h handleIndex) expectCanary(owner Task) {
	at := h.place()
	if i := mend(at.canary(), canaryByte); i >= 0 {
		pool := at.poolID()
		raise(Fault{Kind: Overrun, Pool: pool, Name: pool.name(), Buf: h.buf(), Owner: owner, Offset: int(at.size()) + i})
	}
}

func expectPoison(start, size offset) {
	if i := mend(bytesAt(start, size), poisonByte); i >= 0 {
		raise(blame(start + offset(i)))
	}
}

// blame names the last buffer to have left an address.
func blame(address offset) Fault {
	for age := range uint32(historySlots) {
		v := m.guards.history[(m.guards.newest-age)%historySlots]
		if address < v.start || address-v.start >= v.size {
			continue
		}
		into := address - v.start
		if v.buf == 0 {
			into = v.resolve(into)
		}
		return Fault{Kind: v.kind, Pool: v.pool, Name: v.pool.name(), Buf: v.buf, Owner: v.owner, Offset: int(into)}
	}
	return Fault{Kind: WriteAfterFree, Name: "heap"}
}

// resolve finds the buffer that slid away from a byte of v, and returns that byte's offset in it.
func (v *vacancy) resolve(into offset) offset {
	for v.pool.live() && into >= v.pool.index().at().stride {
		into -= v.pool.index().at().stride
		v.now++
	}
	for h := handleIndex(1); h < handleSlots; h++ {
		if h.at().holding != 0 && h.place() == v.now {
			v.buf, v.owner = h.buf(), h.holder()
		}
	}
	return into
}

func (h handleIndex) unpinned(t taskIndex) {
	h.expectCanary(*t.id())
	if hasCompaction && m.guards.shuffle {
		h.shuffle()
	}
}

// checkGuards looks at every canary, gap and free slot.
func (c *checker) checkGuards() {
	for h := handleIndex(1); h < handleSlots; h++ {
		if h.at().holding != 0 {
			h.expectCanary(h.holder())
		}
		c.nextGuard()
	}
	for b := range blockIndex(blockSlots) {
		expectPoison(b.floor(), b.at().gap)
		c.nextGuard()
		for slot := uint8(0); b.isChunk() && b.at().size != 0 && slot < b.chunk().slots; slot++ {
			if p := b.place(slot); b.at().free&p.bit() != 0 {
				expectPoison(p.address(), p.pool().at().stride)
			}
			c.nextGuard()
		}
	}
}

func (c *checker) nextGuard() { c.lock = breathe(flushFault(c.lock)) }
