//mmgen:file hasGuards && hasRaw

package mem

// A guardedRaw is a raw pool with a canary after each buffer, and poison in the free ones.
type guardedRaw struct {
	name         string
	list         rawList
	memory       address
	size, stride uintptr
}

// buffer returns the bytes of buffer n.
func (g guardedRaw) buffer(n uint32) []byte { return bytesAt(g.memory, uintptr(n)*g.stride, g.size) }

func (g guardedRaw) canary(n uint32) []byte {
	return bytesAt(g.memory, uintptr(n)*g.stride+canaryOffset(g.size, g.stride), canaryBytes)
}

func (g guardedRaw) reset() {
	g.list.reset()
	for n := range g.list.count() {
		poison(g.buffer(n))
		fill(g.canary(n), canaryByte)
	}
}

// inspect raises a Fault if buffer n's canary has been written to. If poisoned is set, it checks the poison too.
func (g guardedRaw) inspect(n uint32, poisoned bool) {
	if poisoned {
		i := mend(g.buffer(n), poisonByte)
		if i >= 0 {
			raise(Fault{Kind: WriteAfterFree, Name: g.name, Buf: Buf(n + 1), Offset: i})
		}
	}
	i := mend(g.canary(n), canaryByte)
	if i >= 0 {
		raise(Fault{Kind: Overrun, Name: g.name, Buf: Buf(n + 1), Offset: int(canaryOffset(g.size, g.stride)) + i})
	}
}

// take inspects the first free buffer, and then takes a buffer as an unguarded pool does.
func (g guardedRaw) take(memory address, stride uintptr) address {
	s := lock()
	n := uint32(g.list[0])
	if n < g.list.count() {
		g.inspect(n, true)
	}
	unlock(flushFault(s))
	return g.list.take(memory, stride)
}

// put inspects, poisons and frees buffer n. It returns ErrStale if that is not in use.
func (g guardedRaw) put(n uint32) error {
	s := lock()
	held := n < g.list.count() && g.list.inUse(n) && (hasSections || rawReady)
	if !held {
		unlock(s)
		return ErrStale
	}
	g.inspect(n, false)
	poison(g.buffer(n))
	g.putLast(n)
	unlock(flushFault(s))
	return nil
}

// putLast puts buffer n at the end of the free list, or far down a long one. It then stays poison
// for as long as it can, and a write through a pointer that was kept is noticed.
func (g guardedRaw) putLast(n uint32) {
	const mostAhead = 1024 // This keeps the walk short in a large pool.
	link := &g.list[0]
	for ahead := 0; ahead < mostAhead && uint32(*link) != g.list.count(); ahead++ {
		link = g.list.entry(uint32(*link))
	}
	*g.list.entry(n) = *link
	*link = rawLink(n)
}

func (c *checker) checkGuardedRaw(g guardedRaw) {
	c.checkRaw(g.list)
	for n := range g.list.count() {
		g.inspect(n, !g.list.inUse(n))
		c.lock = flushFault(c.lock)
		c.next()
	}
}
