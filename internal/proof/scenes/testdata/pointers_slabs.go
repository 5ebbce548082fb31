//mmgen:file hasBlocks && hasSlabs

package suite

import (
	"errors"
	"slices"
)

func (s *suite) slabCases() {
	if hasWipe && hasGarbageFree {
		s.runCase("slabs", "wipe_at_exit", (*suite).noCellOutlivesItsTask)
	}
	s.runCase("slabs", "fill_the_heap", (*suite).cellsFillTheHeap)
	s.runCase("slabs", "shrunk_ones_fill_the_heap", (*suite).shrunkPointersFillTheHeap)
	s.runCase("slabs", "aligned_ones_fill_the_heap", (*suite).alignedCellsFillTheHeap)
	s.runCase("slabs", "short_slabs", (*suite).shortSlabTakesTheLastGap)
	s.runCase("slabs", "tightest_hole_first", (*suite).cellsTakeTheTightestHole)
	s.runCase("slabs", "replaced_before_it_opens", (*suite).anotherPointerIsNotMadeASlab)
	s.runCase("slabs", "holes_count_as_free", (*suite).holesCountAsFree)
	s.runCase("slabs", "cell_grows_to_the_end", (*suite).cellGrowsToTheEnd)
	s.runCase("slabs", "hole_outlasts_a_refusal", (*suite).holeOutlastsRefusal)
	s.runCase("slabs", "other_slabs_are_not_searched", (*suite).otherSlabsAreNotSearched)
	s.runCase("slabs", "shrinking_serves_sleeper", func(s *suite) { s.inKernel((*suiteKernel).shrinkingServesSleeper) })
	s.runCase("slabs", "check_notices_damage", (*suite).slabDamageIsNoticed)
	s.runCase("slabs", "sizes", (*suite).slabsHaveTheirSize)
	if suiteMostBlocks >= 8 && suitePadding == 0 {
		s.runCase("slabs", "gap_is_taken_in_mid_call", (*suite).gapIsTakenInMidCall)
	}
	if hasQuotas {
		s.runCase("slabs", "quota", (*suite).slabsKeepToTheQuota)
	}
	if hasGarbageFree {
		s.runCase("slabs", "leaks", (*suite).eachCellIsALeak)
	}
	if suiteTasks >= 2 {
		s.runCase("slabs", "hole_serves_sleeper", (*suite).holeServesSleeper)
		s.runCase("slabs", "new_slab_serves_sleeper", (*suite).newSlabServesSleeper)
	}
}

func (s *suite) cellsFillTheHeap() {
	for _, size := range [...]int{16, 264, 504} {
		var all []suitePlain
		room := min(suiteRoom-suitePadding, suiteMostBlocks*512, 1<<17)
		for len(all) < (room-1024)/size {
			all = append(all, s.malloc(System, size))
		}
		for _, p := range all {
			s.mfree(p)
		}
		s.whole()
	}
}

// suiteFillWith makes pointers until one is refused, and returns them in order of address.
func suiteFillWith(next func() (*byte, error)) (all [][]byte) {
	for p, err := next(); err == nil; p, err = next() {
		all = append(all, suitePlainBytes(p, plainSize(p)))
	}
	slices.SortFunc(all, func(a, b []byte) int { return int(suiteAddress(a)) - int(suiteAddress(b)) })
	return all
}

// leaveRoom starts afresh with at most 32 KiB of room, and no more than the table of blocks has slabs for. It returns that room.
func (s *suite) leaveRoom() int {
	s.restart()
	Reclaim()
	room := min(suiteRoom-suitePadding-8, (suiteMostBlocks-2)*512, 32<<10)
	s.pin(System, s.alloc(System, suiteRoom-room))
	return room
}

// At the end, the room that the first size needs is lost, and so is part of a slab.
func (s *suite) shrunkPointersFillTheHeap() {
	for _, scene := range [...]struct{ from, to int }{{1024, 20}, {504, 20}, {600, 400}, {400, 216}, {64, 8}} {
		room := s.leaveRoom()
		all := suiteFillWith(func() (*byte, error) {
			p, err := System.allocPlain(scene.from, NoWait)
			if err != nil {
				return nil, err
			}
			return reallocPlain(p, scene.to)
		})
		cell := suiteSpan(scene.to)
		s.between("pointers that were shrunk", len(all), (room-scene.from-1024)/cell, room/cell)
		s.ok("Check", Check())
	}
}

