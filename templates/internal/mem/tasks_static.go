//mmgen:file hasStatic

package mem

// A pool is an array of buffers, and a bitmap of the free ones. A handle is a word
// of the bitmaps in its high bits, and a bit of that word in the rest.
// {manyWords} Each pool has a stack of its words that have a free buffer.
// {!manyWords} Each pool has one word, which has the pool's number.
type staticPools struct {
	words [wordCount]bitmapWord
	//mmgen:if manyWords
	open [namedPools]wordRef
}

type bitmapWord struct {
	free word // a set bit is a free buffer
	//mmgen:if manyWords
	next wordRef // in the stack
	//mmgen:if manyWords && !onePool
	pool poolIndex
}

// A staticPool is what the spec says of a pool.
type staticPool struct {
	memory       address
	size, stride offset // bytes: what a holder gets, and from one buffer to the next
	first, end   handle
}

//go:nobounds
func (p poolIndex) spec() *staticPool {
	if onePool {
		return &staticPoolSpecs[0]
	}
	return &staticPoolSpecs[uint32(p)-1]
}

//go:nobounds
func wordAt(n uint32) *bitmapWord { return &m.static.words[n-1] }

//mmgen:if manyWords
//go:nobounds
func (p poolIndex) top() *wordRef {
	if onePool {
		return &m.static.open[0]
	}
	return &m.static.open[uint32(p)-1]
}

func (h handle) word() uint32 { return uint32(h >> slotBits) }
func (h handle) bit() word    { return 1 << (h % (1 << slotBits)) }

//go:nobounds
func (h handle) bitmap() *bitmapWord { return &m.static.words[(h-firstHandle)>>slotBits] }

func initStatic() {
	for p := poolIndex(1); p <= namedPools; p++ {
		for h := p.spec().end - 1; h >= p.spec().first; h-- {
			if manyWords && !onePool {
				h.bitmap().pool = p
			}
			h.at().generation = generation(epoch)
			h.markFree()
			if hasGuards {
				poison(h.guarded())
			}
		}
	}
}

func (h handle) markFree() {
	w := h.bitmap()
	if manyWords && w.free == 0 {
		w.next, *h.pool().top() = *h.pool().top(), wordRef(h.word())
	}
	w.free |= h.bit()
	h.at().holding = 0
}

// release frees a buffer.
// {hasSleep} It goes straight to the most urgent task that sleeps on its pool, so no newcomer can come between.
//
//go:inline
func (h handle) release() {
	h.expire()
	// {hasSleep && !onePool} It is quicker to see that nobody sleeps at all than to find the pool.
	if hasSleep && h.bitmap().free == 0 && (onePool || firstSleeper() != 0) && h.pool().hasSleepers() {
		h.handOver()
		return
	}
	if hasStats {
		h.pool().counts().inUse--
	}
	h.markFree()
}

func (c *checker) checkStatic() {
	for p := poolIndex(1); p <= namedPools; p++ {
		//mmgen:if manyWords
		open := 0
		for h := p.spec().first; h < p.spec().end || h%(1<<slotBits) != 0; h++ {
			free := h.bitmap().free
			c.expect((free&h.bit() != 0) == (h < p.spec().end && h.at().holding == 0) && free>>1>>(1<<slotBits-1) == 0, badHandle)
			if manyWords && h.bit() == 1 && c.expect(h.pool() == p, badPool) && free != 0 {
				open++
			}
			if hasStats && h < p.spec().end && h.at().holding != 0 {
				c.sums.pools += weight(uint32(p))
			}
			c.next()
		}
		if manyWords {
			for n := uint32(*p.top()); n != 0 && open >= 0 && c.expect(n <= wordCount, badPool); n = uint32(wordAt(n).next) {
				c.total(wordAt(n).free != 0 && handle(n<<slotBits).pool() == p, badPool)
				open--
				c.next()
			}
			c.total(open == 0, badPool)
		}
	}
}
