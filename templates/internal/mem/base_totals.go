//mmgen:file hasTotals

package mem

// sums lets Check compare two tables without memory of their size. One side adds what the
// other takes away, each amount weighted by a hash of what it is counted for. If the
// tables agree, every sum ends at zero.
type sums struct {
	//mmgen:if hasHeap
	places, stacks uint32
	//mmgen:if hasHeap || hasStats
	pools uint32
	//mmgen:if hasCompaction
	anchors uint32
	//mmgen:if hasQuotas
	tasks uint32
}

// checks counts the calls of Check.
var checks uint32

// beginTotals leaves a mark that any other call wipes out. While the mark stands, the totals must add up.
func (c *checker) beginTotals() {
	checks++
	c.number = checks
	m.checking = checks
}

// weight returns an odd number that differs from key to key.
//
//go:noinline
func weight(key uint32) uint32 {
	key = (key + 1) * 0x9e3779b1
	return (key^key>>15)*0x9e3779b1 | 1
}
