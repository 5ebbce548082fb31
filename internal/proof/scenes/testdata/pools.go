//mmgen:file hasPools

package suite

import "slices"

func (s *suite) poolScenes(group string) {
	s.runCase(group, "starts_with_initial", (*suite).poolStartsWithInitial)
	if s.pool.sure == 0 {
		if hasSleep && s.pool.chunk*s.pool.stride > suiteLargest+suiteCanary && s.pool.count%s.pool.chunk == 0 {
			s.runCase(group, "wait_that_could_never_end", (*suite).poolWithNoRoomRefusesWait)
		}
		return
	}
	s.runCase(group, "edge_slots_come_back", (*suite).edgeSlotsComeBack)
	s.runCase(group, "take", (*suite).takeGetsAndPins)
	if hasBlocks && !hasRegions && s.pool.reserve == 0 && suiteMostBlocks > 4 && suiteRoom >= 6*s.pool.chunkRoom()+4*suitePadding+256 {
		s.runCase(group, "grows_into_a_gap", (*suite).poolGrowsIntoGap)
	}
	if hasHeap {
		s.runCase(group, "packs", (*suite).poolPacks)
	}
	if hasHeap && hasSharing && suiteShares >= 2 {
		s.runCase(group, "shared_survives_packing", (*suite).poolLeavesShared)
	}
	s.holderScenes(group)
	s.poolInsideScenes(group)
}

//mmgen:if hasSleep
func (s *suite) poolWithNoRoomRefusesWait() {
	s.returns("Get", suiteErr(System.Get(s.pool.pool, Forever)), ErrSize)
}

func (s *suite) takeGetsAndPins() {
	p, t := s.pool, s.task(0)
	for round := range 4 {
		if round == 2 {
			s.exhaust(t) //nolint:errcheck // any refusal will do
			_, err := t.TryGet(p.pool)
			s.returns("TryTake from an empty pool", suiteTakeErr(t.TryTake(p.pool)), err)
			s.returns("Take from an empty pool", suiteTakeErr(t.Take(p.pool, NoWait)), err)
			s.free(t, s.held[0])
		}
		b, data, err := t.Take(p.pool, NoWait)
		if round%2 == 1 {
			s.ok("Release", t.Release(b))
			b, data, err = t.TryTake(p.pool)
		}
		s.ok("Take", err)
		s.equal("len", len(data), p.size)
		s.equal("cap", cap(data), p.size)
		suiteFill(data, suiteSeed(b))
		suiteTakeBack()
		s.that("the bytes are the buffer's, and stay put", s.intact(t, b) == suiteAddress(data))
		s.returns("Free of what Take pinned", t.Free(b), ErrPinned)
		s.ok("Release", t.Release(b))
	}
}

func (s *suite) poolStartsWithInitial() {
	p := s.pool
	if hasStats {
		s.that("a new pool's statistics are the spec's",
			p.pool.Stats() == PoolStats{Size: p.size, Count: p.count, Capacity: p.initial})
	}
	if hasHeapStats {
		s.equal("Free after Init", HeapStats().Free, suiteArena-suiteInitial)
		s.equal("LowestFree after Init", HeapStats().LowestFree, suiteArena-suiteInitial)
	}
	var places []uintptr
	for range min(p.initial, suiteBuffers) {
		b, err := System.TryGet(p.pool)
		s.ok("TryGet of an initial buffer", err)
		places = append(places, suiteAddress(s.pin(System, b)))
	}
	if !hasRegions { // which lie in any order
		s.that("the lowest buffers are used first", slices.IsSorted(places))
	}
}

// One buffer of a full pool is freed at a time, at the edges of the pool, of its reserve, of a chunk and of a bitmap word.
func (s *suite) edgeSlotsComeBack() {
	p, t := s.pool, s.task(0)
	bufs, refusal := s.exhaust(t)
	n := len(bufs)
	for _, i := range [...]int{0, n - 1, p.reserve - 1, p.reserve, p.chunk - 1, p.chunk, suiteWord - 1, suiteWord} {
		if i < 0 || i >= n {
			continue
		}
		old, at := bufs[i], s.intact(t, bufs[i])
		s.ok("Free", t.Free(old))
		b, err := t.TryGet(p.pool)
		s.ok("TryGet after Free", err)
		bufs[i] = s.marked(t, b)
		s.that("the one free slot is used again", suiteIs(refusal, ErrLimit) || s.intact(t, b) == at)
		s.returns("Free of the slot's last handle", t.Free(old), ErrStale)
	}
	s.ok("Check", Check())
	s.freeAll(t, bufs)
	s.whole()
}

