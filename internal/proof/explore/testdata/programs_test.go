package mem

// A program is what one task does.
type program struct {
	name string
	run  func(*thread)
	uses thing

	ask       func(Task, Wait) (Buf, error) // its request, if it makes one
	servable  bool                          // unless another takes something
	wantsOnly bool
	takes     bool // memory, or the freedom to move it
	kills     bool // the thread before it
}

// timed stands for any wait that can run out; the search chooses when.
const timed Wait = 1

func asker(name string, w Wait, servable bool, ask func(Task, Wait) (Buf, error)) *program {
	return &program{name: name, ask: ask, servable: servable, takes: true, run: func(t *thread) {
		b, err := ask(t.task, w)
		expect(b == 0 || err == nil, "a request gave both a buffer and an error")
		t.err, _ = err.(errorCode)
		expect(t.err != ErrTimeout || t.expired, "a wait ended early")
		expect(t.err != ErrNoMemory || w == NoWait, "a request did not wait")
		if t.got = b; b != 0 {
			t.write(b, func(data []byte) { paint(data, byte(t.task)) })
		}
	}}
}

func allocator(name string, size int, w Wait) *program {
	return asker(name, w, size <= afterPack, func(t Task, w Wait) (Buf, error) { return t.Alloc(size, w) })
}

func onlyGetter(name string, w Wait, ask func(Task, Wait) (Buf, error)) *program {
	p := asker(name, w, false, ask)
	p.wantsOnly = true
	return p
}

// survived reports whether a call succeeded. It may fail only if the task was killed.
func (t *thread) survived(err error) bool {
	if t.task.alive() {
		ok(err)
	}
	return err == nil
}

// write calls f with b pinned. A task that has been killed must not touch memory any more.
func (t *thread) write(b Buf, f func([]byte)) {
	data, err := t.task.Pin(b)
	if t.survived(err) && t.task.alive() {
		f(data)
		t.survived(t.task.Unpin(b))
	}
}

func toucher(name string, x thing) *program {
	return &program{name: name, uses: x, takes: true, run: func(t *thread) {
		t.write(world.bufs[x], func(data []byte) {
			inspect(data, world.seeds[x])
			giveWay()
			if t.task.alive() {
				world.seeds[x]++
				paint(data, world.seeds[x])
			}
		})
	}}
}

func freer(name string, x thing) *program {
	return &program{name: name, uses: x, run: func(t *thread) {
		t.survived(t.task.Free(world.bufs[x]))
		for i, holder := range world.holders[x] {
			if holder == t.task {
				world.holders[x][i] = 0
			}
		}
	}}
}

func exiter(name string, x thing) *program {
	return &program{name: name, uses: x, run: func(t *thread) { t.survived(t.task.Exit()) }}
}

func getSingle(t Task, w Wait) (Buf, error) { return t.Get(PoolSingle, w) }

var (
	getOnly      = onlyGetter("Get", Forever, getSingle)
	getOnlyTimed = onlyGetter("Get_timed", timed, getSingle)
	getOnlyNow   = onlyGetter("Get_NoWait", NoWait, getSingle)
	tryOnly      = onlyGetter("TryGet", NoWait, func(t Task, _ Wait) (Buf, error) { return t.TryGet(PoolSingle) })
	tryPair      = asker("TryGet_of_a_free_slot", NoWait, false, func(t Task, _ Wait) (Buf, error) { return t.TryGet(PoolPairs) })
	getPair      = asker("Get_of_a_free_slot", NoWait, true, func(t Task, w Wait) (Buf, error) { return t.Get(PoolPairs, w) })

	allocGap   = allocator("Alloc_of_a_gap", 16, NoWait)
	allocSlide = allocator("Alloc_that_slides", afterSlide, NoWait)
	allocPack  = allocator("Alloc_that_packs", afterPack, Forever)
	allocUnpin = allocator("Alloc_that_needs_Unpin", afterUnpin, Forever)
	allocFree  = allocator("Alloc_timed_that_needs_Free", afterFree, timed)
	makePool   = asker("NewPool", Forever, true, func(t Task, w Wait) (Buf, error) {
		p, err := t.NewPool(16, 2, w)
		if err != nil {
			return 0, err
		}
		return t.Get(p, w)
	})

	touchHigh  = toucher("write_the_buffer_that_moves", high)
	touchBlock = toucher("write_the_block_that_slides", slider)
	freeOnly   = freer("Free", only)
	freeHigh   = freer("Free_the_buffer_that_moves", high)
	freeLow    = freer("Free_the_buffer_that_stays", low)
	freeBlock  = freer("Free_the_block", slider)
	exitOnly   = exiter("Exit_with_the_buffer", only)
	exitPinned = exiter("Exit_with_a_pin", post)

	unpinPost = &program{name: "Unpin", uses: post, run: func(t *thread) { t.survived(t.task.Unpin(world.bufs[post])) }}
	shareHigh = &program{name: "Share_the_buffer_that_moves", uses: high, takes: true, run: func(t *thread) {
		if t.survived(t.task.Share(world.bufs[high], System)) {
			world.holders[high][len(threads)] = System
		}
	}}
	reclaimer = &program{name: "Reclaim", run: func(*thread) { Reclaim() }}
	collector = &program{name: "Collect", run: func(*thread) { Collect() }}

	// Where callers die, the victim never runs again. A goroutine runs on, and its calls fail.
	killer = &program{name: "kill", kills: true, run: func(t *thread) {
		giveWay()
		victim := &threads[0]
		if t == &threads[2] {
			victim = &threads[1]
		}
		victim.frozen = callersDie
		_ = victim.task.Exit() // it may have ended itself
	}}
)

var programs = []*program{
	getOnly, getOnlyTimed, getOnlyNow, tryOnly, tryPair, getPair,
	allocGap, allocSlide, allocPack, allocUnpin, allocFree, makePool,
	touchHigh, touchBlock, freeOnly, freeHigh, freeLow, freeBlock, exitOnly, exitPinned,
	unpinPost, shareHigh, reclaimer, collector, killer,
}
