//mmgen:file hasGuards && hasRaw

package mem

// A guardedRaw is a raw pool with a canary after each buffer, and poison in the free ones.
type guardedRaw struct {
	name         string
	list         rawList
	memory       rawMemory
	size, stride uintptr
}

func (g guardedRaw) buffer(n uintptr) []byte {
	return rawBytes(g.memory, (n-1)*g.stride, g.size+canaryBytes)
}

func (g guardedRaw) reset() {
	g.list.reset()
	for n := 1; n < len(g.list); n++ {
		data := g.buffer(uintptr(n))
		poison(data[:g.size])
		fill(data[g.size:], canaryByte)
	}
}

// inspect looks at the nth buffer's canary and, if it should be there, its poison.
func (g guardedRaw) inspect(n uintptr, poisoned bool) {
	data := g.buffer(n)
	if poisoned {
		if i := mend(data[:g.size], poisonByte); i >= 0 {
			raise(Fault{Kind: WriteAfterFree, Name: g.name, Buf: Buf(n), Offset: i})
		}
	}
	if i := mend(data[g.size:], canaryByte); i >= 0 {
		raise(Fault{Kind: Overrun, Name: g.name, Buf: Buf(n), Offset: int(g.size) + i})
	}
}

func (g guardedRaw) take() uintptr {
	n := g.list.take()
	if n != 0 {
		s := lock()
		g.inspect(n, true)
		unlock(flushFault(s))
	}
	return n
}

func (g guardedRaw) put(before uint32) error {
	if n := uintptr(before) + 1; before < uint32(len(g.list)-1) {
		s := lock()
		if uintptr(g.list[n]) == n {
			g.inspect(n, false)
			poison(g.buffer(n)[:g.size])
		}
		unlock(flushFault(s))
	}
	return g.list.put(before)
}

func (c *checker) checkGuardedRaw(g guardedRaw) {
	c.checkRaw(g.list)
	for n := uintptr(1); n < uintptr(len(g.list)); n++ {
		g.inspect(n, uintptr(g.list[n]) != n)
		c.lock = breathe(flushFault(c.lock))
	}
}
