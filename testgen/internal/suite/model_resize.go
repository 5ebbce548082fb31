//mmgen:file hasHeap

package suite

func (s *suite) modelResize(t Task, b Buf, size int, retry bool) {
	d := &s.model
	_, want := d.claim(t, b)
	buffer := d.buffer(b)
	switch {
	case want != nil:
	case size <= 0 || size > suiteLargest || buffer.pool != nil:
		want = ErrSize
	case buffer.shared:
		want = ErrPinned
	}
	if hasQuotas && want == nil && size > buffer.size && d.overQuota(t, size-buffer.size) {
		want = ErrQuota
	}
	shortages := s.seen.shortages
	err := t.Resize(b, size, NoWait)
	if want != nil {
		s.returns("Resize", err, want)
		return
	}
	buffer = d.buffer(b) // a collection may have shifted the list
	buffer.loose = buffer.loose || !d.immovable(buffer)
	if err != nil {
		s.returns("Resize", err, ErrNoMemory)
		s.that("only a Resize that needs more of the heap is refused", suiteSpan(size) > suiteSpan(buffer.size))
		s.equal("calls of the low-memory hook", s.seen.shortages, shortages+1)
		s.cannotGrow(buffer, size)
		d.refused++
		if retry {
			s.modelReclaim()
			s.beginCall()
			s.returns("a refused Resize after Reclaim", t.Resize(b, size, NoWait), ErrNoMemory)
			d.refused++
		}
		return
	}
	kept := min(size, buffer.size)
	buffer.size = size
	data := s.pin(t, b)
	s.modelPlace(buffer, data)
	s.between("bytes that kept their value", suiteMismatch(data[:kept], buffer.seed), kept-1, kept)
	suiteFill(data, buffer.seed)
	s.ok("Unpin", t.Unpin(b))
}