func (s *suite) alignedCellsFillTheHeap() {
	for _, scene := range [...]struct{ size, align, stride int }{{32, 16, 32}, {24, 16, 32}, {8, 64, 64}, {130, 32, 160}, {256, 256, 256}} {
		room := s.leaveRoom()
		all := suiteFillWith(func() (*byte, error) { return System.allocPlainAligned(scene.size, scene.align, NoWait) })
		s.between("aligned pointers", len(all), (room-2*scene.align-128)/scene.stride, room/scene.stride)
		for _, p := range all {
			s.equal("bytes past the alignment", int(suiteAddress(p))%scene.align, 0)
		}
		s.ok("Check", Check())
	}
}

func (s *suite) shortSlabTakesTheLastGap() {
	for _, scene := range [...]struct{ gap, cell, cells int }{{504, 8, 63}, {128, 16, 8}, {120, 8, 0}, {400, 400, 1}, {392, 400, 0}} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-scene.gap))
		if suitePadding == 0 {
			all := suiteFillWith(func() (*byte, error) { return System.allocPlain(scene.cell, NoWait) })
			s.equal("pointers in the last gap", len(all), scene.cells)
		} else if scene.cells != 0 {
			s.malloc(System, scene.cell)
		}
	}
}

// The heap holds only pointers, and has two gaps that fit beneath one that does not, so a request has to look for them.
// At each moment of it, another takes one of the two.
func (s *suite) gapIsTakenInMidCall() {
	for moment, came := 0, true; came; moment++ {
		s.restart()
		Reclaim()
		gaps := [3]suitePlain{}
		for i, size := range [...]int{640, 640, 520} {
			gaps[i] = s.malloc(System, size)
			s.malloc(System, 512)
		}
		s.malloc(System, suiteRoom-640-640-520-3*512)
		for _, gap := range gaps {
			s.mfree(gap)
		}
		came = s.interrupt(func() { s.malloc(System, 640) }, func(n int) {
			if n == moment {
				s.malloc(System, 640)
			}
		}) > moment
		s.ok("Check", Check())
	}
}

// A stray free comes between the two halves of making a slab, and another pointer gets the address.
func (s *suite) anotherPointerIsNotMadeASlab() {
	t := s.task(0)
	for _, p := range [...]suitePlain{s.malloc(System, 600), s.malloc(t, 2000), s.malloc(t, 24)} {
		t.openSlab(&p.data[0], 8)
		s.equal("the size of the other pointer", plainSize(&p.data[0]), len(p.data))
		s.ok("Check", Check())
	}
}

// Three slabs of 16 cells get holes of 32, 96 and 64 bytes.
func (s *suite) cellsTakeTheTightestHole() {
	Reclaim()
	var all [48]suitePlain
	for i := range all {
		all[i] = s.malloc(System, 32)
	}
	for _, i := range [...]int{3, 20, 22, 21, 41, 40} {
		s.mfree(all[i])
	}
	other := s.malloc(s.task(0), 32)
	s.that("a task has slabs of its own", !slices.ContainsFunc(all[:], func(p suitePlain) bool { return &p.data[0] == &other.data[0] }))
	s.that("the tightest hole is taken", &s.malloc(System, 40).data[0] == &all[40].data[0])
	s.that("holes that touch are one", &s.malloc(System, 96).data[0] == &all[20].data[0])
	s.that("what a cell leaves of a hole is a hole", &s.malloc(System, 24).data[0] == &all[41].data[8])
	s.that("the last hole is found", &s.malloc(System, 8).data[0] == &all[3].data[0])
}

// halfFull fills the room with cells of 16 bytes, and frees every other one. It returns them all, and the bytes that it has freed.
func (s *suite) halfFull(t Task) (all [][]byte, freed int) {
	all = suiteFillWith(func() (*byte, error) { return t.allocPlain(16, NoWait) })
	for i := 0; i < len(all); i += 2 {
		s.ok("freeing a pointer", freePlain(&all[i][0]))
		freed += 16
	}
	return all, freed
}

func (s *suite) holesCountAsFree() {
	room := s.leaveRoom()
	t, idle := s.task(0), freeBytes()
	s.between("the free bytes", idle, room, room+suitePadding)
	all, freed := s.halfFull(t)
	s.equal("the free bytes, with the holes", freeBytes(), idle-16*len(all)+freed)
	if hasStats {
		stats := HeapStats()
		s.equal("Free", stats.Free, freeBytes())
		s.between("LowestFree", stats.LowestFree, 0, freeBytes()-freed)
		s.between("the largest pointer", t.largestPlain(stats.Largest), 16, 24)
		s.equal("the largest pointer of another task", System.largestPlain(stats.Largest), 0)
		s.returns("one byte more", suitePlainErr(t.allocPlain(t.largestPlain(stats.Largest)+1, NoWait)), ErrNoMemory)
		s.malloc(t, t.largestPlain(stats.Largest))
	}
}