// TryGet finds an ample gap among blocks, however the gap is aligned, and
// passes by one that is as large as the chunk but may be aligned wrongly.
//
//mmgen:if hasBlocks
func (s *suite) poolGrowsIntoGap() {
	p := s.pool
	for shift := 8; shift <= min(p.align, 32); shift += 8 {
		bufs, left := s.held[:5], suiteRoom
		for i, size := range [...]int{shift, max(s.nextChunkBytes()-suiteCanary, 1), 8, 3 * p.chunkRoom()} {
			bufs[i] = s.alloc(System, size+suitePadding*((i+1)%2))
			left -= suiteSpan(size + suitePadding*((i+1)%2))
		}
		bufs[4] = s.alloc(System, left)
		s.drop(bufs, 1)
		s.drop(bufs, 3)
		b, err := System.TryGet(p.pool)
		s.ok("TryGet with a gap at hand", err)
		bufs[1] = s.marked(System, b)
		s.freeAll(System, bufs)
	}
	s.whole()
}

// nextChunkBytes takes the pool's reserve, and returns the size of the chunk that the pool would build next.
//
//mmgen:if hasBlocks
func (s *suite) nextChunkBytes() int {
	Reclaim()
	for range s.pool.reserve {
		s.obtain(System)
	}
	s.free(System, s.obtain(System))
	return Reclaim()
}

func (s *suite) poolPacks() {
	t := s.task(0)
	left := s.thinOut(t)
	var before, after uintptr
	for _, b := range left {
		before += s.intact(t, b)
	}
	Reclaim()
	for _, b := range left {
		after += s.intact(t, b)
	}
	switch {
	case s.pool.fixed || !hasCompaction:
		s.that("no buffer moved", after == before)
	case hasStats:
		p := s.pool
		stats := p.pool.Stats()
		s.between("Capacity of a packed pool", stats.Capacity, len(left), max(p.reserve, len(left)+p.chunk-1))
		s.that("Moves counts if a buffer moved", (stats.Moves != 0) == (after != before))
	}
	s.freeAll(t, left)
	s.whole()
}

//mmgen:if hasSharing
func (s *suite) poolLeavesShared() {
	t := s.task(0)
	left := s.thinOut(t)
	last := left[len(left)-1]
	s.ok("Share", t.Share(last, System))
	//mmgen:if !moveShared
	at := s.intact(t, last)
	Reclaim()
	if !moveShared {
		s.that("a shared buffer stays put", s.intact(System, last) == at)
	}
	s.free(System, last)
	s.freeAll(t, left)
	s.whole()
}

func (s *suite) fitFindsSmallest() {
	s.fits(0)
	s.fits(-1)
	s.fits(1)
	s.fits(suiteMaxInt)
	for i := range suitePools {
		s.fits(suitePools[i].size)
		s.fits(suitePools[i].size + 1)
	}
}

func (s *suite) fits(size int) {
	best, found := suiteMaxInt, 0
	p, err := Fit(size)
	for i := range suitePools {
		if suitePools[i].size >= size {
			best = min(best, suitePools[i].size)
		}
		if suitePools[i].pool == p {
			found = suitePools[i].size
		}
	}
	if size <= 0 || best == suiteMaxInt {
		s.returns("Fit of a size that no pool holds", err, ErrSize)
		s.that("a refusal comes with the zero Pool", p == 0)
		return
	}
	s.ok("Fit", err)
	s.equal("size of the pool that Fit chose", found, best)
}

// Put must leave alone a slice from the Go heap, from another task or pool, from just past a buffer, or of one that has gone.
func (s *suite) slicesIgnoreStrangers() {
	p, t := s.pool, s.task(0)
	own := t.Slices(p.pool, NoWait)
	var all [][]byte
	for data := own.Get(); data != nil; data = own.Get() {
		suiteFill(data, uint32(len(all)))
		all = append(all, data)
	}
	first := all[0]
	own.Put(make([]byte, p.size))
	own.Put(first[p.size:])
	System.Slices(p.pool, NoWait).Put(first)
	for _, other := range [...]Pool{0, p.pool + 1, p.pool - 1, 1<<32 - 1} {
		t.Slices(other, NoWait).Put(first)
	}
	if p.stride > p.size {
		own.Put(suiteOverrun(first, 1)[p.size:])
	}
	s.that("nothing has come back", own.Get() == nil)
	for i, data := range all {
		s.hasPattern(data, uint32(i))
		own.Put(data[i%p.size:][:i%2])
		own.Put(data)
	}
	s.whole()
}
