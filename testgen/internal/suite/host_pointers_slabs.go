//mmgen:file hasBlocks && hasSlabs

package suite

import "slices"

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
	s.between("small pointers in the last bytes", small+1, min(suiteBlocks/8, (504-suitePadding)/16, suiteBuffers-1), suiteBlocks/8+1)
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
