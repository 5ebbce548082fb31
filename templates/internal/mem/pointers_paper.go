//mmgen:file hasPointers

package mem

// The paper that this manager follows reclaims memory in three calls. The first two are here, and Reclaim is the third.

// packOnly does the first part of Reclaim.
// {hasChunks && hasCompaction} It stops once each pool's buffers are in the fewest chunks.
func packOnly() {
	s := enter()
	if System.alive() {
		w := newEndlessSearch()
		s = w.collectAndPack(s)
	}
	leave(s)
}

// packAndShedOnly does the first part of Reclaim, and returns the bytes that the heap gained.
// {hasChunks} It stops once the pools have given back the chunks that they can spare.
func packAndShedOnly() (gained int) {
	s := enter()
	if System.alive() {
		w, free := newEndlessSearch(), m.heap.free
		s = w.collectAndPack(s)
		if hasChunks && hasCompaction {
			s = w.shedChunks(s)
		}
		gained = int(m.heap.free - min(free, m.heap.free))
	}
	leave(s)
	return gained
}

// collectAndPack is the work that those calls have in common.
func (w *search) collectAndPack(s lockState) lockState {
	if hasGarbageFree {
		s = w.collect(s)
	}
	if hasChunks {
		s = w.shedChunks(s)
	}
	if hasChunks && hasCompaction {
		s = w.packPools(s, endless)
	}
	return s
}
