//mmgen:file hasPointers && !hasSlabs

package mem

// A tag is a pointer's Buf, kept in the bytes just before the pointer. It is believed only if its handle
// leads back to the same address. So a pointer whose tag has been overwritten is refused, and harms nothing.
const (
	tagBytes = 8
	// tagKey keeps a Buf that the firmware stores in a block from passing as a tag.
	tagKey Buf = 0x9e3779b97f4a7c15
)

func tagBefore(at offset) *Buf { return bufferAt[Buf](arenaAddress(at - tagBytes)) }

// pointerStart returns where the pointer into b starts. That is the first aligned address with room for a tag before it.
func (b block) pointerStart() offset { return b.at().start + b.alignShift().bytes() }

// putTag writes the tag of h's block, and returns where the pointer starts.
func (h handle) putTag() offset {
	at := h.place().block().pointerStart()
	*tagBefore(at) = h.buf() ^ tagKey
	return at
}

// findByTag returns the handle of the pointer at an offset, or zero if the tag before it cannot be believed.
func findByTag(at offset) handle {
	if at < tagBytes {
		return 0
	}
	b := *tagBefore(at) ^ tagKey
	h := handle(b)
	if !b.current() || !h.isPinnedOnce() || h.place().inPool() {
		return 0
	}
	block := h.place().block()
	if block.pointerStart() != at || block.at().start+h.size() <= at {
		return 0
	}
	return h
}

func (h handle) isPinnedOnce() bool { return h.at().holding == holding(h.at().holding.task())+onePin }
