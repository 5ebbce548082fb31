package mem

import "regexp"

// A program is what one task does.
type program struct {
	name string
	run  func(*thread)
	uses thing

	wish         func(Task) error // makes its request, if it has one, without waiting
	servable     bool             // unless another takes something
	wantsOnly    bool
	takes        bool // memory, or the freedom to move it
	passesOn     bool // what it uses, to System
	takesMessage bool
	kills        bool
}

// reclaims reports whether p may do much work, so that two such have very many orders.
func (p *program) reclaims() bool {
	return regexp.MustCompile("^Alloc_t|grows|NewPool|Reclaim").MatchString(p.name)
}

// timed stands for any wait that can run out; the tour chooses when.
const timed Wait = 1

func asker(name string, w Wait, servable bool, ask func(Task, Wait) (Buf, error)) *program {
	wish := func(t Task) error {
		_, err := ask(t, NoWait)
		return err
	}
	return &program{name: name, wish: wish, servable: servable, takes: true, run: func(t *thread) {
		mayTake(longCall)
		b, err := ask(t.task, w)
		expect(b == 0 || err == nil, "a request gave both a buffer and an error")
		t.answered(err, w)
		if t.got = b; b != 0 {
			t.write(b, func(data []byte) { paint(data, byte(t.task)) })
		}
	}}
}

// answered notes and checks the outcome of a request.
func (t *thread) answered(err error, w Wait) {
	t.err, _ = err.(errorCode)
	expect(err == nil || t.err != 0, "a request gave a foreign error")
	expect(t.err != ErrTimeout || t.expired, "a wait ended early")
	expect(t.err != ErrNoMemory || w == NoWait, "a request did not wait")
	if hasQuotas && t.err == ErrQuota {
		expect(world.quota != 0 && t == &threads[0], "a task without a quota got ErrQuota")
	}
	if strictOrder && err == nil && t.behind {
		expect(!t.outrankedForHeap(), "a task took heap although a more urgent one sleeps for some")
	}
	returned()
}

//mmgen:if hasHeap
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
	returned()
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
		t.forget(x)
	}}
}

func (t *thread) forget(x thing) {
	for i, holder := range world.holders[x] {
		if holder == t.task {
			world.holders[x][i] = 0
		}
	}
}

// taken makes a Take look like a Get. It writes the bytes first, which must be the buffer's.
func (t Task) taken(b Buf, data []byte, err error) (Buf, error) {
	if err != nil || !t.alive() {
		return b, err
	}
	paint(data, byte(t))
	returned()
	giveWay()
	again, err := t.Pin(b)
	returned()
	if err == nil && t.alive() {
		expect(&again[0] == &data[0], "a buffer moved while Take had it pinned")
		inspect(again, byte(t))
	}
	for range 2 {
		_ = t.Unpin(b)
		returned()
	}
	return b, nil
}

// before returns the thread that runs the program before t's.
func (t *thread) before() *thread {
	if t == &threads[2] {
		return &threads[1]
	}
	return &threads[0]
}

