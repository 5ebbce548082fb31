//mmgen:file hasTasks
//mmgen:seams

package mem

// {hasHeap} The functions from here on are all that this layer knows of the later ones. The first
// {hasHeap} group hides where the bytes come from.
// {!hasHeap} The functions from here on say where a buffer's bytes are.

// exists reports whether p may be asked for a buffer.
func (p Pool) exists() bool { return p.named() || hasTaskPools && p.isTaskPool() }

// index returns the entry of a pool that exists.
func (p Pool) index() poolIndex {
	if hasTaskPools {
		return poolIndex(p & poolMask)
	}
	return poolIndex(p)
}

// id is the reverse of index.
func (p poolIndex) id() Pool {
	if hasTaskPools && p >= firstTaskPool {
		return p.made().id
	}
	return Pool(p)
}

// ready reports whether p is one of the spec's pools, and has a free buffer for the quick path.
func (p Pool) ready() bool {
	switch {
	case hasChunks:
		// Pool 0 never has an open chunk. The last test fails if no handle is left, and while the quick paths are closed.
		return p <= namedPools && poolIndex(p).stock().open != 0 && m.heap.unusedHandles.onQuickPath()
	case hasHeap:
		return false
	default:
		return p.named() && poolIndex(p).hasFreeBit()
	}
}

// onQuickPath reports whether h names a record.
// {hasHeap} It is false for every handle while the quick paths are closed.
func (h handle) onQuickPath() bool {
	if hasHeap {
		return h < m.heap.quick
	}
	return h.exists()
}

// take gives t one of p's free buffers.
//
//go:inline
func (p poolIndex) take(t taskIndex) handle {
	switch {
	case hasReuse && hasChunks:
		return p.takeOldestSlot(t)
	case hasReuse:
		return p.takeOldestBit(t)
	case hasChunks:
		return p.takeFromChunk(t)
	case hasHeap:
		return 0
	default:
		return p.takeFromBitmap(t)
	}
}

// release frees a buffer that nobody holds any more.
//
//go:inline
func (h handle) release() {
	if hasHeap {
		h.returnToHeap()
	} else {
		h.returnToBitmap()
	}
}

// releaseQuickly is release on a quick path.
//
//go:inline
func (h handle) releaseQuickly() {
	if hasHeap {
		h.returnToHeapQuickly()
	} else {
		h.returnToBitmap()
	}
}

// pool returns the pool that h is from.
// {hasHeap} For a block, that is zero.
func (h handle) pool() poolIndex {
	switch {
	case hasHeap:
		return h.place().pool()
	case onePool:
		return 1
	case manyWords:
		return h.bitmap().pool
	default:
		return poolIndex(h.word())
	}
}

// size returns the bytes that the holder of one of p's buffers may use.
func (p poolIndex) size() offset {
	switch {
	case hasChunks:
		return p.stock().size
	case hasHeap:
		return 0
	default:
		return p.spec().size
	}
}

func (h handle) size() offset {
	if hasHeap {
		return h.place().size()
	}
	return h.pool().size()
}

//go:inline
func (h handle) bytes() []byte {
	if hasHeap {
		return arenaBytes(h.place().start(), h.place().size())
	}
	return h.pool().bytes(h)
}

// bytes returns the bytes of a buffer that is known to be p's.
//
//go:inline
func (p poolIndex) bytes(h handle) []byte {
	if hasHeap {
		return arenaBytes(h.place().slotStart(p), p.size())
	}
	spec := p.spec()
	return bytesAt(spec.memory, uintptr(h-spec.first)*uintptr(spec.stride), uintptr(spec.size))
}

// handlesThatMayHave returns the range of handles in which to look for the buffer of p that has a certain byte.
//
//mmgen:if hasPools || hasTaskPools
func (p Pool) handlesThatMayHave(at *byte) (first, end handle) {
	if hasHeap {
		return 1, handleCount
	}
	if !p.named() {
		return 0, 0
	}
	spec := poolIndex(p).spec()
	n := min(distanceTo(spec.memory, at)/uintptr(spec.stride), uintptr(spec.end-spec.first))
	return spec.first + handle(n), min(spec.first+handle(n)+1, spec.end)
}

// tryGetSlowly goes on with a TryGet that could not take the quick path. It lets go of the lock.
func (t Task) tryGetSlowly(s lockState, p Pool) (Buf, error) {
	if hasChunks {
		return t.tryToGrow(s, p)
	}
	return t.refuseTryGet(s, p)
}

// request returns a request for one of p's buffers.
//
//mmgen:if hasRequests
func (p Pool) request() request {
	if hasTaskPools {
		return request{pool: p.index(), poolID: p}
	}
	return request{pool: p.index()}
}

// bytes returns how much r asks for.
//
//mmgen:if hasRequests
func (r *request) bytes() offset {
	switch {
	case hasTaskPools && r.count != 0:
		return r.size * r.count
	case hasHeap && r.pool == 0:
		return r.size
	default:
		return r.pool.size()
	}
}

// allocate serves r if that can be done without sleeping.
//
//mmgen:if hasRequests
func (c *call) allocate(s lockState, r *request) (lockState, handle, errorCode) {
	if hasHeap {
		return c.allocateFromHeap(s, r)
	}
	return c.collectAndTake(s, r)
}

// key returns a limit's name in the spec.
func (l limit) key() string {
	return [...]string{
		limitTasks: "tasks",
		//mmgen:if hasSharing
		limitShares: "shares",
		//mmgen:if hasHeap
		limitBuffers: "buffers",
		//mmgen:if hasHeap
		limitBlocks: "heap.blocks",
		//mmgen:if hasTaskPools
		limitTaskPools: "task_pools",
	}[l]
}

// {hasSharing} holdingOf returns where t's holding of h is. If t has none, what is there names another task, or none.
// {!hasSharing} holdingOf returns where the holding of h is.
func (h handle) holdingOf(t taskIndex) *holding {
	if hasSharing && h.isShared() {
		return &h.findHold(t).hold().holding
	}
	return &h.at().holding
}

// holderAt returns the nth holding, and the handle that it is for.
// {hasSharing} It numbers the holds and the records together, so that one loop can visit them all.
func holderAt(n uint32) (handle, *holding) {
	if hasSharing && n < holdCount {
		link := holding(n) + 1
		return handle(*link.buffer()), &link.hold().holding
	}
	h := handle(n) + firstHandle
	if hasSharing {
		h -= holdCount
	}
	return h, &h.at().holding
}

// namesTask is false for the record of a shared buffer, which links to the holdings instead.
func (h holding) namesTask() bool { return !hasSharing || !h.isLink() }

func (h handle) hasOtherHolders() bool { return hasSharing && h.hasSeveralHolds() }

// dropHold ends t's hold on a buffer that others hold too.
func (h handle) dropHold(t taskIndex) {
	if hasSharing {
		h.removeHold(t)
	}
}

// passHold makes a task a holder of h, in place of the one that is passing it on.
func (h handle) passHold(from, to taskIndex) {
	if hasSharing && h.isShared() {
		h.replaceHold(from, to)
	} else {
		h.at().holding = holding(to)
	}
}
