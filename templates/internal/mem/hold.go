//mmgen:file hasSharing

package mem

// A hold is one task's part in a shared buffer. A buffer's holds form a digital
// search tree: from each node, the next digit of the task's slot picks the
// child. So a search takes at most a step a digit, however many share the
// buffer, and nothing is ever rebalanced.
type hold struct {
	holding holding   // zero for an unused hold
	handle  handleRef // for the sweep
	child   [holdFan]holdIndex
}

// In a shared buffer's handle, holding is this flag and the root of the tree.
const sharedFlag holding = 1 << (holdingBits - 1)

func (h holding) shared() bool    { return h&sharedFlag != 0 }
func (h holding) root() holdIndex { return holdIndex(h &^ sharedFlag) }

// A holdLink is a place in a tree. The zero holdLink is the root.
type holdLink struct {
	parent holdIndex
	side   uint8
}

func initHolds() {
	for x := holdIndex(holdSlots - 1); x != 0; x-- {
		x.recycle()
	}
}

func (x holdIndex) recycle() {
	x.at().holding = 0
	x.at().child[0] = m.freeHold
	m.freeHold = x
}

func (h handleIndex) follow(l holdLink) holdIndex {
	if l.parent == 0 {
		return h.at().holding.root()
	}
	return l.parent.at().child[l.side%holdFan]
}

func (h handleIndex) point(l holdLink, x holdIndex) {
	if l.parent == 0 {
		h.at().holding = sharedFlag | holding(x)
	} else {
		l.parent.at().child[l.side%holdFan] = x
	}
}

// findHold returns t's hold on h and the link to it, or zero and the link where it would go.
//
//go:noinline
func (h handleIndex) findHold(t taskIndex) (holdLink, holdIndex) {
	var l holdLink
	x := h.at().holding.root()
	for digits := uint(t); x != 0 && x.at().holding.task() != t; digits /= holdFan {
		l = holdLink{x, uint8(digits % holdFan)}
		x = x.at().child[digits%holdFan]
	}
	return l, x
}

// addHold puts an unused hold at an empty link.
func (h handleIndex) addHold(l holdLink, state holding) {
	x := m.freeHold
	m.freeHold = x.at().child[0]
	*x.at() = hold{holding: state, handle: handleRef(h)}
	h.point(l, x)
}

// oweHold gives t a hold on h, unless it has one. An unused one must be there by then.
func (h handleIndex) oweHold(t taskIndex) {
	m.deeds.handle, m.deeds.to = h, t
	owe(deedAddHold)
}

// oweDrop removes t's hold on h.
func (h handleIndex) oweDrop(t taskIndex) {
	m.deeds.handle, m.deeds.from = h, t
	owe(deedFindHold | deedDropHold)
}

// dropHold removes the hold that was found. Any leaf below it has the digits
// that lead there, so it goes down to one, a level a deed, to take its place.
func (h handleIndex) dropHold() {
	d := &m.deeds
	leaf := h.follow(d.leaf)
	for side := range uint8(holdFan) {
		if leaf.at().child[side] != 0 {
			d.leaf = holdLink{leaf, side}
			owe(deedDropHold)
			return
		}
	}
	x := h.follow(d.link)
	h.point(d.leaf, 0)
	if leaf != x {
		leaf.at().child = x.at().child
		h.point(d.link, leaf)
	}
	x.recycle()
}
