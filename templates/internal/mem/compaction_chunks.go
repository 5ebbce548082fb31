//mmgen:file hasCompaction && hasChunks

package mem

// A chunk that moves by less than its own length goes a buffer at a time. It first takes in the
// gap beside it as a hole, and then each buffer crosses the hole in a move of its own. So a Pin never
// waits for the whole chunk. It stops the chunk half slid, which is a sound state that may last.
//
//	. . a b c      the gap below becomes a hole, with split at slot 0
//	a . . b c      slot 0 has crossed, and split is 1
//	a b c . .      all have crossed, and the hole joins the gap above

// unsplit is the split of a chunk that has no hole. It is above every slot.
const unsplit = 255

// hole returns the free bytes inside a half-slid chunk.
func (b block) hole() offset { return b.bytes() - b.chunkBytes() }

func (b block) usedSlots() word { return b.allSlots() &^ b.at().free }

// lowestAboveHole returns the first buffer in use that has yet to cross downwards, or zero.
func (b block) lowestAboveHole() place {
	used := b.usedSlots()
	if b.isHalfSlid() {
		used &= ^word(0) << b.at().split
	}
	if used == 0 {
		return 0
	}
	return b.place(bitNumber(used & -used))
}

// slideChunk takes one step of a chunk's way down.
func (b block) slideChunk() {
	if !b.isHalfSlid() {
		b.at().start -= b.slideDistance()
		b.at().split = 0
		b.refile()
		noteChange()
		return
	}
	next := b.lowestAboveHole()
	if next == 0 {
		b.at().end -= b.hole()
		b.at().split = unsplit
		b.above().refile()
		noteChange()
		return
	}
	b.at().split = uint8(next.slot()) // The free slots before it cross without a copy.
	next.beginSlotMove(next.start() - b.hole())
}

// beginSlotMove starts to move the buffer at p to the other side of its chunk's hole.
func (p place) beginSlotMove(to offset) {
	v := &m.move
	v.kind, v.source = moveSlot, p
	v.from, v.to, v.size = p.start(), to, p.pool().stock().stride
}

// crossHole notes that the buffer at p is now on the other side of its chunk's hole. On the way
// down it was the first slot above the hole, and on the way up, for Resize, it was the last one below.
func (p place) crossHole() {
	split := &p.block().at().split
	if uint32(*split) == p.slot() {
		*split++
	} else {
		*split--
	}
}

// forgetChunk undoes what this layer has noted of a chunk that is being given back.
func (b block) forgetChunk() {
	b.leaveMove()
	if b.at().leaving {
		b.pool().at().leaving -= uint32(b.at().slots)
	}
	b.at().anchors, b.at().split, b.at().leaving = 0, unsplit, false
}
