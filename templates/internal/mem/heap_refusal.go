//mmgen:file hasHeap

package mem

// A refusal is what a failed search has learned, so that the next request need not repeat the work.
//
// It is stamped with m.heap.changes, and is trusted only while that counter is the same. These raise it:
//   - a free, and a Resize;
//
// {hasChunks}   - a chunk that is built, kept after all, or given back;
// {hasCompaction}   - an unpin that lets a block move, and a Give, since the holder decides what may slide;
// {hasCompaction && hasChunks}   - the start and the end of a chunk's slide;
// {hasCompaction}   - the end of any move, whether it was finished or dropped.
//
// A search that gives up raises it too. That only costs another search.
//
// No remedy can achieve anything without raising it. A refusal is recorded only after a pass
// in which the counter and the free bytes both stood still, so the remedies ran to their end and could do nothing.
// While it still stands, other tasks can only have taken or pinned memory, and that leaves less room.
// The same search would therefore fail again, and so would one for more bytes or a stricter alignment.
//
// {hasGarbageFree} An Exit does not raise the counter, so whoever trusts a refusal must first see that there is no garbage.
// {hasCompaction && !mayOverlap} One remedy is not exact: a large block that may not slide goes only to a gap at hand. Taking memory
// {hasCompaction && !mayOverlap} can bring such a gap to hand, and that chance is then missed until the next change.
// The counter has 32 bits, so an old refusal would pass for a current one after exactly 2^32 changes.
type refusal struct {
	changes     uint32 // m.heap.changes at the time
	spare       offset // the most bytes that the pools could give back, so no gap can pass this plus the free bytes
	need, align offset // a gap that no remedy can make, and so none can make a larger one; otherwise need is never
}

func (f *refusal) holds() bool { return f.changes == m.heap.changes }

// rememberSpareBytes starts a refusal with what is known before any remedy has been tried.
func rememberSpareBytes(spare offset) {
	if !m.heap.refusal.holds() {
		m.heap.refusal = refusal{changes: m.heap.changes, spare: spare, need: never}
	}
}

// rememberRefusal completes it, after a pass that changed nothing and made no room.
func (w *search) rememberRefusal(r *request) {
	// A block that is to grow needs its room in one place, so its refusal says nothing of other gaps.
	if !r.isResize() && w.need != 0 && w.need <= m.heap.free+m.heap.refusal.spare {
		m.heap.refusal.need, m.heap.refusal.align = w.need, w.align
	}
}

// knownNotToFit reports whether no remedy could make room for r.
// {hasGarbageFree} It takes no account of garbage, so the caller must collect any that there is.
func (r *request) knownNotToFit() bool {
	need, f := r.need(), &m.heap.refusal
	switch {
	case need == never || strictOrder && r.blockedBySleeper():
		return true
	case !f.holds():
		return false
	case need > m.heap.free+f.spare:
		return true
	}
	return !r.isResize() && need >= f.need && (!aligns() || r.alignment() >= f.align)
}