func passer(name string, x thing, pass func(Task, Buf, Task) error, keeps bool) *program {
	return &program{name: name, uses: x, takes: true, passesOn: true, run: func(t *thread) {
		if t.survived(pass(t.task, world.bufs[x], System)) {
			world.holders[x][len(threads)] = System
			if !keeps {
				t.forget(x)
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
	takeOnly     = onlyGetter("Take", Forever, func(t Task, w Wait) (Buf, error) { return t.taken(t.Take(PoolSingle, w)) })
	tryPair      = asker("TryTake_of_a_free_slot", NoWait, false, func(t Task, _ Wait) (Buf, error) { return t.taken(t.TryTake(PoolPairs)) })
	getPair      = asker("Get_of_a_free_slot", NoWait, true, func(t Task, w Wait) (Buf, error) { return t.Get(PoolPairs, w) })

	touchHigh  = toucher("write_the_buffer_that_moves", high)
	touchBlock = toucher("write_the_block_that_slides", slider)
	freeOnly   = freer("Free", only)
	freeHigh   = freer("Free_the_buffer_that_moves", high)
	freeLow    = freer("Free_the_buffer_that_stays", low)
	freeBlock  = freer("Free_the_block", slider)
	exitOnly   = exiter("Exit_with_the_buffer", only)
	exitPinned = exiter("Exit_with_a_pin", post)

	unpinPost   = &program{name: "Unpin", uses: post, run: func(t *thread) { t.survived(t.task.Unpin(world.bufs[post])) }}
	releasePost = &program{name: "Release", uses: post, run: func(t *thread) {
		t.survived(t.task.Release(world.bufs[post]))
		t.forget(post)
	}}
	shareHigh = passer("Share_the_buffer_that_moves", high, Task.Share, true)
	giveOnly  = passer("Give", only, Task.Give, false)

	// Even a task that is killed meanwhile has the bytes until its function returns.
	withOnly = &program{name: "With", uses: only, run: func(t *thread) {
		err := t.task.With(world.bufs[only], func(data []byte) {
			returned()
			giveWay()
			inspect(data, world.seeds[only])
		})
		expect(err == nil || err == ErrTask && !t.task.alive(), "With fails")
	}}
	// It makes the first task the most urgent.
	raiser    = chore("SetPriority", func() { _ = threads[0].task.SetPriority(9) })
	collector = chore("Collect", func() { Collect() })

	killer    = killerOf("kill", (*thread).before)
	killFirst = killerOf("kill_the_first", func(*thread) *thread { return &threads[0] })
)

// chore makes a program of one call that need not be brief.
func chore(name string, call func()) *program {
	return &program{name: name, run: func(*thread) {
		mayTake(longCall)
		call()
	}}
}

// Where callers die, a victim never runs again. A goroutine runs on, and its calls fail.
func killerOf(name string, choose func(*thread) *thread) *program {
	return &program{name: name, kills: true, run: func(t *thread) {
		giveWay()
		victim := choose(t)
		victim.frozen = callersDie
		t.inCall = true        // Until Exit has run, nobody takes over the victim's work.
		_ = victim.task.Exit() // It may have ended itself.
	}}
}

//mmgen:if hasHeap
var (
	allocGap   = allocator("Alloc_of_a_gap", 16, NoWait)
	allocSlide = allocator("Alloc_that_slides", afterSlide, NoWait)
	allocPack  = allocator("Alloc_that_packs", afterPack, Forever)
	allocUnpin = allocator("Alloc_that_needs_Unpin", afterUnpin, Forever)
	allocFree  = allocator("Alloc_timed_that_needs_Free", afterFree, timed)
	allocTwice = asker("Alloc_twice_that_needs_Unpin", NoWait, false, func(t Task, w Wait) (Buf, error) {
		if b, err := t.Alloc(afterUnpin, w); err != ErrNoMemory {
			return b, err
		}
		returned()
		mayTake(longCall)
		return t.Alloc(afterUnpin, w)
	})
	getLate  = asker("Get_that_grows", Forever, true, func(t Task, w Wait) (Buf, error) { return t.Get(PoolLate, w) })
	makePool = asker("NewPool", Forever, true, func(t Task, w Wait) (Buf, error) {
		p, err := t.NewPool(16, 2, w)
		if err != nil {
			return 0, err
		}
		returned()
		mayTake(longCall)
		return t.Get(p, w)
	})
	reclaimer = chore("Reclaim", func() { Reclaim() })
)

func allPrograms() []*program {
	all := []*program{
		getOnly, getOnlyTimed, getOnlyNow, tryOnly, takeOnly, tryPair, getPair,
		touchHigh, touchBlock, freeOnly, freeHigh, freeLow, freeBlock, exitOnly, exitPinned,
		unpinPost, releasePost, shareHigh, giveOnly, collector, raiser,
	}
	if hasHeap {
		all = append(all, allocGap, allocSlide, allocPack, allocUnpin, allocFree, allocTwice, getLate, makePool, reclaimer)
	}
	if !callersDie { // C has no With
		all = append(all, withOnly)
	}
	return append(all, killer)
}
