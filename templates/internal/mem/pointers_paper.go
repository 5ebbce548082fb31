//mmgen:file hasPointers

package mem

// The paper reclaims in three calls. These are the first two, and Reclaim is the third.

// packOnly does Reclaim up to where each pool's buffers are in the fewest chunks.
func packOnly() {
	s := enter()
	if System.alive() {
		w := newEndlessSearch()
		s = w.collectAndPack(s)
	}
	leave(s)
}

// packAndShedOnly also gives back the chunks that this empties, and returns the bytes that the heap gained.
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

func (w *search) collectAndPack(s lockState) lockState {
	if hasGarbageFree {
		s = w.collect(s)
	}
	if hasChunks {
		s = w.shedChunks(s)
	}
	if hasChunks && hasCompaction {
		s = w.packPools(s, never)
	}
	return s
}
