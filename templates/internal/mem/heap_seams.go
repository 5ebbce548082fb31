//mmgen:file hasHeap
//mmgen:seams

package mem

// {hasCompaction || hasStats || hasQuotas || hasGuards || hasTrace || hasSlabs} The functions from here on are all that this layer knows of the later ones.

// afterInitArena is for an arena that is still one gap.
func afterInitArena() {
	if hasCompaction {
		block(0).at().anchors = 1 // The head of the ring never moves.
	}
	if hasStats {
		m.stats.lowest = arenaSize
	}
	if hasGuards && !hasRegions {
		poison(arenaBytes(0, arenaSize))
	}
	if hasGuards && hasRegions {
		for r := range region(regionCount) {
			poison(arenaBytes(r.top().floor(), r.top().gap()))
		}
	}
}

// afterNewWall anchors a wall.
//
//mmgen:if hasRegions
func (b block) afterNewWall() {
	if hasCompaction {
		b.at().anchors = 1
	}
}

// afterTakingHeap keeps the low-water mark.
func afterTakingHeap() {
	if hasStats {
		m.stats.lowest = min(m.stats.lowest, m.heap.free+holeBytes())
	}
}

// withCanary adds the bytes that follow each block, and withoutCanary takes them off.
func withCanary(size offset) offset {
	if hasGuards {
		return size + canaryBytes
	}
	return size
}

func withoutCanary(size offset) offset {
	if hasGuards {
		return size - canaryBytes
	}
	return size
}

// afterNewBlock records a block that is about to be given to t.
func (h handle) afterNewBlock(t taskIndex, size offset, align alignShift) {
	if hasTrace && align != 0 {
		record(eventAlign, t, uint32(h), uint32(align.bytes()))
	}
	if hasTrace {
		record(eventAlloc, t, uint32(h), uint32(size))
	}
}

// beforeFreeing drops a move that cannot go on once the bytes at p are free.
func (p place) beforeFreeing() {
	if hasCompaction && moving() {
		p.forgetMove()
	}
}

// isOverQuota reports whether serving r would take its task past its quota.
func (r *request) isOverQuota() bool { return hasQuotas && r.exceedsQuota() }

// beforeResize is for a block that still has its old size.
// {hasCompaction} An earlier Resize of it must not take effect afterwards, when a move ends.
func (h handle) beforeResize(size offset) {
	if hasCompaction {
		h.forgetResize()
	}
	if hasGuards {
		h.expectCanary(h.holder())
		kept := min(size, h.size())
		poison(h.guarded()[kept:])
		expectPoison(arenaBytes(h.place().start()+kept, withCanary(size)-kept), 0)
	}
	if hasQuotas {
		h.at().holding.task().refund(h)
	}
	if hasTrace {
		record(eventResize, h.at().holding.task(), uint32(h), uint32(size))
	}
}

// afterResize is for a block that has its new size.
func (h handle) afterResize() {
	if hasQuotas {
		h.at().holding.task().charge(h)
	}
	if hasGuards {
		fill(h.guarded()[h.size():], canaryByte)
	}
}

// afterReclaiming records the end of a pass of Reclaim or Step.
func afterReclaiming() {
	if hasTrace {
		record(eventReclaim, 0, 0, 0)
	}
}

// afterAdopt is for a chunk that a pool has just been given.
//
//mmgen:if hasChunks
func (b block) afterAdopt() {
	if hasCompaction {
		b.at().split = unsplit
	}
	if hasStats {
		b.pool().counts().limit += uint32(b.at().slots)
	}
}

// afterGrow anchors the new chunk of a pool that must never move.
//
//mmgen:if hasChunks
func (b block) afterGrow() {
	if hasCompaction && hasFixed && b.pool().at().fixed {
		b.at().anchors = 1
	}
}

// beforeGiveBack is for a chunk that has left its stack, and is about to leave the arena.
//
//mmgen:if hasChunks
func (b block) beforeGiveBack() {
	if hasCompaction {
		b.forgetChunk()
	}
	if hasStats {
		m.stats.bytesReturned += uint64(b.chunkBytes())
	}
}

// afterNewPool records a pool that has just been opened for r.
//
//mmgen:if hasTaskPools
func (p poolIndex) afterNewPool(r *request) {
	if hasStats {
		*p.counts() = poolCounts{}
	}
	if hasTrace {
		record(eventPoolCount, r.task, uint32(p), uint32(r.count))
		record(eventNewPool, r.task, uint32(p), uint32(r.size))
	}
}

// home returns the stack that a chunk is in while it has a free slot.
//
//mmgen:if hasChunks
func (b block) home() *block {
	if hasCompaction && b.at().leaving {
		return &b.pool().at().closing
	}
	return &b.pool().stock().open
}

