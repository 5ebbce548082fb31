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
	holding holding // zero while it is unused
	handle  handleRef
	child   [holdFan]holding // while it is unused, the first is the next unused hold
}

const sharedFlag holding = 1 << (holdingBits - 1)

// holdTable has an entry 0 that nobody holds, and one hold more than the spec's
// shares, so that Give can add the new holder before it removes the old.
type holdTable struct {
	unused holding
	left   uint32 // how many Share may still take
	holds  [holdCount + 1]hold
}

func (h holding) shared() bool { return h&sharedFlag != 0 }

//go:nobounds
func (h holding) hold() *hold { return &holds.holds[h&^sharedFlag] }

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
	*h = holds.unused
	holds.unused = h.hold().child[0]
	holds.left--
	*h.hold() = hold{holding: state, handle: handleRef(buffer)}
}

// drop removes the hold at a link. Any leaf below it has the digits that lead there, and takes its place.
//
//go:noinline
func (h *holding) drop() {
	gone, leaf := *h, h
	for side := 0; side < holdFan; side++ {
		if child := &leaf.hold().child[side]; *child != 0 {
			leaf, side = child, -1
		}
	}
	heir := *leaf
	*leaf = 0
	if heir != gone {
		heir.hold().child = gone.hold().child
		*h = heir
	}
	gone.recycle()
}

// passHold turns one task's hold on h into another's, unless that has one.
func (h handle) passHold(from, to taskIndex) {
	if link := h.findHold(to); *link == 0 {
		link.add(h, holding(to))
	}
	h.findHold(from).drop()
}

// lastHold reports whether h is shared, and has one holder left.
func (h handle) lastHold() bool {
	root := h.at().holding
	return root.shared() && root.hold().child == [holdFan]holding{}
}

func (c *checker) checkShared(h handle) {
	root := h.at().holding
	c.expect(root&^sharedFlag <= holdCount && root.hold().holding != 0 && handle(root.hold().handle) == h, badHolder)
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
		if h := handle(self.handle); self.holding == 0 {
			unused++
		} else if c.expect(h-firstHandle < handleCount && h.at().holding.shared(), badHolder) {
			c.expect(*h.findHold(self.holding.task()) == x|sharedFlag, badHolder)
			if c.next(); self.holding != 0 {
				c.checkHolding(handle(self.handle), self.holding)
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
