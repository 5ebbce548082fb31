package layout

// sizeArena settles the arena's size, and checks that the pools can live in it.
func (l *Layout) sizeArena() (errs []error) {
	s := l.Spec
	size := int64(s.Heap.Size)
	if size == 0 {
		size = l.fullBytes()
	}
	switch {
	case size == 0:
		return []error{s.Errorf("task_pools", "task pools come from the heap, and raw pools give it no size; set heap.size")}
	case size > maxBytes:
		return []error{s.Errorf("pools", "the pools need %d bytes at full count; the most is %d (1GiB), so set heap.size or lower a count", size, maxBytes)}
	}
	if errs = l.listRegions(int(size)); errs != nil {
		return errs
	}
	has, raise := "the heap has", "raise heap.size"
	if len(s.Regions) > 0 {
		has, raise = "the largest region has", "make a region larger"
	}
	for _, p := range l.Pools {
		if need := roundUp(p.bytes(p.ChunkLen), Granule); need > int64(l.largestRegion()) {
			key := "size"
			if p.ChunkLen > 1 {
				key = "chunk"
			}
			errs = append(errs, s.Errorf(p.key(key), "pool %s needs %d bytes at a time and %s %d; %s or lower %s", p.Name, need, has, l.largestRegion(), raise, key))
		}
	}
	const orLower = "or lower a pool's initial (it defaults to count)"
	switch need := l.initialBytes(); {
	case len(errs) > 0 || need <= int64(l.Arena):
		return errs
	case len(s.Regions) > 0:
		return []error{s.Errorf("heap.regions", "the pools' initial buffers do not fit the regions, since no chunk may lie in two; make the last region %d bytes larger, %s", need-int64(l.Arena), orLower)}
	default:
		return []error{s.Errorf("heap.size", "the pools' initial buffers need %d bytes and the heap has %d; raise heap.size, %s", need, l.Arena, orLower)}
	}
}

// initialBytes returns where Init's work ends in the last region, which is past the arena's end if it does not fit.
func (l *Layout) initialBytes() int64 {
	last := len(l.Regions) - 1
	return int64(l.Regions[last].Start) + l.placeRuns(func(r Run) bool { return r.Built }).used[last]
}

// fullBytes returns what holds every chunk, in whatever order they come to lie.
// Padding is needed at most once before each strictly aligned chunk, and at
// most once after each chunk whose length breaks the alignment.
func (l *Layout) fullBytes() int64 {
	var total, before, after int64
	for _, p := range l.Pools {
		for _, n := range p.Chunks {
			bytes := roundUp(p.bytes(n), Granule)
			total += bytes
			before += int64(max(p.Align-Granule, 0))
			if bytes%int64(l.ArenaAlign) != 0 {
				after += int64(l.ArenaAlign - Granule)
			}
		}
	}
	return total + min(before, after)
}

// reserves returns how many chunks are never given back, and the largest gap that they leave.
// Init lays them out first, and nothing moves them.
func (l *Layout) reserves() (chunks, largestGap int) {
	at := l.placeRuns(func(r Run) bool { return r.Kept })
	largestGap = int(at.largestPad)
	for i, r := range l.Regions {
		largestGap = max(largestGap, r.Size-int(at.used[i]))
	}
	return at.chunks, largestGap
}

// LargestBlock returns the most bytes that Alloc can ever give.
func (l *Layout) LargestBlock() int {
	_, gap := l.reserves()
	return max(gap-l.Canary, 0)
}
