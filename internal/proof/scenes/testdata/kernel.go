//mmgen:file hasSleep

package suite

// A suiteKernel is a scheduler. Its threads really sleep and are woken, but each
// runs only when it is told to, a critical section at a time.
type suiteKernel struct {
	*suite
	threads   []*suiteThread
	running   *suiteThread
	back      chan struct{}
	ownPauses int // of the calls that the scene makes itself
}

// A suiteThread makes one call.
type suiteThread struct {
	task     Task
	priority uint8
	buf      Buf
	err      error
	done     bool
	//mmgen:if hasGoroutines
	cancelled bool // its context has ended, so it cannot sleep
	sections  int  // since it last slept
	turn      chan struct{}
	wake      chan struct{} // what it sleeps on, or nil
}

func (w *suiteThread) ready() bool {
	return !w.done && (w.wake == nil || len(w.wake) != 0 || hasGoroutines && w.cancelled)
}

func (w *suiteThread) asleep() bool { return !w.done && !w.ready() }

// inKernel plays a scene on a new manager, and then ends the calls that are left.
func (s *suite) inKernel(scene func(c *suiteKernel)) {
	s.restart()
	c := &suiteKernel{suite: s, back: make(chan struct{})}
	defer func() { onSleep = nil }()
	onSleep = c.yield
	suiteBetweenSections(func() { c.yield(nil) })
	scene(c)
	s.ok("Check", Check())
	for _, w := range c.threads {
		_ = w.task.Exit() // the scene may have ended it
	}
	c.settle(0)
	for _, w := range c.threads {
		s.that("the call of a killed task returns", w.done)
	}
	suiteBetweenSections(nil)
}

func (c *suiteKernel) yield(wake chan struct{}) {
	w := c.running
	if w == nil {
		c.ownPauses++
		return
	}
	w.wake = wake
	c.back <- struct{}{}
	<-w.turn
}

// spawn makes a thread that has yet to run.
func (c *suiteKernel) spawn(t Task, priority uint8, call func(Task) (Buf, error)) *suiteThread {
	w := &suiteThread{task: t, priority: priority, turn: make(chan struct{})}
	c.threads = append(c.threads, w)
	go func() {
		<-w.turn
		w.buf, w.err = call(t)
		w.done = true
		c.back <- struct{}{}
	}()
	return w
}

// step runs w for at most so many critical sections, and returns how many it took.
func (c *suiteKernel) step(w *suiteThread, most int) (n int) {
	for c.running = w; n < most && w.ready(); n++ {
		w.turn <- struct{}{}
		<-c.back
		w.sections++
		c.between("critical sections of a call between two sleeps", w.sections, 1, c.mostSections())
		if w.asleep() {
			w.sections = 0
		}
	}
	c.running = nil
	return n
}

// mostSections allows a call as much for each thread that it may serve as for itself.
func (c *suiteKernel) mostSections() int {
	return int(min(int64(suiteMostSections)*int64(1+len(c.threads)), 1<<30))
}

// run lets w go on until it sleeps or returns.
func (c *suiteKernel) run(w *suiteThread) int { return c.step(w, suiteMaxInt) }

// settle runs the threads that are at least so urgent, until none of them can.
func (c *suiteKernel) settle(least uint8) {
	for turns, busy := 0, true; busy; turns++ {
		c.between("times that sleepers wake each other", turns, 0, 8*len(c.threads))
		busy = false
		for _, w := range c.threads {
			busy = w.priority >= least && c.run(w) != 0 || busy
		}
	}
}

// asks makes a thread for a new task, which is to wait for a block.
func (c *suiteKernel) asks(priority uint8, size int) *suiteThread {
	return c.spawn(c.task(priority), priority, func(t Task) (Buf, error) { return t.Alloc(size, Forever) })
}

// sleeps runs a thread whose call must go to sleep, and whoever that wakes.
func (c *suiteKernel) sleeps(w *suiteThread) *suiteThread {
	c.run(w)
	c.settle(0)
	c.that("the call goes to sleep", w.asleep())
	return w
}

// isServed runs every thread, and returns what w got.
func (c *suiteKernel) isServed(w *suiteThread) Buf {
	c.settle(0)
	c.that("the sleeper wakes", w.done)
	c.ok("the sleeper's call", w.err)
	return w.buf
}

// suiteUnits returns the size of a block that takes so many units.
func suiteUnits(n int) int { return n*suiteUnit - suiteCanary }
