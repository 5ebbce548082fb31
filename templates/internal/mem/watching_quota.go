//mmgen:file hasQuotas

package mem

type quota struct{ held, limit uint64 } // bytes; a limit of zero is none

type quotaTable [taskSlots]quota

//go:nobounds
func (t taskIndex) quota() *quota { return &quotas[t] }

// SetQuota limits the bytes that t may hold; zero lifts the limit. Each buffer counts
// its size, for every holder. A call that would take t past its quota returns ErrQuota
// at once, whether t asks or is given. What t holds or waits for already is not taken
// back. It returns ErrSize for a negative number.
// Constant time. Safe in an interrupt handler.
func (t Task) SetQuota(bytes int) error {
	s := lock()
	err := t.unless(0)
	if err == 0 && bytes < 0 {
		err = ErrSize
	}
	if err == 0 {
		t.slot().quota().limit = uint64(bytes)
	}
	unlock(s)
	return err.orNil()
}

func (t taskIndex) affords(size offset) bool {
	return t.quota().limit == 0 || t.quota().held+uint64(size) <= t.quota().limit
}

func (t taskIndex) charge(h handle) { t.quota().held += uint64(h.size()) }
func (t taskIndex) refund(h handle) { t.quota().held -= uint64(h.size()) }
