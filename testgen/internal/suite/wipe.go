//mmgen:file hasWipe && !hasGuards

package suite

//mmgen:if hasTasks
func (s *suite) noByteOutlivesItsBuffer() {
	t := s.task(0)
	b := s.obtain(t)
	data := s.pin(t, b)
	s.ok("Release", t.Release(b))
	s.wiped("bytes left by Release", data)

	b = s.obtain(t)
	data = s.pin(t, b)
	s.ok("Unpin", t.Unpin(b))
	if hasBlocks && s.pool == nil {
		s.ok("Resize", t.Resize(b, 1, NoWait))
		s.wiped("bytes left by Resize", data[1:])
	}
	s.ok("Free", t.Free(b))
	s.wiped("bytes left by Free", data)

	if hasGarbageFree {
		data = s.pin(t, s.obtain(t))
		s.ok("Exit", t.Exit())
		s.wiped("bytes left by Exit", data)
	}
}

// A key is still in use when Init is called again.
//
//mmgen:if hasTasks
func (s *suite) noByteOutlivesInit() {
	data := s.pin(System, s.obtain(System))
	Init()
	s.wiped("bytes left by Init", data)
	b, err := s.ask(System, NoWait)
	s.ok("a request for which there is room", err)
	s.wiped("bytes that the next holder finds", s.pin(System, b))
}

//mmgen:if hasRaw
func (s *suite) noRawByteOutlivesInit() {
	data := suiteBytesAt(s.raw.get(), s.raw.size)
	suiteScribble(data)
	Init()
	s.wiped("bytes left by Init", data)
}

func (s *suite) wiped(what string, data []byte) {
	left := 0
	for _, b := range data {
		left += int(min(b, 1))
	}
	s.equal(what, left, 0)
}
