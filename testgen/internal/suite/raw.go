//mmgen:file hasRaw

package suite

// A suiteRawPool is what the spec says of a raw pool, and its two functions.
type suiteRawPool struct {
	name, specName             string // as a function, and as the spec has it
	size, stride, align, count int
	get                        func() suitePointer
	free                       func(suitePointer) error
	//mmgen:if hasRawTypes
	typed bool
}

func (s *suite) rawCases(group string) {
	s.runCase(group, "fills_to_the_last", (*suite).rawFills)
	s.runCase(group, "refuses_bad_frees", (*suite).rawRefusesBadFrees)
	if hasRawTypes && s.raw.typed {
		s.runCase(group, "typed_get_zeroes", (*suite).rawGetZeroes)
	}
	if hasWipe && !hasGuards {
		s.runCase(group, "init_wipes", (*suite).noRawByteOutlivesInit)
	}
	if hasGuards {
		s.runCase(group, "guards", (*suite).rawIsGuarded)
	}
}

// takeAll empties the raw pool under test, and marks each buffer.
func (s *suite) takeAll() []suitePointer {
	p := s.raw
	taken := s.taken[:p.count]
	for i := range taken {
		taken[i] = p.get()
		s.that("the pool has its count of buffers", taken[i] != nil)
		data := suiteBytesAt(taken[i], p.size)
		s.hasShape(data, p.size, p.align)
		suiteFill(data, uint32(i))
	}
	s.that("an empty pool gives nil", p.get() == nil)
	return taken
}

// putAll checks and frees what takeAll took. Without guards it then writes on
// each buffer, which must not harm the pool.
func (s *suite) putAll(taken []suitePointer) {
	for i, buffer := range taken {
		data := suiteBytesAt(buffer, s.raw.size)
		s.hasPattern(data, uint32(i))
		s.ok("free", s.raw.free(buffer))
		if hasWipe && !hasGuards {
			s.wiped("bytes left by a free", data)
		}
		if !hasGuards {
			suiteFill(data, ^uint32(i))
		}
	}
}

func (s *suite) rawFills() {
	for range 2 {
		taken := s.takeAll()
		s.ok("Check", Check())
		s.putAll(taken)
		s.ok("Check", Check())
	}
}

func (s *suite) rawRefusesBadFrees() {
	p := s.raw
	taken := s.takeAll()
	lowest, highest := taken[0], taken[0]
	for _, buffer := range taken {
		if uintptr(buffer) < uintptr(lowest) {
			lowest = buffer
		}
		if uintptr(buffer) > uintptr(highest) {
			highest = buffer
		}
	}
	s.returns("free of nil", p.free(nil), ErrStale)
	s.returns("free of a pointer below the pool", p.free(suiteOffset(lowest, -p.stride)), ErrStale)
	s.returns("free of a pointer past the pool", p.free(suiteOffset(highest, p.stride)), ErrStale)
	for i := range suiteRawPools {
		if other := &suiteRawPools[i]; other != p {
			s.returns("free of another pool's buffer", other.free(lowest), ErrStale)
		}
	}
	for _, buffer := range [...]suitePointer{lowest, taken[len(taken)/2], highest} {
		for into := 1; into < p.stride; into += 1 + into/64 {
			s.returns("free of an interior pointer", p.free(suiteOffset(buffer, into)), ErrStale)
		}
	}
	s.that("a refused free gives nothing back", p.get() == nil)

	first := taken[0]
	s.ok("free", p.free(first))
	s.returns("a second free, with the rest in use", p.free(first), ErrStale)
	s.that("the one free buffer comes back", p.get() == first)
	s.that("it comes back only once", p.get() == nil)
	suiteFill(suiteBytesAt(first, p.size), 0)
	s.putAll(taken)
	for _, buffer := range taken {
		s.returns("a second free", p.free(buffer), ErrStale)
	}
	s.putAll(s.takeAll())
}
