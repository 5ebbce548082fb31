package suite

import (
	"runtime"
	"slices"
)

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
		if hasStatic {
			s.liesIn(s.pool.specName, data)
		}
	}
}

//mmgen:if hasRaw
func (s *suite) rawOwnsItsLines() {
	var all [][]byte
	if hasHeap {
		suiteEachRegion(func(region []byte) { all = append(all, region) })
	}
	taken := s.takeAll()
	ends := slices.Concat(taken[:min(len(taken), 35)], taken[max(len(taken)-35, 0):])
	for _, buffer := range ends {
		all = append(all, suiteBytesAt(buffer, s.raw.size))
	}
	for _, buffer := range ends {
		s.ownsItsLines(suiteBytesAt(buffer, s.raw.size), s.raw.align, all)
		s.liesIn(s.raw.specName, suiteBytesAt(buffer, s.raw.size))
	}
}

//mmgen:if hasStatic || hasRaw
func (s *suite) liesIn(pool string, data []byte) {
	array := suiteArrays()[pool]
	s.that("a buffer lies in its pool's array", suiteAddress(data)-suiteAddress(array) <= uintptr(len(array)-len(data)))
}

// Go's linker may happen to align every region, so this tries the other addresses.
func (s *suite) regionsAreAlignedAnywhere() {
	if runtime.Compiler != "gc" {
		return // TinyGo's linker aligns them
	}
	const align = 16
	region := make([]byte, 2*align)
	for i := range align {
		at := uintptr(aligned(&region[i], align))
		s.that("a region is used from its first aligned byte", at%align == 0 && at-suiteAddress(region[i:]) < align)
	}
}

// The pointer has the same low 32 bits as a buffer.
//
//mmgen:if hasRaw
func (s *suite) rawRefusesFarPointer() {
	if far := int(^uint(0)>>63) << 32; far != 0 {
		s.returns("free of a pointer 4 GiB on", s.raw.free(suiteOffset(s.raw.get(), far)), ErrStale)
	}
}
