//mmgen:file hasRequests

package mem

import "context"

// A request is what a call asks for, once the quick path has failed.
// {hasHeap} That is a buffer if it names a pool, and otherwise a block.
type request struct {
	//mmgen:if hasHeap
	size offset // of the block
	//mmgen:if hasQueues && hasSleep
	queue Queue // if not zero, it asks for no memory, but to send to this queue or to receive from it
	//mmgen:if hasQueues && hasSleep
	message message // what it sends, or has received
	//mmgen:if hasTaskPools
	count offset // if not zero, it asks instead for a new pool of so many buffers of that size
	//mmgen:if hasTaskPools
	poolID Pool // tells whether pool is still the one that was asked
	//mmgen:if hasQuotas && hasSleep
	prepaid offset // the bytes of its task's quota that are set aside for it while it sleeps
	//mmgen:if hasHeap
	generation generation // of grows
	//mmgen:if hasHeap
	grows handleRef // if not zero, it asks instead for this block to grow to that size
	//mmgen:if hasHeap
	align alignShift
	//mmgen:if hasSlabs
	cell uint8 // if not zero, a cell of so many granules would do instead
	//mmgen:if hasQueues && hasSleep
	sends bool
	pool  poolIndex
	task  taskIndex // who gets the memory
	//mmgen:if hasSleep
	priority uint8
}

// set is *r = from, for use under the lock. TinyGo would turn the plain assignment into a call to memmove, which may go byte by byte.
//
//go:noinline
func (r *request) set(from request) { *r = from }

// A call says who has made a request, and how long that may take.
type call struct {
	//mmgen:if hasSleep
	until deadline
	//mmgen:if hasGoroutines
	ctx  context.Context // if not nil, it takes the place of the deadline
	task Task
	//mmgen:if hasHooks && hasSleep
	thread Task // the task whose thread is running, which differs if task is System
	wait   Wait
}

// lowMemoryHook is the function that OnLowMemory has set. It lies outside m, where a garbage collector can see it.
//
//mmgen:if hasLowMemory
var lowMemoryHook func(t Task, size int)

// OnLowMemory sets a function to call when a request for size bytes cannot be served. It runs in
// the task that asked, without the lock, and may free memory. A request that does not wait fails all
// the same. If the function makes a request that fails, it is called again. Nil removes it. Set it before tasks start.
// {hasSleep} A call that is going to sleep has its place in the wait list by then, so what is freed can serve it.
// {hasSleep && hasHeap} It may also have joined other sleepers without a try of its own.
//
//mmgen:if hasLowMemory
func OnLowMemory(f func(t Task, size int)) { lowMemoryHook = f }

// get is the slow path of Get.
func (c *call) get(p Pool) (Buf, error) {
	s := enter()
	err := c.task.errIfCannotAsk(p)
	if err != 0 {
		leave(s)
		return 0, err
	}
	r := p.request()
	return c.obtainBuf(s, &r)
}

// obtainBuf serves a request for a buffer. It lets go of the lock.
//
//go:noinline
func (c *call) obtainBuf(s lockState, r *request) (b Buf, _ error) {
	s, h, err := c.obtain(s, r)
	if err == 0 {
		b = h.buf()
	}
	return b, c.conclude(s, r, err)
}

// obtain does all that may serve r, and returns in the section in which the outcome was found.
func (c *call) obtain(s lockState, r *request) (lockState, handle, errorCode) {
	r.task = c.task.slot()
	s, h, err := c.allocate(s, r)
	if err == ErrNoMemory && c.maySleep() {
		return c.sleepUntilServed(s, r)
	}
	return s, h, err
}

// conclude ends a call that obtain has given an outcome. It lets go of the lock.
func (c *call) conclude(s lockState, r *request, err errorCode) error {
	refused := err == ErrNoMemory || err == ErrLimit || err == ErrTimeout
	if !refused {
		s = pause(s) // Serving has taken up this section.
		leave(passOnWork(s))
		return err.orNil()
	}
	size := r.bytes()
	r.task.afterRefusal(r.pool, size)
	leave(passOnWork(s))
	if hasLowMemory && err == ErrNoMemory && lowMemoryHook != nil {
		// This calls the program's own code.
		lowMemoryHook(c.task, int(size))
	}
	return err
}
