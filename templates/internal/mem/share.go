//mmgen:file hasSharing

package mem

// Share makes another task a holder of b as well; each must Free it. From then
// on b counts as shared until its last holder lets go. Sharing with a holder
// does nothing. It fails as Pin does, with ErrTask if the other has ended, or
// with ErrLimit when the spec's shares are all in use.
//
// Takes the time of Pin, and a step for each digit of a task's slot.
// {hasGarbageFree} If the shares run out while ended tasks await collection, it collects first.
// Safe in an interrupt handler.
func (t Task) Share(b Buf, with Task) error {
	s, c, err := t.claimStill(b)
	if err == 0 {
		err = c.share(with)
	}
	if hasGarbageFree && err == ErrLimit && m.roster.ended != 0 {
		s, _ = sweepAll(pause(s))
		leave(s)
		if s, c, err = t.claimStill(b); err == 0 {
			err = c.share(with)
		}
	}
	if hasTrace && err == 0 {
		record(eventShare, t.slot(), c.handle, uint32(with.slot()))
	}
	leave(s)
	return err.orNil()
}

func (c claim) share(with Task) errorCode {
	if !with.alive() {
		return ErrTask
	}
	h, t := c.handle, with.slot()
	shared := h.at().holding.shared()
	if !shared && c.holding.task() == t {
		return 0
	}
	// The first Share takes two holds, for the owner needs one too.
	if m.freeHold == 0 || !shared && m.freeHold.at().child[0] == 0 {
		if shared && h.heldBy(t) {
			return 0
		}
		return ErrLimit
	}
	if hasQuotas {
		if err := h.admit(t); err != 0 {
			return err
		}
	}
	if !shared {
		owe(deedShare)
	}
	h.oweHold(t)
	return 0
}

// beginSharing turns plain ownership of a buffer into its first hold.
func (h handleIndex) beginSharing() {
	h.addHold(holdLink{}, h.at().holding)
	h.place().markShared()
}

// heldBy reports whether t has a hold on h, which is shared.
func (h handleIndex) heldBy(t taskIndex) bool {
	_, x := h.findHold(t)
	return x != 0
}

// lastHold reports whether h is shared, and has one holder left.
func (h handleIndex) lastHold() bool {
	return h.at().holding.shared() && h.at().holding.root().at().child == [holdFan]holdIndex{}
}

// unshare turns the last hold on a buffer into plain ownership.
func (h handleIndex) unshare() {
	x := h.at().holding.root()
	h.at().holding = x.at().holding
	x.recycle()
	h.place().unmarkShared()
}

// A chunk marks its shared buffers in a bitmap.
// {hasCompaction && !moveShared} A heap block has none, so sharing anchors it instead.

func (p place) markShared() {
	if p.inPool() {
		p.block().chunk().shared |= p.bit()
		if hasStats {
			p.pool().at().shared++
		}
	} else if hasCompaction && !moveShared {
		p.block().at().anchors++
	}
}

func (p place) unmarkShared() {
	if p.inPool() {
		p.block().chunk().shared &^= p.bit()
		if hasStats {
			p.pool().at().shared--
		}
	} else if hasCompaction && !moveShared {
		p.block().at().anchors--
	}
}
