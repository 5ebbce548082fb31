//mmgen:file hasStats && hasRegions

package mem

// RegionStatistics describes one region of the heap.
type RegionStatistics struct {
	Size    int // bytes in the region
	Free    int // bytes in it that are free
	Largest int // bytes in its largest gap
}

// RegionStats describes the spec's nth region, counting from 0. It returns zeros if there is none.
// It lets other calls in as it walks, so its figures may be out of date.
// Linear in the table of blocks. An interrupt handler may call it if it has the time.
func RegionStats(n int) (stats RegionStatistics) {
	if n < 0 || n >= regionCount {
		return stats
	}
	r := region(n)
	stats.Size = int(r.spec().end - r.spec().start)
	for b := range block(blockSlots) {
		s := lock()
		if System.alive() && b.inArena() && b.region() == r {
			if hasCompaction {
				stats.Free += int(b.slack())
			} else {
				stats.Free += int(b.gap())
			}
			stats.Largest = max(stats.Largest, int(b.gap()))
		}
		unlock(s)
	}
	return stats
}
