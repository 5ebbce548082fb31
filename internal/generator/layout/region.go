package layout

import (
	"fmt"

	"github.com/mmgen/mmgen/spec"
)

// A Region is one piece of RAM that the arena lies in. A heap without the key regions has one.
type Region struct {
	Start, Size int    // the regions lie end to end in the arena's offsets
	Key         string // the path of the spec's mapping that describes it
	Place       spec.Place
	Named       string // the section that the spec puts it in, on a TinyGo board
}

// End is the offset just past the region.
func (r Region) End() int { return r.Start + r.Size }

// listRegions settles the regions of an arena of so many bytes, and with them its size.
func (l *Layout) listRegions(size int) (errs []error) {
	heap := l.Spec.Heap
	if len(l.Spec.Regions) == 0 {
		l.Arena = roundUp(size, Granule)
		l.Regions = []Region{{Size: l.Arena, Key: "heap", Place: heap.Place, Named: heap.Section}}
		return nil
	}
	for i, from := range l.Spec.Regions {
		// Rounding down keeps an offset as aligned as its address, and the region within its RAM.
		r := Region{Start: l.Arena, Size: from.Size &^ (l.ArenaAlign - 1), Key: fmt.Sprintf("heap.regions[%d]", i), Place: from.Place, Named: from.Section}
		if r.Size == 0 {
			errs = append(errs, l.Spec.Errorf(r.Key+".size", "%s.size is %d, which is less than a pool's alignment of %d; make it larger", r.Key, from.Size, l.ArenaAlign))
		}
		l.Regions = append(l.Regions, r)
		l.Arena += r.Size
	}
	return errs
}

func (l *Layout) largestRegion() (bytes int) {
	for _, r := range l.Regions {
		bytes = max(bytes, r.Size)
	}
	return bytes
}

// A placement is the arena as Init fills it: each chunk goes on top of the first region that has room.
type placement struct {
	used       []int64 // of each region; the last takes what fits nowhere
	chunks     int
	largestPad int64
}

// placeRuns lays out the runs that pass a test, which are always the first ones.
func (l *Layout) placeRuns(wanted func(Run) bool) placement {
	at := placement{used: make([]int64, len(l.Regions))}
	for _, run := range l.Runs {
		if p := l.Pools[run.Pool]; wanted(run) {
			for n := range p.cut(run.Buffers) {
				at.add(l.Regions, roundUp(p.bytes(n), Granule), int64(p.Align))
			}
		}
	}
	return at
}

// add places one chunk, and returns the region that it went to.
func (at *placement) add(regions []Region, bytes, align int64) int {
	r := 0
	for r < len(regions)-1 && roundUp(at.used[r], align)+bytes > int64(regions[r].Size) {
		r++
	}
	start := roundUp(at.used[r], align)
	at.chunks, at.largestPad, at.used[r] = at.chunks+1, max(at.largestPad, start-at.used[r]), start+bytes
	return r
}
