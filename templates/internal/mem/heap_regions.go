//mmgen:file hasRegions

package mem

// The arena is in several pieces of RAM, its regions. Offsets run on from the end of one region
// to the start of the next, so only arenaAddress and arenaOffset know where the pieces lie.
//
// Each region but the last ends in a wall, which is a block of no bytes that stays where it is. So no gap,
// and therefore no block, reaches from one region into the next. Block 0 ends the last one.
//
//	| block | gap        # block | block | gap    |     # is a wall
//
// Each region has size classes of its own, so that a request can try the regions in the spec's order.
type region uint32

// A regionSpec is what the spec says of a region.
type regionSpec struct {
	memory     address
	start, end offset
}

const (
	lastRegion = regionCount - 1
	firstWall  = blockSlots - lastRegion // the walls have the last records
)

//go:nobounds
func (r region) spec() *regionSpec { return &regionSpecs[r] }

func (b block) region() region { return region(b.at().region) }
func (b block) isWall() bool   { return b >= firstWall }

// top returns the block that ends r, and so names its highest gap.
func (r region) top() block {
	if r == lastRegion {
		return 0
	}
	return firstWall + block(r)
}

func initWalls() {
	block(0).at().region = lastRegion
	for r := range region(lastRegion) {
		wall := r.top()
		wall.at().start, wall.at().end = r.spec().end, r.spec().end
		wall.link(0)
		wall.at().region = uint8(r)
		wall.refile()
		wall.afterNewWall()
	}
}

func addressInRegions(at offset) address {
	r := region(0)
	// At most lastRegion passes.
	for r < lastRegion && at >= r.spec().end {
		r++
	}
	return addressAt(r.spec().memory, uintptr(at-r.spec().start))
}

func offsetInRegions(at address) offset {
	for r := range region(regionCount) {
		distance := distanceTo(r.spec().memory, bufferAt[byte](at))
		if distance < uintptr(r.spec().end-r.spec().start) {
			return r.spec().start + offset(distance)
		}
	}
	return arenaSize
}

// in returns the class that stands for the same sizes as c in a region. Each region's classes have a word of bits.
func (c class) in(r region) class { return class(r)*32 + c%32 }

func (c class) region() region { return region(c / 32) }

// findGapInRegions is findGap in the first region where that succeeds.
func findGapInRegions(bytes offset) (gap block, fits bool) {
	c := classOf(bytes)
	// At most regionCount passes.
	for r := region(0); r < regionCount && !fits; r++ {
		gap, fits = c.in(r).findGap(bytes, r.top())
	}
	return gap, fits
}

// firstRegionForChunk returns the highest gap of the first region that has room for p's next chunk. It is for Init.
//
//mmgen:if hasChunks
func (p poolIndex) firstRegionForChunk() block {
	r := region(0)
	for r < lastRegion && !r.top().fits(p.at().unbuilt.chunkBytes(), p.alignment()) {
		r++
	}
	return r.top()
}

func (c *checker) checkWalls() {
	for r := range region(lastRegion) {
		wall := r.top()
		c.expect(wall.at().start == r.spec().end && wall.at().end == r.spec().end && wall.region() == r, badBlock)
		c.next()
	}
}
