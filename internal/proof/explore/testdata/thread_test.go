package mem

import (
	"iter"
	"unsafe"
)

// A thread is a coroutine that runs one program as one task.
type thread struct {
	threadState
	tally
	program *program
	resume  func() (struct{}, bool)
	yield   func(struct{}) bool
	base    uintptr // of its stack
}

// threadState is all that tells one thread's future from another's.
type threadState struct {
	stack   uint64 // a hash of it, as of the last giveWay
	got     Buf    // what its request was given, and it has not freed
	task    Task
	err     errorCode // of its request
	bed     sleeper   // where it sleeps
	limit   int       // the most sections that its call may take
	started bool
	atLock  bool // its next step is a section
	inCall  bool // its call has had a section, and has not returned
	behind  bool // when its call began, a more urgent task was asleep for heap
	done    bool
	frozen  bool // killed, and never to run again
	owed    bool // it fell asleep before the only buffer was freed
	timing  bool // its wait may run out
	expired bool
}

var (
	threads [3]thread
	running *thread // nil while the tour itself calls the manager
	failure string  // the first of the run
	// unwinding makes each thread that is resumed leave its program.
	unwinding bool
)

type unwound struct{}

func expect(ok bool, otherwise string) {
	if !ok && failure == "" {
		failure = otherwise
	}
}

// startThreads makes coroutines that last for ever, so that their stacks stay at the same addresses.
func startThreads() {
	for i := range threads {
		t := &threads[i]
		t.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
			for t.yield = yield; ; yield(struct{}{}) {
				wipeStack()
				t.started = true
				returned()
				t.runProgram()
				returned()
				t.done, t.stack, t.bed = true, 0, 0
			}
		})
	}
}

// wipeStack clears what earlier runs left. The first time, it also grows the
// stack to more than is ever needed.
//
//go:noinline
func wipeStack() {
	var room [4 << 10]byte
	keep(room[:])
}

//go:noinline
func keep([]byte) {}

//go:noinline
func (t *thread) runProgram() {
	defer func() {
		if cause := recover(); cause != nil && cause != (unwound{}) {
			panic(cause)
		}
	}()
	t.enter()
}

//go:noinline
func (t *thread) enter() {
	var mark uint64
	t.base = uintptr(unsafe.Pointer(&mark))
	t.program.run(t)
}

// giveWay ends a step. Go keeps nothing in registers across a call, and the
// manager nothing on the Go heap, so the stack is all that the thread remembers.
// Dead words in it can only make equal states look different.
//
//go:noinline
func giveWay() {
	t := running
	if t == nil || unwinding { // With unpins on its way out
		return
	}
	if !replaying {
		var mark uint64
		t.stack = hash(0, unsafe.Slice((*byte)(unsafe.Pointer(&mark)), t.base-uintptr(unsafe.Pointer(&mark))))
	}
	t.yield(struct{}{})
	if unwinding {
		panic(unwound{})
	}
}

func (t *thread) step() {
	if t.atLock {
		t.beginSection()
	}
	running = t
	t.resume()
	running = nil
}

func (t *thread) runnable() bool {
	return !t.done && !t.frozen && (t.bed == 0 || t.expired || kernel.signalled[t.bed])
}

// unwind makes every thread ready to start again.
func unwind() {
	unwinding = true
	for i := range threads {
		if t := &threads[i]; t.started && !t.done {
			t.step()
		}
	}
	unwinding = false
}
