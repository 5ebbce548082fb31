//mmgen:file hasQuotas

package mem

// A quota is one task's account, in bytes.
type quota struct {
	held uint64 // the sizes of all that the task holds
	//mmgen:if hasSleep
	awaited uint64 // what the task's sleepers are waiting for
	limit   uint64 // zero for none
}

type quotaTable [taskSlots]quota

//go:nobounds
func (t taskIndex) quota() *quota { return &quotas[t] }

// SetQuota limits the bytes that t may hold, and zero lifts the limit. A buffer counts in full
// for each of its holders. A call that would take t past its quota returns ErrQuota at once,
// whether t asks for the memory or is given it. What t holds already is not taken back.
// {hasSleep} What t is sleeping for counts as held.
// It returns ErrSize for a negative number.
// Constant time. Safe in an interrupt handler.
func (t Task) SetQuota(bytes int) error {
	s := lock()
	err := t.errIfEnded()
	if err == 0 && bytes < 0 {
		err = ErrSize
	}
	if err == 0 {
		t.slot().quota().limit = uint64(bytes)
	}
	unlock(s)
	return err.orNil()
}

// affords reports whether t may hold size more bytes.
func (t taskIndex) affords(size offset) bool {
	q := t.quota()
	total := q.held + uint64(size)
	if hasSleep {
		total += q.awaited
	}
	return q.limit == 0 || total <= q.limit
}

// cost returns the bytes that serving r would add to what its task holds.
//
//mmgen:if hasHeap || hasSleep
func (r *request) cost() offset {
	switch {
	case hasTaskPools && r.count != 0:
		return 0
	case hasHeap && r.isResize():
		return r.size - min(r.size, handle(r.grows).size())
	}
	return r.bytes()
}

// exceedsQuota reports whether r costs more than its task can afford.
// {hasSleep} What was set aside for a sleeper is counted already.
//
//mmgen:if hasHeap || hasSleep
func (r *request) exceedsQuota() bool {
	cost := r.cost()
	if hasSleep {
		cost -= min(cost, r.prepaid)
	}
	return cost != 0 && !r.task.affords(cost)
}

func (t taskIndex) charge(h handle) { t.quota().held += uint64(h.size()) }
func (t taskIndex) refund(h handle) { t.quota().held -= uint64(h.size()) }
