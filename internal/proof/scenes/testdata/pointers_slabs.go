//mmgen:file hasBlocks && hasSlabs

package suite

import (
	"slices"
	"strconv"
)

func (s *suite) slabCases() {
	if hasWipe && hasGarbageFree {
		s.runCase("slabs", "wipe_at_exit", (*suite).noCellOutlivesItsTask)
	}
	s.runCase("slabs", "fill_the_heap", (*suite).cellsFillTheHeap)
	s.runCase("slabs", "leave_blocks_for_slabs", (*suite).smallBlocksLeaveSomeForSlabs)
	s.runCase("slabs", "lowest_hole_first", (*suite).cellsTakeTheLowestHole)
	s.runCase("slabs", "cell_grows_to_the_end", (*suite).cellGrowsToTheEnd)
	s.runCase("slabs", "hole_outlasts_a_refusal", (*suite).holeOutlastsRefusal)
	s.runCase("slabs", "full_ones_are_passed", (*suite).fullSlabsArePassed)
	s.runCase("slabs", "shrinking_serves_sleeper", func(s *suite) { s.inKernel((*suiteKernel).shrinkingServesSleeper) })
	s.runCase("slabs", "check_notices_damage", (*suite).slabDamageIsNoticed)
	if hasStats {
		s.runCase("slabs", "sizes", (*suite).slabsHaveTheirSize)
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

func (s *suite) cellsTakeTheLowestHole() {
	Reclaim()
	var all [48]suitePlain
	for i := range all {
		all[i] = s.malloc(System, 32)
	}
	slices.SortFunc(all[:], func(a, b suitePlain) int { return int(suiteAddress(a.data) - suiteAddress(b.data)) })
	for _, i := range [...]int{40, 3, 20, 21} {
		s.mfree(all[i])
	}
	t := s.task(0)
	other := s.malloc(t, 32)
	s.that("a task has slabs of its own", !slices.ContainsFunc(all[:], func(p suitePlain) bool { return &p.data[0] == &other.data[0] }))
	s.that("holes that touch are one", &s.malloc(System, 64).data[0] == &all[20].data[0])
	s.that("the lowest hole is taken", &s.malloc(System, 24).data[0] == &all[3].data[0])
	s.that("a hole that is too short is passed", &s.malloc(System, 16).data[0] == &all[40].data[0])
	s.that("and is taken by what fits", &s.malloc(System, 8).data[0] == &all[3].data[24])
}

// Small pointers are made while no slab fits, and outlive what had filled the heap.
func (s *suite) smallBlocksLeaveSomeForSlabs() {
	Reclaim()
	large, small := s.malloc(System, suiteRoom-504+suitePadding), 0
	for ; suitePlainErr(System.allocPlain(8, NoWait)) == nil; small++ {
		s.between("small pointers in the last bytes", small, 0, 32+suitePadding)
	}
	s.between("small pointers in the last bytes", small, min(suiteBlocks/8, (504-suitePadding)/16, suiteBuffers-1), suiteBlocks/8)
	s.mfree(large)
	for range min(suiteMostBlocks-suiteBlocks/8, len(large.data)/512-1) {
		s.malloc(System, 505)
	}
}

//mmgen:if hasWipe && hasGarbageFree
func (s *suite) noCellOutlivesItsTask() {
	t := s.task(0)
	first := s.malloc(t, 505)
	suiteRealloc(&first.data[0], 8)
	second := s.malloc(t, 504)
	s.that("a large pointer that shrinks becomes a slab", &second.data[0] == &first.data[8])
	s.ok("Exit", t.Exit())
	s.wiped("bytes left by Exit", first.data)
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
//
//mmgen:if hasStats
func (s *suite) slabsHaveTheirSize() {
	for i, scene := range [...]struct{ gap, cell, slab int }{{2048, 1, 512}, {2048, 200, 600}, {2048, 504, 1008}, {1024, 8, 512}, {1016, 8, 1016}} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-scene.gap))
		free := HeapStats().Free
		s.ok("a pointer for which there is room", suitePlainErr(System.allocPlainAligned(scene.cell, 1<<(i%4), NoWait)))
		s.equal("bytes of a slab", free-HeapStats().Free, scene.slab)
	}
}

// A task that cannot afford a slab gets a block, and one that cannot afford the whole gap a plain slab.
//
//mmgen:if hasQuotas
func (s *suite) slabsKeepToTheQuota() {
	for _, scene := range [...]struct{ quota, held int }{{15, 0}, {511, 16}, {512, 512}, {800, 800}} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-800))
		t := s.task(0)
		s.ok("SetQuota", t.SetQuota(scene.quota))
		if _, err := t.allocPlain(8, NoWait); scene.held == 0 {
			s.returns("a pointer past the quota", err, ErrQuota)
		} else if suiteBlocks >= 8 {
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
	s.that("a cell is reported with its size", s.seen.leaks == 2 && s.seen.leak == Leak{t, s.seen.leak.Buf, 0, 40})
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

// Handle 1 is a slab. The others are a block that is not pinned, a short one, one elsewhere, and none.
func (s *suite) slabDamageIsNoticed() {
	Reclaim()
	s.malloc(System, 8)
	short, loose, elsewhere := s.alloc(System, 8), s.alloc(System, 512), s.alloc(System, 512)
	s.pin(System, short)
	s.pin(System, elsewhere)
	const page = "slabs.pages.handle"
	damages := []suiteDamage{
		{page, page, suiteSet(suiteBuffers + 1), "pointers"},
		{page, page, suiteSet(int(uint32(elsewhere))), "pointers"},
		{"slabs.pages.cells", page, suitePlus(1), "pointers"},
		{"slabs.marks.starts", "slabs.marks.starts", suiteSet(0), "pointers"},
		{"slabs.marks.ends", "slabs.marks.ends", suiteSet(0), "pointers"},
	}
	for i := range suiteArena / 512 {
		for _, b := range [...]Buf{short, loose} {
			damages = append(damages, suiteDamage{page, "#" + strconv.Itoa(i), suiteSet(int(uint32(b))), "pointers"})
		}
		if i > suiteReserved/512+4 {
			break
		}
	}
	s.inflict(damages)
}

// A hole is found without a pause. The long way takes one for each hole, but not for those that it has seen to be short.
func (s *suite) fullSlabsArePassed() {
	Reclaim()
	var cells [64]suitePlain
	for i := range cells {
		pauses := s.pauses(func() { cells[i] = s.malloc(System, 16) })
		s.that("a cell takes no pause, unless it needs a slab", pauses == 0 || i%32 == 0 && pauses <= 6+4*suiteMostBlocks)
	}
	for i := 0; i < len(cells); i += 2 {
		s.mfree(cells[i])
	}
	w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	first := s.pauses(func() { s.malloc(System, 24) })
	s.between("pauses that the next call saves", first-s.pauses(func() { s.malloc(System, 24) }), len(cells)/2, suiteMaxInt)
	s.dismiss(w)
}

func (c *suiteKernel) shrinkingServesSleeper() {
	Reclaim()
	large := c.malloc(System, suiteRoom)
	w := c.sleeps(c.asks(0, suiteRoom/2))
	suiteRealloc(&large.data[0], 8)
	c.isServed(w)
}
