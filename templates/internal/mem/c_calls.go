//go:build tinygo

//mmgen:file hasHooks && hasTasks

package mem

// A size_t above the largest int arrives as a negative number, and so gets ErrSize.
//
// Some of the functions below are marked noinline, and other functions of this file call them in place
// of the Go call. That leaves the Go call with one caller, so the library has only one copy of it.

//export mm_new_task
func cNewTask(priority uint8, out *Task) status {
	if out == nil {
		return statusNull
	}
	t, err := NewTask(priority)
	*out = t
	return statusOf(err)
}

//export mm_exit
func cExit(t Task) status { return statusOf(t.Exit()) }

//export mm_set_priority
func cSetPriority(t Task, priority uint8) status { return statusOf(t.SetPriority(priority)) }

//export mm_last_limit
func cLastLimit(text *byte, size uintptr) { storeText(text, size, LastLimit()) }

//export mm_take
func cTake(t Task, p Pool, w Wait, out *Buf, data **byte) status {
	if out == nil || data == nil {
		return statusNull
	}
	b, bytes, err := t.Take(p, w)
	*out, *data = b, start(bytes)
	return statusOf(err)
}

//export mm_try_take
func cTryTake(t Task, p Pool, out *Buf, data **byte) status {
	if out == nil || data == nil {
		return statusNull
	}
	b, bytes, err := t.TryTake(p)
	*out, *data = b, start(bytes)
	return statusOf(err)
}

//export mm_release
//go:noinline
func cRelease(t Task, b Buf) status { return statusOf(t.Release(b)) }

//export mm_get
//go:noinline
func cGet(t Task, p Pool, w Wait, out *Buf) status {
	if out == nil {
		return statusNull
	}
	b, err := t.Get(p, w)
	*out = b
	return statusOf(err)
}

//export mm_try_get
func cTryGet(t Task, p Pool, out *Buf) status {
	if out == nil {
		return statusNull
	}
	b, err := t.TryGet(p)
	*out = b
	return statusOf(err)
}

//mmgen:if hasHeap
//export mm_alloc
//go:noinline
func cAlloc(t Task, size int, w Wait, out *Buf) status {
	if out == nil {
		return statusNull
	}
	b, err := t.Alloc(size, w)
	*out = b
	return statusOf(err)
}

//mmgen:if hasHeap
//export mm_alloc_aligned
func cAllocAligned(t Task, size, align int, w Wait, out *Buf) status {
	if out == nil {
		return statusNull
	}
	b, err := t.AllocAligned(size, align, w)
	*out = b
	return statusOf(err)
}

//mmgen:if hasHeap
//export mm_resize
func cResize(t Task, b Buf, size int, w Wait) status { return statusOf(t.Resize(b, size, w)) }

//export mm_free
//go:noinline
func cFree(t Task, b Buf) status { return statusOf(t.Free(b)) }

//export mm_pin
//go:noinline
func cPin(t Task, b Buf, out **byte, size *int) status {
	if out == nil {
		return statusNull
	}
	data, err := t.Pin(b)
	*out = start(data)
	if size != nil {
		*size = len(data)
	}
	return statusOf(err)
}

//export mm_unpin
//go:noinline
func cUnpin(t Task, b Buf) status { return statusOf(t.Unpin(b)) }

//export mm_size
func cSize(t Task, b Buf, out *int) status {
	if out == nil {
		return statusNull
	}
	size, err := t.Size(b)
	*out = size
	return statusOf(err)
}

//export mm_give
func cGive(t Task, b Buf, to Task) status { return statusOf(t.Give(b, to)) }

//mmgen:if hasSharing
//export mm_share
func cShare(t Task, b Buf, with Task) status { return statusOf(t.Share(b, with)) }

//mmgen:if hasTaskPools
//export mm_new_pool
func cNewPool(t Task, size, count int, w Wait, out *Pool) status {
	if out == nil {
		return statusNull
	}
	p, err := t.NewPool(size, count, w)
	*out = p
	return statusOf(err)
}

//export mm_fit
func cFit(size int, out *Pool) status {
	if out == nil {
		return statusNull
	}
	p, err := Fit(size)
	*out = p
	return statusOf(err)
}

//mmgen:if hasQuotas
//export mm_set_quota
func cSetQuota(t Task, bytes int) status { return statusOf(t.SetQuota(bytes)) }

//mmgen:if hasGarbageFree
//export mm_collect
func cCollect() int { return Collect() }

//mmgen:if hasHeap
//export mm_reclaim
func cReclaim() int { return Reclaim() }

//mmgen:if hasHeap
//export mm_step
func cStep() bool { return Step() }
