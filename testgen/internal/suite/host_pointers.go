//mmgen:file hasBlocks && hasPointers

package suite

import "slices"

// These cases try the plain pointers of mm.h, by the Go functions that lie under it.

func (s *suite) pointerCases() {
	s.runCase("pointers", "random_calls", (*suite).pointersSurviveRandomCalls)
	if suiteMostBlocks > 3 && suiteRoom > 4096+2*suitePadding {
		s.runCase("pointers", "no_other_address_passes", (*suite).onlyPointersPass)
		s.runCase("pointers", "resized_in_place", (*suite).pointersResizeInPlace)
		if hasSlabs {
			if hasWipe && hasGarbageFree {
				s.runCase("pointers", "wipe_at_exit", (*suite).noCellOutlivesItsTask)
			}
			s.runCase("pointers", "fill_the_heap", (*suite).cellsFillTheHeap)
			s.runCase("pointers", "leave_blocks_for_slabs", (*suite).smallBlocksLeaveSomeForSlabs)
			s.runCase("pointers", "lowest_hole_first", (*suite).cellsTakeTheLowestHole)
		}
	}
}

// A suitePlain is a pointer, and what it was asked for.
type suitePlain struct {
	data  []byte
	owner Task
	seed  uint32
}

// plain checks a new pointer, and fills all that it may use.
func (s *suite) plain(t Task, p *byte, size int) suitePlain {
	s.between("usable bytes", plainSize(p), size, size+7)
	made := suitePlain{suitePlainBytes(p, plainSize(p)), t, uint32(size)}
	s.equal("bytes past the alignment", int(suiteAddress(made.data)%8), 0)
	suiteFill(made.data, made.seed)
	return made
}

func (s *suite) malloc(t Task, size int) suitePlain {
	p, err := t.allocPlain(size, NoWait)
	s.ok("a pointer for which there is room", err)
	return s.plain(t, p, size)
}

func (s *suite) mfree(p suitePlain) {
	s.hasPattern(p.data, p.seed)
	s.ok("freeing a pointer", freePlain(&p.data[0]))
}

func suiteRealloc(p *byte, size int) *byte {
	moved, err := reallocPlain(p, size)
	suiteState.that("a request gives a pointer or an error", (moved == nil) != (err == nil))
	return moved
}

func (s *suite) refusesPointer(p *byte) {
	s.returns("freeing a wrong pointer", freePlain(p), ErrStale)
	s.that("a wrong pointer has no size, and gets none", plainSize(p) == 0 && suiteRealloc(p, 8) == nil)
}

// suitePointers is the model of the random calls: a list of the pointers that are alive and not in a call.
type suitePointers struct {
	*suite
	random suiteSource
	tasks  []Task
	live   []suitePlain
	leaks  int
}

func (s *suite) pointersSurviveRandomCalls() {
	for seed := range uint32(max(s.steps/400, 1)) {
		s.restart()
		d := suitePointers{suite: s, random: suiteSourceOf(seed + 1), tasks: []Task{System, s.task(0)}}
		if suiteTasks > 1 {
			d.tasks = append(d.tasks, s.task(0))
		}
		for n := range 400 {
			s.interrupt(func() { d.call(d.random.draw(12) + n/100%2*4) }, func(int) {
				if seed%2 == 1 && d.random.draw(6) == 0 {
					d.call(d.random.draw(16))
				}
			})
			if hasGarbageFree && d.random.draw(60) == 0 {
				d.replaceTask(1 + d.random.draw(len(d.tasks)-1))
			}
			s.ok("Check", Check())
		}
		for _, p := range d.live {
			s.mfree(p)
		}
		s.whole()
		s.equal("leaks reported", s.seen.leaks, d.leaks)
	}
}

func (d *suitePointers) size() int {
	return 1 + d.random.draw(min([...]int{16, 64, 64, 200, 520, 520, 2000}[d.random.draw(7)], suiteLargest))
}

func (d *suitePointers) call(dice int) {
	if dice < 7 || len(d.live) == 0 {
		t, size, align := d.tasks[d.random.draw(len(d.tasks))], d.size(), 1<<max(d.random.draw(32)-24, 0)
		p, err := t.allocPlainAligned(size, align, NoWait)
		d.that("a request gives a pointer or an error", (p == nil) != (err == nil))
		if err == nil {
			made := d.plain(t, p, size)
			d.equal("bytes past the alignment", int(suiteAddress(made.data))&(align-1), 0)
			d.live = append(d.live, made)
		} else if size+2*align+8 <= suiteLargest {
			d.mayBeRefused(err)
		}
		return
	}
	i := d.random.draw(len(d.live))
	p := d.live[i]
	d.live = slices.Delete(d.live, i, i+1)
	switch dice {
	case 7:
		if into := d.random.draw(len(p.data)); into != 0 {
			d.refusesPointer(&p.data[into])
		}
		for range d.random.draw(30) {
			Step()
		}
	case 8, 9:
		p = d.realloc(p, d.size())
	default:
		d.mfree(p)
		return
	}
	d.live = append(d.live, p)
}

