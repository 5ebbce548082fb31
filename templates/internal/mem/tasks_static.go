//mmgen:file hasStatic

package mem

// A static pool is an array of buffers, and a bitmap of the free ones. The high bits of
// a handle pick a word of the bitmaps, and its low bits pick a bit of that word.
// {manyWords} Each pool keeps a stack of its words that have a free buffer.
// {!manyWords} Each pool has one word, whose number is the pool's.
type staticPools struct {
	words [wordCount]bitmapWord
	//mmgen:if manyWords
	open [namedPools]wordRef // the top of each pool's stack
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
	memory     address
	size       offset // the bytes that a holder gets
	stride     offset // the bytes from one buffer to the next
	first, end handle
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
			h.afterInit()
		}
	}
}

func (p poolIndex) hasFreeBit() bool {
	if manyWords {
		return *p.top() != 0
	}
	return wordAt(uint32(p)).free != 0
}

// takeFromBitmap gives t the lowest free buffer of a word of p's.
//
//go:inline
func (p poolIndex) takeFromBitmap(t taskIndex) handle {
	n := uint32(p)
	if manyWords {
		n = uint32(*p.top())
	}
	w := wordAt(n)
	free := w.free
	w.free &= free - 1
	h := handle(n<<slotBits | bitNumber(free^w.free))
	if manyWords && w.free == 0 {
		*p.top() = w.next
	}
	return h.grantTo(t, p)
}

// returnToBitmap frees a buffer.
//
//go:inline
func (h handle) returnToBitmap() {
	h.expire()
	if h.isAwaited() {
		h.passToSleeper()
	} else {
		h.markFree()
	}
}

func (h handle) markFree() {
	w := h.bitmap()
	if manyWords && w.free == 0 {
		w.next = *h.pool().top()
		*h.pool().top() = wordRef(h.word())
	}
	w.free |= h.bit()
	h.at().holding = 0
}

// collectAndTake serves a request if its pool has a free buffer.
// {hasGarbageFree} It first collects what ended tasks left.
//
//mmgen:if hasRequests
func (c *call) collectAndTake(s lockState, r *request) (lockState, handle, errorCode) {
	if hasGarbageFree {
		s, _ = collect(s)
	}
	err := c.task.errIfCannotAsk(Pool(r.pool))
	switch {
	case err != 0:
		return s, 0, err
	case !r.pool.hasFreeBit():
		return s, 0, ErrNoMemory
	}
	return s, r.pool.take(r.task), 0
}

func (c *checker) checkStatic() {
	for p := poolIndex(1); p <= namedPools; p++ {
		c.checkBitmap(p)
		c.next()
	}
}

// checkBitmap goes on to the end of p's last word, whose spare bits must be clear.
func (c *checker) checkBitmap(p poolIndex) {
	//mmgen:if manyWords
	open := 0
	for h := p.spec().first; h < p.spec().end || h.bit() != 1; h++ {
		free := h.bitmap().free
		isFree := h < p.spec().end && !h.inUse()
		c.expect((free&h.bit() != 0) == isFree, badHandle)
		c.expect(free>>1>>(1<<slotBits-1) == 0, badHandle) // The word may be wider than the bits that are used.
		if manyWords && h.bit() == 1 {
			c.expect(h.pool() == p, badPool)
			if free != 0 {
				open++
			}
		}
		c.next()
	}
	if manyWords {
		c.checkOpenWords(p, open)
	}
}

// checkOpenWords expects p's stack to have just those words that have a free buffer.
//
//mmgen:if manyWords
func (c *checker) checkOpenWords(p poolIndex, open int) {
	for n := uint32(*p.top()); n != 0 && open >= 0; n = uint32(wordAt(n).next) {
		c.expect(n <= wordCount, badPool)
		if c.failed() {
			return
		}
		c.total(wordAt(n).free != 0 && handle(n<<slotBits).pool() == p, badPool)
		open--
		c.next()
	}
	c.total(open == 0, badPool)
}