// Every slab has holes that are too short. The one hole that fits is in the first slab, in the last, or in between.
func (s *suite) otherSlabsAreNotSearched() {
	for _, eighths := range [...]int{0, 4, 7} {
		s.leaveRoom()
		all, _ := s.halfFull(System)
		wide := len(all)*eighths/8&^31 + 4
		s.ok("freeing a pointer", freePlain(&all[wide+1][0]))
		var p suitePlain
		pauses := s.pauses(func() { p = s.malloc(System, 48) })
		s.that("the hole is found", &p.data[0] == &all[wide][0])
		s.between("pauses, of which each hole of one slab takes one", pauses, 0, 32)
	}
}

//mmgen:if hasWipe && hasGarbageFree
func (s *suite) noCellOutlivesItsTask() {
	t := s.task(0)
	first, second := s.malloc(t, 8), s.malloc(t, 504)
	s.ok("Exit", t.Exit())
	s.wiped("bytes left by Exit", first.data)
	s.wiped("bytes left by Exit", second.data)
}

func (s *suite) cellGrowsToTheEnd() {
	Reclaim()
	first, second := s.malloc(System, 8), s.malloc(System, 8)
	s.that("a cell grows to the end of its slab", suiteRealloc(&second.data[0], 504) == &second.data[0])
	s.that("and keeps its place at its own size", suiteRealloc(&first.data[0], 8) == &first.data[0])
	s.that("the next cell is in another slab", suiteAddress(s.malloc(System, 1).data)-suiteAddress(first.data) >= 512)
	s.mfree(first)
	s.refusesPointer(&first.data[0]) // though the slab starts there
}

// fullSlab leaves no room in the heap, nor in the one slab of t's. It returns that slab's two cells.
func (s *suite) fullSlab(t Task) (cells [2]suitePlain, rest Buf) {
	Reclaim()
	cells = [...]suitePlain{s.malloc(t, 256), s.malloc(t, 256)}
	return cells, s.alloc(System, suiteRoom-512)
}

// What is remembered of the heap says nothing of the holes.
func (s *suite) holeOutlastsRefusal() {
	cells, _ := s.fullSlab(System)
	w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	s.returns("a pointer with no room", suitePlainErr(System.allocPlain(256, NoWait)), ErrNoMemory)
	s.mfree(cells[0])
	s.returns("Alloc with no room", suiteErr(System.Alloc(256, NoWait)), ErrNoMemory)
	s.malloc(System, 256)
	s.dismiss(w)
}

// A slab is a whole number of its first cells, and takes what would be too short for another.
func (s *suite) slabsHaveTheirSize() {
	for i, scene := range [...]struct{ gap, cell, slab int }{{2048, 1, 512}, {2048, 200, 600}, {2048, 504, 1008}, {1024, 8, 512}, {1016, 8, 1016}} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-scene.gap))
		free := m.heap.free
		s.ok("a pointer for which there is room", suitePlainErr(System.allocPlainAligned(scene.cell, 1<<(i%4), NoWait)))
		s.equal("bytes of a slab", int(free-m.heap.free), scene.slab)
	}
}

// A task gets the longest that it can afford of a short slab, a usual one and the whole gap.
//
//mmgen:if hasQuotas
func (s *suite) slabsKeepToTheQuota() {
	for _, scene := range [...]struct{ quota, held int }{{127, 0}, {511, 128}, {512, 512}, {800, 800}} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-800))
		t := s.task(0)
		s.ok("SetQuota", t.SetQuota(scene.quota))
		if _, err := t.allocPlain(8, NoWait); scene.held == 0 {
			s.returns("a pointer past the quota", err, ErrQuota)
		} else {
			s.ok("a pointer within the quota", err)
			s.ok("SetQuota", t.SetQuota(scene.held))
			s.returns("a byte more than it holds", suiteErr(t.Alloc(1, NoWait)), ErrQuota)
			s.ok("SetQuota", t.SetQuota(scene.held+1))
			s.that("it holds no more", !suiteIs(suiteErr(t.Alloc(1, NoWait)), ErrQuota))
		}
	}
}

//mmgen:if hasGarbageFree
func (s *suite) eachCellIsALeak() {
	t := s.task(0)
	s.malloc(t, 24)
	s.malloc(t, 40)
	s.ok("Exit", t.Exit())
	s.that("Collect counts the cells", Collect() == 2 || hasWipe)
	s.that("a cell is reported with its size", s.seen.leaks == 2 && s.seen.leak == Leak{Task: t, Buf: s.seen.leak.Buf, Size: 40})
}

func (c *suiteKernel) asksPointer(t Task, size int) *suiteThread {
	return c.spawn(t, 0, func(t Task) (Buf, error) { return 0, suitePlainErr(t.allocPlain(size, Forever)) })
}

