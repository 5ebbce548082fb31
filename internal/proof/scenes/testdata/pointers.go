//mmgen:file hasBlocks && hasPointers

package suite

import "slices"

// These cases try the plain pointers of mm.h, by the Go functions that lie under it.

func (s *suite) pointerCases() {
	s.runCase("pointers", "random_calls", (*suite).pointersSurviveRandomCalls)
	s.runCase("pointers", "past_the_largest", func(s *suite) {
		s.returns("a pointer that no heap holds", suitePlainErr(System.allocPlain(suiteLargest+1, NoWait)), ErrSize)
	})
	if suiteMostBlocks > 4 && suiteRoom > 4096+2*suitePadding {
		s.runCase("pointers", "no_other_address_passes", (*suite).onlyPointersPass)
		s.runCase("pointers", "refusals", (*suite).pointerRequestsAreChecked)
		s.runCase("pointers", "go_in_mid_call", (*suite).pointerGoesInMidCall)
		s.runCase("pointers", "resized_in_place", (*suite).pointersResizeInPlace)
		s.runCase("pointers", "fill_a_gap", (*suite).pointerFillsItsGap)
		s.runCase("pointers", "replaced_in_mid_call", (*suite).pointerIsReplacedInMidCall)
		if hasCompaction {
			s.runCase("pointers", "grow_in_mid_move", (*suite).pointerGrowsInMidMove)
		}
		s.runCase("pointers", "keep_their_alignment", (*suite).pointersKeepTheirAlignment)
		s.runCase("pointers", "canceled", (*suite).canceledTaskGetsNoPointer)
		if !hasSlabs {
			s.runCase("pointers", "tags", (*suite).tagLeadsToOnePointer)
		}
		if hasStats {
			s.runCase("pointers", "largest", (*suite).largestPointerCanBeHad)
		}
		if hasQuotas {
			s.runCase("pointers", "quota", (*suite).pointersGrowToTheQuota)
		}
		if hasSlabs {
			s.slabCases()
		}
	}
}

// A suitePlain is a pointer, and what it was asked for.
type suitePlain struct {
	data  []byte
	owner Task
	seed  uint32
	align int
}

// plain checks a new pointer, and fills all that it may use.
func (s *suite) plain(t Task, p *byte, size int) suitePlain {
	s.between("usable bytes", plainSize(p), size, size+7)
	return s.alignedPlain(t, p, size, 8)
}

