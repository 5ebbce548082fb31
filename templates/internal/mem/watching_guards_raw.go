//mmgen:file hasGuards && hasRaw

package mem

// A guardedRaw is a raw pool with a canary after each buffer, and poison in the free ones.
type guardedRaw struct {
	name         string
	list         rawList
	memory       address
	size, stride uintptr
}

func (g guardedRaw) buffer(n uint32) []byte {
	return bytesAt(g.memory, uintptr(n)*g.stride, g.size+canaryBytes)
}

func (g guardedRaw) reset() {
	g.list.reset()
	for n := range g.list.count() {
		data := g.buffer(n)
		poison(data[:g.size])
		fill(data[g.size:], canaryByte)
	}
}

// inspect looks at a buffer's canary and, if it should be there, its poison.
func (g guardedRaw) inspect(n uint32, poisoned bool) {
	data := g.buffer(n)
	if poisoned {
		if i := mend(data[:g.size], poisonByte); i >= 0 {
			raise(Fault{Kind: WriteAfterFree, Name: g.name, Buf: Buf(n + 1), Offset: i})
		}
	}
	if i := mend(data[g.size:], canaryByte); i >= 0 {
		raise(Fault{Kind: Overrun, Name: g.name, Buf: Buf(n + 1), Offset: int(g.size) + i})
	}
}

func (g guardedRaw) take(memory address, stride uintptr) address {
	s := lock()
	if n := uint32(g.list[0]); n < g.list.count() {
		g.inspect(n, true)
	}
	unlock(flushFault(s))
	return g.list.take(memory, stride)
}

func (g guardedRaw) put(n uint32) error {
	s := lock()
	if n < g.list.count() && g.list.inUse(n) {
		g.inspect(n, false)
		poison(g.buffer(n)[:g.size])
	}
	unlock(flushFault(s))
	return g.list.put(n)
}

func (c *checker) checkGuardedRaw(g guardedRaw) {
	c.checkRaw(g.list)
	for n := range g.list.count() {
		g.inspect(n, !g.list.inUse(n))
		c.lock = flushFault(c.lock)
		c.next()
	}
}
