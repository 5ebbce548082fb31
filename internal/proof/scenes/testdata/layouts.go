//mmgen:file hasBlocks && hasCompaction && hasStats

package suite

// These cases lay the heap out at random, ask for a block, and look at what
// reclaiming disturbed. It must be no more than the request needed.

type suitePieceKind uint8

const (
	suiteGap suitePieceKind = iota
	suiteBlock
	suitePinned
	suiteChunk
)

// A suitePiece is a stretch of the arena. A layout is pieces in order of address.
type suitePiece struct {
	kind  suitePieceKind
	bytes int
	slots int
	bufs  []Buf
	at    []uintptr
}

func (p *suitePiece) spare() bool  { return p.kind == suiteChunk && len(p.bufs) == 0 }
func (p *suitePiece) sparse() bool { return p.kind == suiteChunk && len(p.bufs) <= p.slots/2 }

// lay makes a layout of some kinds of piece, below a pinned block that fills the heap.
func (s *suite) lay(random *suiteSource, kinds ...suitePieceKind) []suitePiece {
	s.restart()
	handles := 0
	Reclaim()
	if hasPools && s.pool != nil {
		s.nextChunkBytes()
		handles = s.pool.reserve
	}
	pieces := make([]suitePiece, suitePieces)
	for i := range pieces {
		p, free := &pieces[i], HeapStats().Free
		if p.kind = kinds[random.draw(len(kinds))]; p.kind == suiteChunk {
			p.bufs = s.wholeChunk(suiteBuffers-handles-suitePieces-2, free)
		}
		if len(p.bufs) == 0 {
			p.bufs = []Buf{s.alloc(System, 8+8*random.draw(8))}
			if p.kind == suiteChunk {
				p.kind = suiteGap
			}
		}
		p.bytes, p.slots = free-HeapStats().Free, len(p.bufs)
		handles += p.slots
	}
	rest, err := System.Alloc(HeapStats().Free-suiteCanary, NoWait)
	s.ok("Alloc of the rest", err)
	s.pin(System, rest)
	for i := range pieces {
		s.thin(&pieces[i], random)
	}
	return pieces
}

// wholeChunk takes all of a new chunk's buffers, if there is room for one.
func (s *suite) wholeChunk(handles, bytes int) (bufs []Buf) {
	p := s.pool
	if handles < p.chunk || bytes < p.chunkRoom()+suitePieces*suiteSpan(64)+64 || p.pool.Stats().InUse == p.count {
		return nil
	}
	for len(bufs) == 0 || p.pool.Stats().InUse < p.pool.Stats().Capacity {
		bufs = append(bufs, s.obtain(System))
	}
	return bufs
}

func (s *suite) thin(p *suitePiece, random *suiteSource) {
	keep := 1
	switch p.kind {
	case suiteGap:
		keep = 0
	case suiteChunk:
		keep = [...]int{0, random.draw(p.slots), p.slots / 2, p.slots/2 + 1, p.slots / 4}[random.draw(5)]
	case suitePinned:
		s.pin(System, p.bufs[0])
	default:
	}
	for len(p.bufs) > keep {
		i := random.draw(len(p.bufs))
		s.ok("Free", System.Free(p.bufs[i]))
		p.bufs = append(p.bufs[:i], p.bufs[i+1:]...)
	}
	for _, b := range p.bufs {
		p.at = append(p.at, s.intact(System, b))
	}
}

// fate reports whether p's buffers have moved at all, and whether otherwise than down together.
func (s *suite) fate(p *suitePiece) (moved, scattered bool) {
	for i, b := range p.bufs {
		at := s.intact(System, b)
		moved = moved || at != p.at[i]
		scattered = scattered || at > p.at[i] || at-p.at[i] != s.intact(System, p.bufs[0])-p.at[0]
	}
	return moved, scattered
}

