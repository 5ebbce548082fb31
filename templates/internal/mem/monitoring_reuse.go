//mmgen:file hasReuse

package mem

// A write through a slice that was kept too long is noticed only while its memory is still free.
// So with guards, a pool hands out the buffer that has been free for the longest.
type reuseTable struct {
	frees   uint32             // how many buffers have been freed since Init
	freedAt [reuseSlots]uint32 // for each slot, the value of frees when it was last freed
}

// mostCandidates keeps the choice quick in a large pool, where the oldest of so many is old enough.
const mostCandidates = 1024

// noteFree is for a buffer that is being freed.
func (h handle) noteFree() {
	reuse.frees++
	if hasStatic {
		reuse.freedAt[h-firstHandle] = reuse.frees
	} else if h.place().inPool() {
		reuse.freedAt[h.place()] = reuse.frees
	}
}

// A candidate is the slot that has been free for the longest, of those that have been looked at.
type candidate struct{ slot, age, looked uint32 }

// consider looks at the free slots of one bitmap word, whose bit 0 stands for the slot with the number first.
func (c *candidate) consider(first uint32, free word) {
	for ; free != 0; free &= free - 1 {
		slot := first + bitNumber(free&-free)
		age := reuse.frees - reuse.freedAt[slot]
		if c.looked == 0 || age > c.age {
			c.slot, c.age = slot, age
		}
		c.looked++
	}
}

// takeOldestBit is takeFromBitmap with that choice.
//
//mmgen:if hasStatic
func (p poolIndex) takeOldestBit(t taskIndex) handle {
	var oldest candidate
	if manyWords {
		for n := uint32(*p.top()); n != 0 && oldest.looked < mostCandidates; n = uint32(wordAt(n).next) {
			oldest.consider(n<<slotBits-firstHandle, wordAt(n).free)
		}
	} else {
		oldest.consider(uint32(p)<<slotBits-firstHandle, wordAt(uint32(p)).free)
	}
	h := handle(oldest.slot + firstHandle)
	h.bitmap().free &^= h.bit()
	if manyWords && h.bitmap().free == 0 {
		link := p.top()
		for uint32(*link) != h.word() {
			link = &wordAt(uint32(*link)).next
		}
		*link = h.bitmap().next
	}
	return h.grantTo(t, p)
}

// takeOldestSlot is takeFromChunk with that choice.
//
//mmgen:if hasChunks
func (p poolIndex) takeOldestSlot(t taskIndex) handle {
	var oldest candidate
	for b := p.stock().open; b != 0 && oldest.looked < mostCandidates; b = b.under(byPool) {
		oldest.consider(uint32(b.place(0)), b.at().free)
	}
	at := place(oldest.slot)
	b := at.block()
	b.at().free &^= 1 << at.slot()
	if b.at().free == 0 {
		b.pull(&p.stock().open, byPool)
	}
	p.stock().inUse++
	return at.newHandle().grantTo(t, p)
}
