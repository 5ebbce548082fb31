//mmgen:file hasHeap

package mem

// A change too long for one critical section is made in several. The first
// decides, and notes what is left as deeds: none can fail, and each fits a section.
//
// Whoever next enters does the deeds before anything else, and the quick paths
// are off until then. So the change is atomic to everybody, though interrupts
// come in between, and it is completed even if the task that began it is killed.
type deed uint32

// Deeds that are due together are done in this order.
const (
	//mmgen:if hasSharing
	deedShare deed = 1 << 0 // turn handle's owner into its first hold
	//mmgen:if hasSharing
	deedFindHold deed = 1 << 1 // find from's hold on handle,
	//mmgen:if hasSharing
	deedDropHold deed = 1 << 2 // and remove it
	//mmgen:if hasSharing
	deedAddHold deed = 1 << 3 // give to a hold on handle, unless it has one
	deedRelease deed = 1 << 4 // give back handle and its memory
	//mmgen:if hasCompaction
	deedLeave    deed = 1 << 5 // mark block as leaving
	deedGiveBack deed = 1 << 6 // take block, an unused chunk, from its pool
	deedVacate   deed = 1 << 7 // take block out of the arena
	deedGrow     deed = 1 << 8 // build pool's next chunk in gap
	deedOccupy   deed = 1 << 9 // put block into gap
	//mmgen:if hasCompaction || hasAlign
	deedRefile deed = 1 << 10 // move block's gap to its class
	//mmgen:if hasCompaction
	deedRefileAbove deed = 1 << 11 // and the gap above it
	deedLend        deed = 1 << 12 // give to a buffer of pool, or with no pool the block
	deedDisown      deed = 1 << 13 // cancel request
	deedFinish      deed = 1 << 14 // take request out of the queues
	//mmgen:if hasGoroutines
	deedWake deed = 1 << 15 // wake request's caller
	//mmgen:if hasSleep
	deedRouse deed = 1 << 16 // wake the first sleeper, if there is a round to run
)

// deedState has the deeds that are due, and what they are to be done to.
type deedState struct {
	due     deed
	pool    poolIndex
	request requestIndex
	//mmgen:if hasSleep
	roused node // the last sleeper that deedRouse passed
	to     taskIndex
	//mmgen:if hasSharing
	from taskIndex
	//mmgen:if hasSharing
	link, leaf holdLink
	handle     handleIndex
	block, gap blockIndex
}

func owe(d deed) { m.deeds.due |= d }

func (b blockIndex) owe(d deed) {
	m.deeds.block = b
	owe(d)
}

// doDeed does the first deed that is due, which may leave others.
//
//go:noinline
func doDeed() {
	d := &m.deeds
	first := d.due & -d.due
	d.due ^= first
	switch first {
	//mmgen:if hasSharing
	case deedShare:
		d.handle.beginSharing()
	//mmgen:if hasSharing
	case deedFindHold:
		d.link, _ = d.handle.findHold(d.from)
		d.leaf = d.link
	//mmgen:if hasSharing
	case deedDropHold:
		d.handle.dropHold()
	//mmgen:if hasSharing
	case deedAddHold:
		if link, x := d.handle.findHold(d.to); x == 0 {
			d.handle.addHold(link, holding(d.to))
		}
	case deedRelease:
		d.handle.release()
	//mmgen:if hasCompaction
	case deedLeave:
		d.block.setLeaving(true)
	case deedGiveBack:
		d.block.giveBack()
	case deedVacate:
		m.serving.stepOff(d.block)
		if d.block.vacate(); !d.block.isChunk() {
			d.block.recycle()
		}
	case deedGrow:
		d.pool.grow(d.gap)
	case deedOccupy:
		d.block.occupy(d.gap)
	//mmgen:if hasCompaction || hasAlign
	case deedRefile:
		d.block.refile()
	//mmgen:if hasCompaction
	case deedRefileAbove:
		d.block.above().refile()
	case deedLend:
		d.lend()
	case deedDisown:
		d.request.disown()
	case deedFinish:
		d.request.finish()
	//mmgen:if hasGoroutines
	case deedWake:
		signal(d.request)
	//mmgen:if hasSleep
	case deedRouse:
		d.rouseNext()
	}
}

// doAllDeeds is for where the length of a section does not matter.
func doAllDeeds() {
	for m.deeds.due != 0 {
		doDeed()
	}
}

// promise owes t a buffer of p, or with no pool the block, and returns the Buf that it will have.
func promise(t taskIndex, p poolIndex) Buf {
	m.deeds.to, m.deeds.pool = t, p
	owe(deedLend)
	return unusedHandles().buf()
}

func (d *deedState) lend() {
	at := d.block.place(0)
	if d.pool != 0 {
		at = d.pool.source().takeSlot()
		d.pool.countUse()
	}
	list := unusedHandles()
	list.issue(list, d.to, at)
}
