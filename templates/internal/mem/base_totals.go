//mmgen:file hasTotals

package mem

// sums compares two tables without memory of their size: one side adds what the
// other takes away, each amount weighted by a hash of what it is counted for.
// All are zero at the end.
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

//go:noinline
func weight(key uint32) uint32 {
	key = (key + 1) * 0x9e3779b1
	return (key^key>>15)*0x9e3779b1 | 1
}

func (c *checker) checkTotals() {
	c.next()
	if hasHeap {
		c.total(c.sums.stacks == 0, badStack)
		c.total(c.sums.places == 0, badHandle)
	}
	if hasHeap || hasStats {
		c.total(c.sums.pools == 0, badPool)
	}
	if hasCompaction {
		c.total(c.sums.anchors == 0, badHolder)
	}
	if hasQuotas {
		c.total(c.sums.tasks == 0, badTask)
	}
}