// suiteLongest returns the most bytes that lie side by side in pieces of some sort.
func suiteLongest(pieces []suitePiece, sort func(*suitePiece) bool) (longest, total int) {
	run := 0
	for i := range pieces {
		if run += pieces[i].bytes; sort(&pieces[i]) {
			total += pieces[i].bytes
		} else {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest, total
}

func (p *suitePiece) gap() bool { return p.kind == suiteGap }

// Exactly those blocks slide that lie between the lowest gaps that add up to the need.
func (s *suite) slidesTheFewest() {
	random := suiteSourceOf(1)
	for range s.steps / 80 {
		pieces := s.lay(&random, suiteGap, suiteGap, suiteGap, suiteBlock, suiteBlock, suiteBlock, suiteBlock, suitePinned)
		longest, free := suiteLongest(pieces, (*suitePiece).gap)
		need := max(longest, suiteCanary) + 8 + 8*random.draw((free-longest)/8+1)
		first, last := suiteWindow(pieces, need)
		_, err := System.Alloc(need-suiteCanary, NoWait)
		if last == len(pieces) {
			s.returns("Alloc of more than any stretch has", err, ErrNoMemory)
			first = last
		} else {
			s.ok("Alloc", err)
		}
		for i := range pieces {
			moved, _ := s.fate(&pieces[i])
			s.that("a block slides only if it is in the way", moved == (first < i && i < last && !pieces[i].gap()))
		}
	}
}

// suiteWindow returns the first and the last of the lowest gaps that add up to need with no pin between.
func suiteWindow(pieces []suitePiece, need int) (first, last int) {
	for last = range pieces {
		if !pieces[last].gap() || last+1 < len(pieces) && pieces[last+1].gap() {
			continue
		}
		sum := 0
		for first = last; first >= 0 && pieces[first].kind != suitePinned; first-- {
			if pieces[first].gap() {
				sum += pieces[first].bytes
			}
			if sum >= need {
				return first, last
			}
		}
	}
	return 0, len(pieces)
}

// The remedies, from the cheapest: a gap, unused chunks, sliding,
// packing the chunks that are at most half full, and packing any.
//
//mmgen:if hasPools
func (s *suite) cheapestRemedyComesFirst() {
	random, chunk := suiteSourceOf(2), suiteSpan(s.pool.chunk*s.pool.stride)
	for range s.steps / 8 / len(suitePools) {
		pieces := s.lay(&random, suiteGap, suiteBlock, suiteChunk, suiteChunk, suiteChunk)
		gap, free := suiteLongest(pieces, (*suitePiece).gap)
		run, spare := suiteLongest(pieces, func(p *suitePiece) bool { return p.gap() || p.spare() })
		pool, before := s.pool.pool.Stats(), HeapStats()
		sparse := free + suiteSparseBytes(pieces, pool.Capacity-pool.InUse)
		most := free + (pool.Capacity-pool.InUse)*((s.pool.stride+7)&^7)
		need := [...]int{run, run + 8, spare, spare + 8, sparse, most + 8, 8 * random.draw(most/8+1)}[random.draw(7)]
		need = min(max(need, suiteSpan(1)), suiteLargest+suiteCanary)

		_, err := System.Alloc(need-suiteCanary, NoWait)
		moves, returned := HeapStats().Moves-before.Moves, HeapStats().BytesReturned-before.BytesReturned
		switch {
		case need <= gap || need > most:
			s.equal("moves and bytes given back to no purpose", moves+returned, 0)
		case need <= run:
			s.equal("moves, with unused chunks side by side", moves, 0)
			s.between("bytes given back", returned, 1, suiteSpareFromTop(pieces, need))
		case err == nil:
			s.between("bytes given back", returned, 0, max(spare, need+chunk-1)-free)
			s.packedNoMore(pieces, need-spare, chunk, need <= sparse)
		}
		if need <= sparse {
			s.ok("Alloc", err)
		}
	}
}

// suiteSpareFromTop adds up the unused chunks, from the highest down, until they and the gaps beside them hold need.
func suiteSpareFromTop(pieces []suitePiece, need int) (bytes int) {
	for i, run := len(pieces)-1, 0; i >= 0 && run < need; i-- {
		switch p := &pieces[i]; {
		case p.spare():
			bytes, run = bytes+p.bytes, run+p.bytes
		case p.gap():
			run += p.bytes
		default:
			run = 0
		}
	}
	return bytes
}

// suiteSparseBytes adds up the unused chunks, and from the top those at most half full, as far as the pool has slots to spare.
func suiteSparseBytes(pieces []suitePiece, slots int) (bytes int) {
	for _, unused := range [...]bool{true, false} {
		for i := len(pieces) - 1; i >= 0; i-- {
			if p := &pieces[i]; p.sparse() && p.spare() == unused && p.slots <= slots {
				bytes, slots = bytes+p.bytes, slots-p.slots
			}
		}
	}
	return bytes
}

func (s *suite) packedNoMore(pieces []suitePiece, lacking, chunk int, sparseWillDo bool) {
	emptied := 0
	for i := range pieces {
		if _, scattered := s.fate(&pieces[i]); scattered {
			s.that("buffers are packed only if unused chunks will not do", lacking > 0)
			s.that("the sparse chunks are emptied first", pieces[i].sparse() || !sparseWillDo)
			emptied += pieces[i].bytes
		}
	}
	s.between("bytes of the chunks that were emptied", emptied, 0, max(lacking, 0)+chunk-1)
}
