//mmgen:file hasSharing

package mem

// Share makes another task a holder of b as well; each must Free it. From then
// on b counts as shared until its last holder lets go. Sharing with a holder
// does nothing. It fails as Pin does, with ErrTask if the other has ended, or
// with ErrLimit when the spec's shares are all in use.
// {shareCollects} If they run out while ended tasks await collection, it collects first.
// It takes the time of Pin, and a step for each digit of a task's slot. Safe in an interrupt handler.
func (t Task) Share(b Buf, with Task) error {
	s, err := t.share(enter(), b, with)
	if shareCollects && err == ErrLimit && garbage() {
		s, _ = collect(pause(s))
		s, err = t.share(s, b, with)
	}
	if hasTrace && err == 0 {
		record(eventShare, t.slot(), uint32(b), uint32(with.slot()))
	}
	leave(s)
	return err.orNil()
}

func (t Task) share(s lockState, b Buf, with Task) (lockState, errorCode) {
	h, other := handle(b), with.slot()
	var at holdLinks
	for at.own == nil && t.alive() && b.current() {
		if hasCompaction && !moveShared && moving() && t.isMoving(b) {
			s = pause(t.stopMove(pause(s), b))
			continue
		}
		if !h.at().holding.shared() {
			break
		}
		s, at = t.locate(s, b, with)
	}
	link, needed := at.other, uint32(1)
	if link == nil {
		if _, err := t.claim(b); err != 0 {
			return s, err
		}
		link, needed = &h.at().holding, 2 // the owner needs a hold too
	} else if *at.own == 0 {
		return s, ErrNotHolder
	}
	switch {
	case !with.alive():
		return s, ErrTask
	case with == t || link.shared():
		return s, 0
	case holds.left < needed:
		return s, limitShares.reached()
	case hasQuotas && !other.affords(h.size()):
		return s, ErrQuota
	case needed == 2:
		link.add(h, *link)
		link = &link.hold().child[other%holdFan]
		if hasCompaction && !moveShared {
			h.anchor()
		}
		if hasStats {
			h.pool().counts().shared++
		}
	}
	link.add(h, holding(other))
	if hasQuotas {
		other.charge(h)
	}
	return s, 0
}

// unshare turns the last hold on a buffer into plain ownership.
func (h handle) unshare() {
	root := h.at().holding
	h.at().holding = root.hold().holding
	root.recycle()
	if hasCompaction && !moveShared {
		h.unanchor()
	}
	if hasStats {
		h.pool().counts().shared--
	}
}

// freeShared goes on with a Free that was in order a moment ago, and lets go of the lock.
func (t Task) freeShared(s lockState, pins holding, b Buf) error {
	h := handle(b)
	s, at := t.locate(s, b, t)
	switch {
	case at.own == nil || at.own.hold().holding != holding(t.slot())+pins:
	case h.lastHold():
		h.unshare()
	default:
		if hasQuotas || hasTrace {
			h.watchFree(t.slot(), pins)
		}
		at.own.drop(at.leaf)
		if hasCompaction && pins != 0 {
			s = h.unpinned(s)
		}
		leave(s)
		return nil
	}
	leave(s)
	return t.free(pins, b)
}

// giveShared is the same for a Give.
func (t Task) giveShared(s lockState, b Buf, to Task) error {
	s, at := t.locate(s, b, to)
	if at.own == nil || at.own.hold().holding != holding(t.slot()) || !to.alive() {
		leave(s)
		return t.Give(b, to)
	}
	h, newcomer := handle(b), *at.other == 0
	if hasQuotas && newcomer && !to.slot().affords(h.size()) {
		leave(s)
		return ErrQuota
	}
	if to != t {
		if hasQuotas || hasTrace {
			h.watchGive(t.slot(), to.slot(), newcomer)
		}
		if newcomer {
			if at.other.add(h, holding(to.slot())); !at.leaf.childless() {
				at.leaf = at.other
			}
		}
		at.own.drop(at.leaf)
	}
	leave(s)
	return nil
}
