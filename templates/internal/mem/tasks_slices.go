//mmgen:file hasPools || hasTaskPools

package mem

// Slices is one pool as a library sees it that knows only []byte, such as httputil.ReverseProxy.
// Its buffers are its task's, so what the library never puts back comes back when that task ends.
type Slices struct {
	task Task
	pool Pool
	wait Wait
}

// Slices returns p as t's source of slices. Each Get may wait for as long as w allows.
func (t Task) Slices(p Pool, w Wait) Slices { return Slices{task: t, pool: p, wait: w} }

// Get returns all the bytes of a buffer, not cleared, or nil if Take fails. They stay pinned until Put.
// Not for interrupt handlers.
func (l Slices) Get() []byte {
	_, data, _ := l.task.Take(l.pool, l.wait)
	return data
}

// Put gives back the buffer that data is a part of. The slice may have been cut, unless to a capacity of zero.
// It ignores a slice that is no part of a buffer that the task has from this pool, such as one that was put back already.
// But a slice has no generation: once Get has returned the same buffer again, the old slice passes for the new one.
// {hasStatic} Constant time. Not for interrupt handlers.
// {hasHeap} Linear in the buffers. Not for interrupt handlers.
func (l Slices) Put(data []byte) {
	if cap(data) == 0 {
		return
	}
	at := &data[:1][0]
	first, end := l.pool.handlesThatMayHave(at)
	for h := first; h < end; h++ {
		s := lock()
		b := h.buf()
		found := l.has(b, at)
		unlock(s)
		if found {
			_ = l.task.Release(b) // This refuses a buffer that the task has pinned in some other way.
			return
		}
	}
}

// has reports whether b is one of l's buffers, and has a certain byte.
func (l Slices) has(b Buf, at *byte) bool {
	h := handle(b)
	_, err := l.task.holdOn(b)
	return err == 0 && h.pool().id() == l.pool && distanceTo(startOf(h.bytes()), at) < uintptr(h.size())
}