// alignedPlain is plain for a pointer that may have been given more than it asked for.
func (s *suite) alignedPlain(t Task, p *byte, size, align int) suitePlain {
	s.that("a pointer has the bytes that it asked for", plainSize(p) >= size)
	made := suitePlain{suitePlainBytes(p, plainSize(p)), t, uint32(size), align}
	s.equal("bytes past the alignment", int(suiteAddress(made.data))&(max(align, 8)-1), 0)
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

func suitePlainErr(_ *byte, err error) error { return err }

func suiteRealloc(p *byte, size int) *byte {
	moved, err := reallocPlain(p, size)
	suiteState.that("a request gives a pointer or an error", (moved == nil) != (err == nil))
	return moved
}

func (s *suite) refusesPointer(p *byte) {
	s.returns("freeing a wrong pointer", freePlain(p), ErrStale)
	s.that("a wrong pointer has no size, and gets none", plainSize(p) == 0 && suiteRealloc(p, 8) == nil)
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
	small := resize(resize(s.malloc(System, suitePadding+40), suitePadding+400), suitePadding+360)
	if s.mfree(small); hasWipe && !hasGuards {
		s.wiped("bytes that were freed", small.data)
	}

	whole := resize(s.malloc(System, suiteRoom*3/5), suiteRoom-8)
	s.that("a pointer cannot outgrow the heap", suiteRealloc(&whole.data[0], suiteArena+1) == nil)
	whole = resize(resize(whole, 504), 456)
	s.mfree(s.malloc(System, suiteRoom-600))
	s.mfree(whole)
	if hasStats {
		s.equal("Refused", HeapStats().Refused, 0)
		s.mfree(s.malloc(System, System.largestPlain(HeapStats().Largest)))
	}
	s.whole()
}

func (s *suite) pointerRequestsAreChecked() {
	t := s.task(0)
	for _, size := range [...]int{0, -1, suiteLargest + 1} {
		s.returns("a pointer of a bad size", suitePlainErr(t.allocPlain(size, NoWait)), ErrSize)
	}
	for _, align := range [...]int{0, -8, 24} {
		s.returns("a pointer at a bad alignment", suitePlainErr(t.allocPlainAligned(8, align, NoWait)), ErrSize)
	}
	small, large := s.malloc(t, 24), s.malloc(t, 600)
	s.malloc(t, 24)
	if hasQuotas {
		s.ok("SetQuota", t.SetQuota(1))
		s.returns("a pointer past the quota", suitePlainErr(t.allocPlain(600, NoWait)), ErrQuota)
		s.returns("growing past the quota", suitePlainErr(reallocPlain(&large.data[0], 608)), ErrQuota)
		s.ok("shrinking while past the quota", suitePlainErr(reallocPlain(&large.data[0], 592)))
	}
	s.ok("Exit", t.Exit())
	for _, size := range [...]int{0, 8, 600} {
		s.returns("a pointer for an ended task", suitePlainErr(t.allocPlain(size, NoWait)), ErrTask)
	}
	s.returns("realloc of an ended task's pointer", suitePlainErr(reallocPlain(&small.data[0], 8)), ErrStale)
	s.refusesPointer(&large.data[0])
	if hasGarbageFree && !hasWipe {
		s.equal("what Collect frees", Collect(), 3)
	}
	s.equal("leaks reported", s.seen.leaks, 3)
	s.that("a pointer is from no pool", s.seen.leak.Pool == 0)
	if hasStats {
		s.equal("Leaks", HeapStats().Leaks, 3)
	}
}

// A neighbour is in the way each time that the pointer grows.
func (s *suite) pointersKeepTheirAlignment() {
	for _, scene := range [...]struct{ align, from, to int }{{256, 600, 1200}, {256, 8, 600}, {64, 64, 200}, {16, 24, 100}, {32, 900, 40}, {128, 384, 8}} {
		for shift := 8; shift <= 32; shift += 8 {
			s.restart()
			Reclaim()
			s.malloc(System, shift)
			p, err := System.allocPlainAligned(scene.from, scene.align, NoWait)
			s.ok("a pointer for which there is room", err)
			s.alignedPlain(System, p, scene.from, scene.align)
			s.ok("its neighbour", suitePlainErr(System.allocPlainAligned(scene.from, scene.align, NoWait)))
			s.malloc(System, 600+shift)
			moved := suiteRealloc(p, scene.to)
			s.that("a pointer with no room above it moves", moved != p || scene.to < scene.from+scene.align)
			s.alignedPlain(System, moved, scene.to, scene.align)
		}
	}
}

func (s *suite) canceledTaskGetsNoPointer() {
	t := s.task(0)
	small, large := s.malloc(t, 24), s.malloc(t, 600)
	s.ok("Cancel", t.Cancel())
	for _, p := range [...]suitePlain{small, large} {
		s.returns("a pointer for a canceled task", suitePlainErr(t.allocPlain(len(p.data), NoWait)), ErrCanceled)
		s.returns("more bytes for a canceled task", suitePlainErr(reallocPlain(&p.data[0], len(p.data)+8)), ErrCanceled)
		s.ok("fewer bytes for a canceled task", freePlain(suiteRealloc(&p.data[0], 8)))
	}
}

// At each moment of a call in turn, its task ends or its pointer is freed.
func (s *suite) pointerGoesInMidCall() {
	for _, sizes := range [...][2]int{{200, 8}, {8, 200}, {900, 30}, {900, 700}, {600, 900}, {200, 0}, {0, 24}, {0, 600}} {
		for round, came := 0, true; came || round%2 != 0; round++ {
			s.restart()
			t, p := s.task(0), (*byte)(nil)
			if sizes[0] != 0 {
				p = &s.malloc(t, sizes[0]).data[0]
			}
			var err, other error
			came = s.interrupt(func() {
				switch {
				case p == nil:
					p, err = t.allocPlain(sizes[1], NoWait)
				case sizes[1] == 0:
					err = freePlain(p)
				default:
					p, err = reallocPlain(p, sizes[1])
				}
			}, func(n int) {
				if n == round/2 && (round%2 == 0 || p == nil) {
					other = t.Exit()
				} else if n == round/2 {
					other = freePlain(p)
				}
			}) > round/2
			s.that("a pointer is freed once", sizes[1] != 0 || !came || round%2 == 0 || (err == nil) != (other == nil))
			s.that("a call that is left alone succeeds", came || err == nil)
			s.that("a request gives a pointer or an error", sizes[1] == 0 || (p == nil) != (err == nil))
			s.ok("Check", Check())
			if _ = t.Exit(); hasGarbageFree {
				s.whole()
			}
		}
	}
}