// beforeTake makes sure that a pool with a free slot has an open chunk. It may have to keep one that was leaving.
//
//mmgen:if hasChunks
func (p poolIndex) beforeTake() {
	if hasCompaction && p.stock().open == 0 {
		p.at().closing.keep()
	}
}

// pastHole corrects the start of a buffer that lies above the hole in a half-slid chunk.
//
//mmgen:if hasChunks
//go:inline
func pastHole(start offset, p place) offset {
	if hasCompaction && p.slot() >= uint32(p.block().at().split) {
		return start + p.block().hole()
	}
	return start
}

func moveUnderWay() bool { return hasCompaction && moving() }

// nudgeMove takes one step of the move that is under way, if there is one.
func nudgeMove() {
	if hasCompaction && moving() {
		advanceMove()
	}
}

// helpMove finishes the move that is under way.
func (w *search) helpMove(s lockState) lockState {
	if hasCompaction {
		return w.finishMove(s)
	}
	return s
}

// isMoveTarget reports whether a block is on its way into the gap below b.
func (b block) isMoveTarget() bool { return hasCompaction && m.move.entersGap(b) }

// moveIsInTheWay reports whether the move under way has a claim on the gap or the slot that r would take.
func (r *request) moveIsInTheWay(gap block) bool {
	return hasCompaction && moving() && m.move.obstructs(r, gap)
}

// gapWithoutWaiting returns a gap at hand for TryGet.
// {hasCompaction} It first stops a move that is in the way, if that is quick.
//
//mmgen:if hasChunks
func (r *request) gapWithoutWaiting(s lockState) (lockState, block) {
	if hasCompaction && moving() {
		s = r.stopShortMove(s)
	}
	return s, r.gapForChunk()
}

// compact is the remedies that move things, for a search that is not done yet.
func (w *search) compact(s lockState) lockState {
	if hasCompaction {
		return w.packAndSlide(s)
	}
	return s
}

// compactAll is the same for the whole heap.
func (w *search) compactAll(s lockState) lockState {
	if hasCompaction {
		return w.packAndSlideAll(s)
	}
	return s
}

// compactStep is one step of compactAll, for Step.
func (t *tidying) compactStep() {
	if hasCompaction {
		t.packOrSlide()
	} else {
		t.endPass()
	}
}

// widenGap moves a block that is to grow, or its neighbours, so that there is room above it.
func (w *search) widenGap(s lockState, r *request) lockState {
	if hasCompaction {
		return w.makeWay(s, r, gently)
	}
	return s
}

// compactToGrow is the last remedies for a block that is to grow.
func (w *search) compactToGrow(s lockState, r *request) lockState {
	if hasCompaction {
		return w.makeWayAtAnyCost(s, r)
	}
	return s
}

// afterFailedResize ends a move of b, which a handler's Pin might otherwise have to finish.
func (t Task) afterFailedResize(s lockState, b Buf) lockState {
	if hasCompaction {
		return t.endMovesFor(s, b)
	}
	return s
}

// fitsHole reports whether r is for a new slab, and an old one has gained a hole that would do instead.
func (r *request) fitsHole() bool { return hasSlabs && r.cell != 0 && r.slabWithRoom() != 0 }

// holeBytes returns the bytes that are free inside slabs.
func holeBytes() offset {
	if hasSlabs {
		return slabs.holeBytes
	}
	return 0
}

// isAnchored and the next few tell Check what the compaction has left in the tables.
func (b block) isAnchored() bool { return hasCompaction && b.at().anchors != 0 }

//mmgen:if hasChunks
func (b block) isHalfSlid() bool { return hasCompaction && b.at().split != unsplit }

//mmgen:if hasChunks
func (p place) isHeldForMove() bool { return hasCompaction && m.move.target == p }

// countAnchors adds a block to the total that its pins and its pool take away from.
func (c *checker) countAnchors(b block) {
	if hasCompaction {
		c.sums.anchors += weight(uint32(b)) * uint32(b.at().anchors)
	}
	if hasCompaction && hasRegions && b.isWall() {
		c.sums.anchors -= weight(uint32(b))
	}
}

// countChunk adds to the totals what the compaction keeps of a chunk.
//
//mmgen:if hasChunks
func (c *checker) countChunk(b block) {
	if hasCompaction && b.at().leaving {
		c.sums.pools += weight(uint32(b.pool())) * weight(leavingKey) * uint32(b.at().slots)
	}
	if hasCompaction && hasFixed && b.pool() != 0 && b.pool().at().fixed {
		c.sums.anchors -= weight(uint32(b))
	}
}

// checkLeaving checks what p keeps of its leaving chunks.
//
//mmgen:if hasChunks
func (c *checker) checkLeaving(p poolIndex) {
	if hasCompaction {
		c.sums.pools -= weight(uint32(p)) * weight(leavingKey) * p.at().leaving
		c.checkStack(&p.at().closing, byPool)
	}
}
