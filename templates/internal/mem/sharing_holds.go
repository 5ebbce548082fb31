//mmgen:file hasSharing

package mem

// A hold is one task's part in a shared buffer. A buffer's holds form a digital
// search tree: from each node, the next digit of the task's slot picks the
// child. So a search takes at most a step a digit, however many share the
// buffer, and nothing is ever rebalanced.
//
// A link to a hold is a holding: sharedFlag and the hold's number, or zero for
// none. The root's link is in the buffer's record.
type hold struct {
	holding holding          // zero while it is unused
	child   [holdFan]holding // while it is unused, the first is the next unused hold
}

const sharedFlag holding = 1 << (holdingBits - 1)

// holdTable has an entry 0 that nobody holds, and one hold more than the spec's
// shares, so that Give can add the new holder before it removes the old.
type holdTable struct {
	unused  holding
	left    uint32 // how many Share may still take
	changes uint32 // to any tree
	holds   [holdCount + 1]hold
	handles [holdCount + 1]handleRef // of their buffers; in a hold, each would be padded
}

func (h holding) shared() bool { return h&sharedFlag != 0 }

//go:nobounds
func (h holding) hold() *hold { return &holds.holds[h&^sharedFlag] }

//go:nobounds
func (h holding) buffer() *handleRef { return &holds.handles[h&^sharedFlag] }

func initHolds() {
	for x := holding(holdCount); x != 0; x-- {
		(x | sharedFlag).recycle()
	}
	holds.left--
}

func (h holding) recycle() {
	h.hold().holding, h.hold().child[0] = 0, holds.unused
	holds.unused = h
	holds.left++
	holds.changes++
}

// findHold returns the link to t's hold on h, or the empty link where it would go.
//
//go:noinline
func (h handle) findHold(t taskIndex) *holding {
	link := &h.at().holding
	for digits := uint(t); *link != 0 && link.hold().holding.task() != t; digits /= holdFan {
		link = &link.hold().child[digits%holdFan]
	}
	return link
}

// add points a link at a new hold.
func (h *holding) add(buffer handle, state holding) {
	x := holds.unused
	holds.unused = x.hold().child[0]
	holds.left--
	holds.changes++
	*x.hold(), *x.buffer(), *h = hold{holding: state}, handleRef(buffer), x
}

// leaf returns the link to a hold without children, at or below a link.
//
//go:noinline
func (h *holding) leaf() *holding {
	for {
		children, side := &h.hold().child, 0
		for children[side%holdFan] == 0 {
			if side++; side == holdFan {
				return h
			}
		}
		h = &children[side%holdFan]
	}
}

// drop removes the hold at a link. Any leaf below it has the digits that lead there, and takes its place.
func (h *holding) drop(leaf *holding) {
	gone := *h
	heir := *leaf
	*leaf = 0
	if heir != gone {
		heir.hold().child = gone.hold().child
		*h = heir
	}
	gone.recycle()
}

// locateEnded finds the link to an ended task's hold, and begins a new section. It returns nil if a tree has changed between.
func (h handle) locateEnded(s lockState, t taskIndex) (lockState, *holding) {
	link, changes := h.findHold(t), holds.changes
	if s = pause(s); changes != holds.changes {
		return s, nil
	}
	return s, link
}

// dropHold removes the hold at such a link.
// {!hasGarbageFree} The orphans get one in its place.
func (h handle) dropHold(link *holding) {
	if !hasGarbageFree {
		if orphans := h.findHold(orphanSlot); *orphans == 0 {
			orphans.add(h, orphanSlot)
		}
	}
	link.drop(link.leaf())
}

// holdLinks are the places in a buffer's tree that a call may change. They are nil unless it is shared, and the caller alive.
type holdLinks struct{ own, other, leaf *holding }

// locate finds the links of t's hold and another task's, each in a critical section of
// its own. It starts again if a tree changes meanwhile, which in a handler none does.
func (t Task) locate(s lockState, b Buf, other Task) (_ lockState, at holdLinks) {
	for step, changes := 0, holds.changes; t.alive() && b.current() && handle(b).at().holding.shared(); step++ {
		if changes != holds.changes {
			step, changes = 0, holds.changes
		}
		switch step {
		case 0:
			at.own = handle(b).findHold(t.slot())
		case 1:
			at.other = handle(b).findHold(other.slot())
		case 2:
			at.leaf = at.own.leaf()
		default:
			return s, at
		}
		s = pause(s)
	}
	return s, holdLinks{}
}

func (h holding) childless() bool { return h.hold().child == [holdFan]holding{} }

// lastHold reports whether h is shared, and has one holder left.
func (h handle) lastHold() bool { return h.at().holding.shared() && h.at().holding.childless() }

func (c *checker) checkShared(h handle) {
	root := h.at().holding
	c.expect(root&^sharedFlag <= holdCount && root.hold().holding != 0 && handle(*root.buffer()) == h, badHolder)
	if hasCompaction && !moveShared {
		c.sums.anchors -= weight(uint32(h.place().block()))
	}
	if hasStats {
		c.sums.pools += weight(uint32(h.pool())) << 16
	}
}

func (c *checker) checkHolds() {
	for x := range holding(holdCount + 1) {
		for _, child := range &x.hold().child {
			c.expect(child&^sharedFlag <= holdCount, badHolder)
		}
		c.next()
	}
	unused := uint32(0)
	for x := holding(1); x <= holdCount && c.err == nil; x++ {
		self := x.hold()
		if h := handle(*x.buffer()); self.holding == 0 {
			unused++
		} else if c.expect(h-firstHandle < handleCount && h.at().holding.shared(), badHolder) {
			c.expect(*h.findHold(self.holding.task()) == x|sharedFlag, badHolder)
			if c.next(); self.holding != 0 {
				c.checkHolding(handle(*x.buffer()), self.holding)
			}
		}
		c.next()
	}
	c.total(unused == holds.left+1, badHolder)
	for x := holds.unused; x != 0 && x&^sharedFlag <= holdCount && unused <= holdCount && c.err == nil; x = x.hold().child[0] {
		unused--
		c.next()
	}
	c.total(unused == 0, badHolder)
}
