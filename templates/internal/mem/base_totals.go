//mmgen:file hasTotals

package mem

// The sums let Check compare two tables without a third of their size. Walking one table adds
// amounts, and walking the other takes the same amounts away. Each amount is weighted by a hash
// of what it is counted for, so two errors are unlikely to cancel. If the tables agree, every sum ends at zero.
type sums struct {
	//mmgen:if hasHeap
	places, stacks uint32
	//mmgen:if hasHeap || hasStats
	pools uint32
	//mmgen:if hasCompaction
	anchors uint32
	//mmgen:if hasQuotas
	tasks uint32
	//mmgen:if hasQueues
	messages uint32
}

// checks counts the calls of Check.
var checks uint32

// beginTotals leaves a mark in m.checking, which any call that changes the tables clears.
// If the mark is still there at the end, the totals must add up.
// Under plain Go no call can come between, so only a board's enter clears the mark.
func (c *checker) beginTotals() {
	checks++
	c.number = checks
	m.checking = checks
}

// weight hashes a key to an odd number.
//
//go:noinline
func weight(key uint32) uint32 {
	key = (key + 1) * 0x9e3779b1
	return (key^key>>15)*0x9e3779b1 | 1
}
