//mmgen:file hasSharing

package mem

// A hold is one task's part in a shared buffer. A buffer's holds form a digital search tree:
// at each node, the next digit of the task's slot picks the child. So a search takes at most
// a step for each digit, however many tasks share the buffer, and nothing is ever rebalanced.
//
// A link to a hold has the type holding: it is linkFlag and the hold's number, or zero for
// no hold. The link to the root is in the buffer's record.
type hold struct {
	holding holding          // zero while the hold is unused
	child   [holdFan]holding // in an unused hold, the first links to the next unused one
}

const linkFlag holding = 1 << (holdingBits - 1)

// The holdTable has the holds of all shared buffers. Entry 0 is never used. There is one hold more
// than the spec's shares, so that Give can add the new holder before it removes the old one.
type holdTable struct {
	unused  holding // links to the first unused hold
	left    uint32  // how many holds Share may still take
	holds   [holdCount + 1]hold
	handles [holdCount + 1]handleRef // each hold's buffer, kept apart to save padding
}

func (h holding) isLink() bool    { return h&linkFlag != 0 }
func (h holding) inTable() bool   { return h&^linkFlag <= holdCount }
func (h holding) childless() bool { return h.hold().child == [holdFan]holding{} }

//go:nobounds
func (h holding) hold() *hold { return &holds.holds[h&^linkFlag] }

//go:nobounds
func (h holding) buffer() *handleRef { return &holds.handles[h&^linkFlag] }

func initHolds() {
	for n := holding(holdCount); n != 0; n-- {
		(n | linkFlag).recycle()
	}
	holds.left-- // The extra hold is kept for Give.
}

// recycle puts a hold on the list of unused ones.
func (h holding) recycle() {
	h.hold().holding = 0
	h.hold().child[0] = holds.unused
	holds.unused = h
	holds.left++
}

// findHold returns the link to t's hold on h, or else the empty link where that would go.
//
//go:noinline
func (h handle) findHold(t taskIndex) *holding {
	link := &h.at().holding
	// At most (taskBits-1)/digitBits+1 passes, one for each digit of a slot.
	for digits := uint(t); *link != 0 && link.hold().holding.task() != t; digits >>= digitBits {
		link = &link.hold().child[digits%holdFan]
	}
	return link
}

// add takes an unused hold, fills it in, and makes the link h lead to it.
func (h *holding) add(buffer handle, state holding) {
	link := holds.unused
	holds.unused = link.hold().child[0]
	holds.left--
	*link.hold() = hold{holding: state}
	*link.buffer() = handleRef(buffer)
	*h = link
}

// remove takes the hold that h links to out of its tree. A leaf from below takes its place.
// Any leaf will do, since the slots of all the tasks below a link have the digits that lead to that link.
func (h *holding) remove() {
	leaf := h.leaf()
	gone, heir := *h, *leaf
	*leaf = 0
	if heir != gone {
		heir.hold().child = gone.hold().child
		*h = heir
	}
	gone.recycle()
}

// leaf returns the link to a hold without children, at or below a link.
func (h *holding) leaf() *holding {
	// At most holdFan*((taskBits-1)/digitBits+2) passes, one for each child on each level of the tree.
	for side := uint(0); side < holdFan; {
		child := &h.hold().child[side]
		if *child != 0 {
			h, side = child, 0
		} else {
			side++
		}
	}
	return h
}

// checkShared checks that the record of a shared buffer links to a hold on that same buffer.
func (c *checker) checkShared(h handle) {
	root := h.at().holding
	c.expect(root.inTable() && root.hold().holding != 0 && handle(*root.buffer()) == h, badHolder)
	c.countShared(h)
}

// checkHolds checks that every link is in range, and that every hold is either in a tree or on the unused list.
func (c *checker) checkHolds() {
	for link := range holding(holdCount + 1) {
		for _, child := range &link.hold().child {
			c.expect(child.inTable(), badHolder)
		}
		c.next()
	}
	unused := uint32(0)
	for link := holding(1); link <= holdCount && !c.failed(); link++ {
		if link.hold().holding == 0 {
			unused++
		} else {
			c.checkHold(link | linkFlag)
		}
		c.next()
	}
	c.total(unused == holds.left+1, badHolder)
	for link := holds.unused; link != 0 && link.inTable() && unused <= holdCount; link = link.hold().child[0] {
		unused--
		c.next()
	}
	c.total(unused == 0, badHolder)
}

// checkHold checks that a search of its buffer's tree finds a hold that is in use.
func (c *checker) checkHold(link holding) {
	h, state := handle(*link.buffer()), link.hold().holding
	c.expect(h.exists() && h.isShared(), badHolder)
	if !c.failed() {
		c.expect(*h.findHold(state.task()) == link, badHolder)
		c.checkHolding(h, state)
	}
}
