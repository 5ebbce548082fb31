//mmgen:file hasGuards && hasRaw

package mem

// A guardedRaw is a raw pool with a canary after each buffer, and poison in the free ones.
type guardedRaw struct {
	name         string
	list         rawList
	memory       address
	size, stride uintptr
}

// buffer returns the bytes of buffer n, and the canary after them.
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

// inspect raises a Fault if buffer n's canary has been written to. If poisoned is set, it checks the poison too.
func (g guardedRaw) inspect(n uint32, poisoned bool) {
	data := g.buffer(n)
	if poisoned {
		i := mend(data[:g.size], poisonByte)
		if i >= 0 {
			raise(Fault{Kind: WriteAfterFree, Name: g.name, Buf: Buf(n + 1), Offset: i})
		}
	}
	i := mend(data[g.size:], canaryByte)
	if i >= 0 {
		raise(Fault{Kind: Overrun, Name: g.name, Buf: Buf(n + 1), Offset: int(g.size) + i})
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

// put inspects and poisons buffer n, and then frees it as an unguarded pool does.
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