func (d *suitePointers) realloc(p suitePlain, size int) suitePlain {
	moved := suiteRealloc(&p.data[0], size)
	d.that("a pointer shrinks where it is", size > len(p.data) || moved == &p.data[0])
	if moved == nil {
		d.equal("size after a refusal", plainSize(&p.data[0]), len(p.data))
		return p
	}
	kept := min(size, len(p.data))
	d.between("bytes that kept their value", suiteMismatch(suitePlainBytes(moved, kept), p.seed), kept-1, kept)
	return d.plain(p.owner, moved, size)
}

//mmgen:if hasGarbageFree
func (d *suitePointers) replaceTask(i int) {
	t := d.tasks[i]
	d.ok("Exit", t.Exit())
	d.live = slices.DeleteFunc(d.live, func(p suitePlain) bool {
		if p.owner == t {
			d.refusesPointer(&p.data[0])
			d.leaks++
		}
		return p.owner == t
	})
	d.tasks[i] = d.task(0)
}

// Each pointer holds copies of the 8 bytes before it, which may be a tag.
func (s *suite) onlyPointersPass() {
	var live []suitePlain
	for i, size := range [...]int{8, 24, 100, 504, 505, 1, 700} {
		if p := s.malloc(System, size); i%3 == 2 || len(live) == suiteMostBlocks-1 {
			s.mfree(p)
		} else {
			live = append(live, p)
		}
	}
	arena := suiteArenaBytes()
	arena = arena[:min(len(arena), 1<<16)]
	for at := range arena {
		if i := slices.IndexFunc(live, func(p suitePlain) bool { return &p.data[0] == &arena[at] }); i < 0 {
			s.refusesPointer(&arena[at])
		} else if at >= 8 {
			for j := 0; j < len(live[i].data); j += 8 {
				copy(live[i].data[j:], arena[at-8:at])
			}
		}
	}
	s.refusesPointer(new(byte))
	for _, p := range live {
		s.ok("freeing a pointer", freePlain(&p.data[0]))
		s.refusesPointer(&p.data[0])
	}
	s.whole()
}

func (s *suite) pointersResizeInPlace() {
	Reclaim()
	resize := func(p suitePlain, size int) suitePlain {
		s.that("a pointer is resized where it is", suiteRealloc(&p.data[0], size) == &p.data[0])
		if hasWipe && !hasGuards && size+8 < len(p.data) {
			s.wiped("bytes that were cut off", p.data[size+8:])
		}
		return s.plain(System, &p.data[0], size)
	}
	small := resize(resize(s.malloc(System, suitePadding+40), suitePadding+400), 3)
	if s.mfree(small); hasWipe && !hasGuards {
		s.wiped("bytes that were freed", small.data)
	}

	whole := resize(s.malloc(System, suiteRoom*3/5), suiteRoom-8)
	s.that("a pointer cannot outgrow the heap", suiteRealloc(&whole.data[0], suiteArena+1) == nil)
	whole = resize(whole, 100)
	s.mfree(s.malloc(System, suiteRoom-600))
	s.mfree(whole)
	if hasStats {
		s.equal("Refused", HeapStats().Refused, 0)
		s.mfree(s.malloc(System, largestPlain(HeapStats().Largest)))
	}
	s.whole()
}

//mmgen:if hasSlabs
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

//mmgen:if hasSlabs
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
//
//mmgen:if hasSlabs
func (s *suite) smallBlocksLeaveSomeForSlabs() {
	Reclaim()
	large, small := s.malloc(System, suiteRoom-504+suitePadding), 0
	for ; suitePlainErr(System.allocPlain(8, NoWait)) == nil; small++ {
		s.between("small pointers in the last bytes", small, 0, 32+suitePadding)
	}
	s.between("small pointers in the last bytes", small+1, min(suiteBlocks/8, (504-suitePadding)/16, suiteBuffers-1), suiteBlocks/8+1)
	s.mfree(large)
	for range min(suiteMostBlocks-suiteBlocks/8, len(large.data)/512-1) {
		s.malloc(System, 505)
	}
}

//mmgen:if hasSlabs
func suitePlainErr(_ *byte, err error) error { return err }

//mmgen:if hasSlabs && hasWipe && hasGarbageFree
func (s *suite) noCellOutlivesItsTask() {
	t := s.task(0)
	first := s.malloc(t, 505)
	suiteRealloc(&first.data[0], 8)
	second := s.malloc(t, 504)
	s.that("a large pointer that shrinks becomes a slab", &second.data[0] == &first.data[8])
	s.ok("Exit", t.Exit())
	s.wiped("bytes left by Exit", first.data)
}
