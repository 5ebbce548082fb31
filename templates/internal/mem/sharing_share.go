//mmgen:file hasSharing

// This layer lets several tasks hold one buffer.
//
// The record of an ordinary buffer has one holding, which names the holder and counts its pins. The record
// of a shared buffer links to a small tree instead, which has a hold with such a holding for each holder.
//
// These invariants hold whenever the lock is free:
//   - A task has at most one hold on a buffer.
//   - A buffer counts as shared from its first Share until its last holder lets go.
// {hasCompaction && !moveShared}   - A shared buffer does not move.

package mem

// Share makes another task a holder of b as well, and each of them must Free it. Sharing with
// a holder does nothing. It fails as Pin does, with ErrTask if the other task has ended, or
// with ErrLimit when the spec's shares are all in use.
// {shareCollects} Before it gives up, it collects the holds that ended tasks have left, which is linear in the buffers.
// It takes the time of Pin, and a step for each digit of a task's slot. Safe in an interrupt handler.
func (t Task) Share(b Buf, with Task) error {
	s := enter()
	s = t.beforeShare(s, b, with)
	err := t.share(b, with)
	if shareCollects && err == ErrLimit && garbage() {
		s = pause(s)
		s, _ = collect(s)
		s = t.beforeShare(s, b, with)
		err = t.share(b, with)
	}
	if err == 0 {
		handle(b).afterShare(t.slot(), with.slot())
	}
	leave(s)
	return err.orNil()
}

// share is one try at Share. It changes nothing if it fails.
func (t Task) share(b Buf, with Task) errorCode {
	h, other := handle(b), with.slot()
	_, err := t.holdOn(b)
	switch {
	case err != 0:
		return err
	case !with.alive():
		return ErrTask
	case h.isHeldBy(other):
		return 0
	case holds.left < h.holdsForOneMore():
		return limitShares.reached()
	case other.overQuota(h.size()):
		return ErrQuota
	}
	if !h.isShared() {
		root := &h.at().holding
		root.add(h, *root)
		h.onFirstShare()
	}
	h.findHold(other).add(h, holding(other))
	h.onNewHolder(other)
	return 0
}

// holdsForOneMore returns how many holds another holder of h takes. The first Share gives the owner one too.
func (h handle) holdsForOneMore() uint32 {
	if h.isShared() {
		return 1
	}
	return 2
}

func (h handle) isShared() bool        { return h.at().holding.isLink() }
func (h handle) hasSeveralHolds() bool { return h.isShared() && !h.at().holding.childless() }

// removeHold ends t's hold on a buffer that has other holders.
func (h handle) removeHold(t taskIndex) {
	h.findHold(t).remove()
	afterRemoveHold()
}

// replaceHold ends one task's hold, and gives another task one if it has none.
func (h handle) replaceHold(from, to taskIndex) {
	link := h.findHold(to)
	if *link == 0 {
		link.add(h, holding(to))
	}
	h.removeHold(from)
}

// unshare puts the holding of a buffer's last hold back in its record.
func (h handle) unshare() {
	root := h.at().holding
	h.at().holding = root.hold().holding
	root.recycle()
	h.afterUnshare()
}