// A cell is freed at each moment of a request for one, and once it sleeps. Another task's hole wakes nobody.
func (s *suite) holeServesSleeper() {
	for moment, came := 0, true; came && moment < s.steps/100; moment++ {
		s.inKernel(func(c *suiteKernel) {
			t := c.task(0)
			cells, _ := c.fullSlab(t)
			w := c.asksPointer(t, 256)
			came = c.step(w, moment) == moment
			c.mfree(cells[1])
			c.isServed(w)
		})
	}
	s.inKernel(func(c *suiteKernel) {
		cells, _ := c.fullSlab(c.task(0))
		w := c.sleeps(c.asksPointer(c.task(0), 256))
		c.mfree(cells[1])
		c.that("a hole of another task's wakes nobody", w.asleep())
	})
	s.inKernel(func(c *suiteKernel) {
		cells, _ := c.fullSlab(System)
		w := c.sleeps(c.asksPointer(System, 256))
		c.mfree(cells[1])
		c.isServed(w)
	})
}

// Two calls of one task sleep, and there is room for one slab.
func (s *suite) newSlabServesSleeper() {
	s.inKernel(func(c *suiteKernel) {
		Reclaim()
		t, block := c.task(0), c.alloc(System, 512)
		c.alloc(System, suiteRoom-512)
		first, second := c.sleeps(c.asksPointer(t, 256)), c.sleeps(c.asksPointer(t, 256))
		c.free(System, block)
		for range 2 { // the first is slow to cut its slab up
			for c.step(first, 1) != 0 {
				c.run(second)
			}
		}
		c.isServed(first)
		c.isServed(second)
	})
}

// There are two slabs in one stack of the rack, and each damage is undone before the next.
func (s *suite) slabDamageIsNoticed() {
	Reclaim()
	var cells [8]suitePlain
	for i := range cells {
		cells[i] = s.malloc(System, 128)
	}
	s.mfree(cells[1])
	s.mfree(cells[5])
	short, loose, elsewhere := s.alloc(System, 8), s.alloc(System, 512), s.alloc(System, 512)
	s.pin(System, short)
	s.pin(System, elsewhere)
	startOf := func(b Buf) offset { return handle(b).place().start() }
	b, rack := slab(findPlain(&cells[4].data[0]).block()), System.slot().rack()
	for what, damage := range map[string]func(){
		"a page that names no handle":       func() { *pageAt(b.start()) = handleRef(handleCount) },
		"a page that names a block afar":    func() { *pageAt(b.start()) = handleRef(elsewhere) },
		"a page that names a short block":   func() { *pageAt(startOf(short)) = handleRef(short) },
		"a page whose block is not pinned":  func() { *pageAt(startOf(loose)) = handleRef(loose) },
		"a slab that no page names":         func() { *pageAt(b.start()) = 0 },
		"an edge outside the slabs":         func() { markCell(startOf(loose) + 8) },
		"a hole that is no piece":           func() { *holeMark.word(b.start() + 8) |= markBit(b.start() + 8) },
		"a hole that has lost its mark":     func() { markCell(b.widestHole()) },
		"holes that touch":                  func() { markHole(b.start()); b.addFree(128) },
		"a later page of a slab":            func() { *pageAt(b.start() + 256) = 0 },
		"a page past a slab":                func() { *pageAt(startOf(loose) + 256) = *pageAt(b.start()) },
		"the sum of a slab's holes":         func() { b.addFree(8) },
		"the sum of the blocks":             func() { slabs.pagedBytes += 8 },
		"the sum of all holes":              func() { slabs.holeBytes += 8 },
		"the place of the widest hole":      func() { b.at().hole++ },
		"the length of the widest hole":     func() { b.at().room-- },
		"a link to the slab below":          func() { b.at().next = 0 },
		"a link to the slab above":          func() { slab(b.at().next).at().prev = 0 },
		"a link to no slab":                 func() { b.at().next = blockRef(handle(loose).place().block()) },
		"a stack that is said to be empty":  func() { rack.filled[0] = 0 },
		"a stack that is said to be filled": func() { rack.filled[1] = 1 },
	} {
		sound := slabs
		damage()
		s.that("Check notices "+what, errors.Is(Check(), ErrCorrupt))
		slabs = sound
		s.ok("Check", Check())
	}
}

func (c *suiteKernel) shrinkingServesSleeper() {
	Reclaim()
	large := c.malloc(System, suiteRoom)
	w := c.sleeps(c.asks(0, suiteRoom/2))
	suiteRealloc(&large.data[0], 8)
	c.isServed(w)
}
