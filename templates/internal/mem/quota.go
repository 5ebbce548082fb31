//mmgen:file hasQuotas

package mem

// SetQuota limits the bytes that t may hold; zero lifts the limit. Each buffer
// and block counts its size, for every holder. A call that would take t past
// its quota returns ErrQuota at once: Get, TryGet and Alloc by t, and Give or
// Share to t. What t holds or waits for already is not taken back. It returns
// ErrSize for a negative number.
//
// Constant time. Safe in an interrupt handler.
func (t Task) SetQuota(bytes int) error {
	if bytes < 0 {
		return t.refuseSize()
	}
	s := lock()
	alive := t.alive()
	if alive {
		t.slot().at().quota = uint64(bytes)
	}
	unlock(s)
	if !alive {
		return ErrTask
	}
	return nil
}

func (t taskIndex) affords(size offset) bool {
	return t.at().quota == 0 || t.at().held+uint64(size) <= t.at().quota
}

func (t taskIndex) charge(p place) { t.at().held += uint64(p.size()) }
func (t taskIndex) refund(p place) { t.at().held -= uint64(p.size()) }

// admit charges t for becoming a holder of h, unless it is one already.
func (h handleIndex) admit(t taskIndex) errorCode {
	if hasSharing && h.at().holding.shared() && h.heldBy(t) {
		return 0
	}
	if !t.affords(h.place().size()) {
		return ErrQuota
	}
	t.charge(h.place())
	return 0
}
