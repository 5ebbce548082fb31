//mmgen:file hasTasks

package suite

// A suitePool is what the spec says of a managed pool.
type suitePool struct {
	name, specName          string // as a constant, and as the spec has it
	pool                    Pool
	size, stride, align     int // bytes
	count, initial, reserve int
	chunk                   int // the most buffers in a chunk
	sure                    int // the arena has room for so many while nothing else is in use
	fixed                   bool
	//mmgen:if hasTypes
	typed suiteTypedPool
}

// chunkRoom returns a size of gap that holds any chunk of p, wherever the gap starts.
func (p *suitePool) chunkRoom() int { return p.chunk*p.stride + p.align + 8 }

// A suiteRegion is a piece of RAM that the heap lies in.
type suiteRegion struct {
	size int
	room int // bytes above the pools' reserves
}

// suiteMostBlocks is how many blocks may be alive at once.
const suiteMostBlocks = min(suiteBlocks, suiteBuffers)

// suiteSpan returns the bytes of the arena that a block of some size takes.
func suiteSpan(size int) int { return (size + suiteCanary + 7) &^ 7 }

// The methods below make calls that must succeed.

func (s *suite) task(priority uint8) Task {
	t, err := NewTask(priority)
	s.ok("NewTask", err)
	return t
}

// size returns the bytes that ask asks for.
func (s *suite) size() int {
	if hasStatic || s.pool != nil {
		return s.pool.size
	}
	return suiteRoom
}

// source returns the pool that ask asks.
func (s *suite) source() Pool {
	if hasStatic || s.pool != nil {
		return s.pool.pool
	}
	return 0
}

// ask requests a buffer from the pool under test.
// {hasHeap} With no pool under test, it requests a block that leaves no room for another.
func (s *suite) ask(t Task, w Wait) (Buf, error) {
	if hasStatic || s.pool != nil {
		return t.Get(s.pool.pool, w)
	}
	return t.Alloc(s.size(), w)
}

// canRunOut reports whether ask runs out of memory before it runs out of handles.
func (s *suite) canRunOut() bool {
	if hasStatic || s.pool != nil {
		return s.pool.count <= suiteBuffers
	}
	return suiteMostBlocks > len(suiteRegions) && suiteRoom > suitePadding+8
}

func (s *suite) obtain(t Task) Buf {
	b, err := s.ask(t, NoWait)
	s.ok("a request for which there is room", err)
	return s.marked(t, b)
}

//mmgen:if hasBlocks
func (s *suite) alloc(t Task, size int) Buf {
	b, err := t.Alloc(size, NoWait)
	s.ok("Alloc", err)
	return s.marked(t, b)
}

// anyBuffer returns a buffer of any pool or a block of one byte, or zero if there is no room for any.
func (s *suite) anyBuffer(t Task) Buf {
	for i := range suitePools {
		if b, err := t.Get(suitePools[i].pool, NoWait); err == nil {
			return s.marked(t, b)
		}
	}
	if hasHeap {
		if b, err := t.Alloc(1, NoWait); err == nil {
			return s.marked(t, b)
		}
	}
	return 0
}

// exhaust asks until it is refused, and returns what it got and the refusal.
func (s *suite) exhaust(t Task) ([]Buf, error) {
	for n := 0; ; n++ {
		b, err := s.ask(t, NoWait)
		if err != nil {
			s.that("a refusal comes with the zero Buf", b == 0)
			return s.held[:n], err
		}
		s.between("handles in use", n+1, 1, suiteBuffers)
		s.held[n] = s.marked(t, b)
	}
}

func suiteSeed(b Buf) uint32 { return uint32(b)*31 + uint32(b>>32) }

//go:noinline
func (s *suite) pin(t Task, b Buf) []byte {
	data, err := t.Pin(b)
	s.ok("Pin", err)
	return data
}

// marked fills b with its pattern.
//
//go:noinline
func (s *suite) marked(t Task, b Buf) Buf {
	suiteFill(s.pin(t, b), suiteSeed(b))
	s.ok("Unpin", t.Unpin(b))
	return b
}

// intact checks b's pattern, and returns where b is now.
//
//go:noinline
func (s *suite) intact(t Task, b Buf) uintptr {
	data := s.pin(t, b)
	s.hasPattern(data, suiteSeed(b))
	s.ok("Unpin", t.Unpin(b))
	return suiteAddress(data)
}

// free checks b's pattern and frees it. The zero Buf stands for one that is gone.
//
//go:noinline
func (s *suite) free(t Task, b Buf) {
	if b != 0 {
		s.intact(t, b)
		s.ok("Free", t.Free(b))
	}
}

func (s *suite) freeAll(t Task, bufs []Buf) {
	for _, b := range bufs {
		s.free(t, b)
	}
}

// suiteMostSteps is far more than any one Reclaim takes.
const suiteMostSteps = min(1<<30, 1000+suiteArena+100*(suiteBuffers+suiteShares+suiteBlocks+suiteTaskPools))

//mmgen:if hasHeap
func (s *suite) stepToEnd() {
	for steps := 0; Step(); steps++ {
		s.between("steps of one Reclaim", steps, 0, suiteMostSteps)
	}
}

// suiteTakeBack takes back all that this manager can.
func suiteTakeBack() {
	if hasHeap {
		Reclaim()
	} else if hasGarbageFree {
		Collect()
	}
}

// whole checks that nothing is in use.
// {hasHeap} Each region of the heap is then one gap, reserves aside.
func (s *suite) whole() {
	suiteTakeBack()
	s.ok("Check", Check())
	if hasStatic {
		for i := range suitePools {
			bufs := s.held[:suitePools[i].count]
			for j := range bufs {
				bufs[j], _ = System.TryGet(suitePools[i].pool)
			}
			for _, b := range bufs {
				s.ok("Free of every buffer that an idle pool has", System.Free(b))
			}
		}
	}
	if hasHeapStats {
		heap := HeapStats()
		s.equal("free bytes of an idle heap", heap.Free, suiteArena-suiteReserved)
		s.between("largest gap of an idle heap", heap.Largest, suiteRoom+suiteCanary, heap.Free)
		s.equal("blocks of an idle heap", heap.Blocks, 0)
	}
	if hasBlocks {
		b, err := System.Alloc(suiteRoom, NoWait)
		s.ok("Alloc of the whole heap", err)
		s.ok("Free", System.Free(b))
	}
}

// suiteErr returns a call's error, which must come with a zero value.
func suiteErr[T Buf | Pool | Task | int](value T, err error) error {
	suiteState.that("an error comes with a zero value", err == nil || value == 0)
	return err
}

func suiteTakeErr(b Buf, data []byte, err error) error { return suiteErr(b, suitePinErr(data, err)) }

func suitePinErr(data []byte, err error) error { return suiteErr(cap(data), err) }

const suiteMaxInt = int(^uint(0) >> 1)
