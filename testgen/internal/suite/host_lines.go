package suite

import "slices"

// ownsItsLines checks that no other memory shares a buffer's lines, each as long as its alignment.
//
//mmgen:if hasPools || hasRaw
func (s *suite) ownsItsLines(data []byte, align int, others [][]byte) {
	start := suiteAddress(data)
	end := start + uintptr((len(data)+align-1)/align*align)
	s.equal("bytes past the alignment", int(start%uintptr(align)), 0)
	apart := func(other []byte) {
		at := suiteAddress(other)
		s.that("no line holds a buffer and anything else", at == start || at >= end || at+uintptr(len(other)) <= start)
	}
	suiteBookkeeping(apart)
	for _, other := range others {
		apart(other)
	}
}

// {hasHeap} Small blocks come between the buffers, to take any room that a line leaves.
//
//mmgen:if hasPools
func (s *suite) poolOwnsItsLines() {
	var buffers, all [][]byte
	suiteTakeBack()
	for range min(s.pool.count, 70) {
		if b, err := s.ask(System, NoWait); err == nil {
			buffers = append(buffers, s.pin(System, b))
		}
		if hasHeap {
			if b, err := System.Alloc(1, NoWait); err == nil {
				all = append(all, s.pin(System, b))
			}
		}
	}
	s.between("buffers", len(buffers), 1, s.pool.count)
	all = append(all, buffers...)
	for _, data := range buffers {
		s.ownsItsLines(data, s.pool.align, all)
	}
}

//mmgen:if hasRaw
func (s *suite) rawOwnsItsLines() {
	var all [][]byte
	if hasHeap {
		all = append(all, suiteArenaBytes())
	}
	taken := s.takeAll()
	ends := slices.Concat(taken[:min(len(taken), 35)], taken[max(len(taken)-35, 0):])
	for _, buffer := range ends {
		all = append(all, suiteBytesAt(buffer, s.raw.size))
	}
	for _, buffer := range ends {
		s.ownsItsLines(suiteBytesAt(buffer, s.raw.size), s.raw.align, all)
	}
}
