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
	if hasCompaction && moving() {
		s = t.stopMove(s, b)
	}
	if _, err := t.claim(b); err != 0 {
		return s, err
	}
	h, other := handle(b), with.slot()
	link, needed := &h.at().holding, uint32(2) // the owner needs a hold too
	if link.shared() {
		link, needed = h.findHold(other), 1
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

// freeShared ends t's hold on a shared buffer, and lets go of the lock.
func (t Task) freeShared(s lockState, pins holding, b Buf) error {
	h := handle(b)
	if h.lastHold() {
		h.unshare()
		leave(s)
		return t.freeSlowly(pins, b)
	}
	if hasQuotas || hasTrace {
		h.watchFree(t.slot(), pins)
	}
	h.findHold(t.slot()).drop()
	if hasCompaction && pins != 0 {
		s = h.unpinned(s)
	}
	leave(s)
	return nil
}

// giveShared passes on t's hold on a shared buffer, and lets go of the lock.
func (t Task) giveShared(s lockState, b Buf, to Task) error {
	h, err := handle(b), errorCode(0)
	//mmgen:if hasQuotas || hasTrace
	newcomer := !hasQuotas || *h.findHold(to.slot()) == 0
	switch {
	case to == t:
	case hasQuotas && newcomer && !to.slot().affords(h.size()):
		err = ErrQuota
	default:
		if hasQuotas || hasTrace {
			h.watchGive(t.slot(), to.slot(), newcomer)
		}
		h.passHold(t.slot(), to.slot())
	}
	leave(s)
	return err.orNil()
}
