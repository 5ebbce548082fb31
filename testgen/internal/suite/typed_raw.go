//mmgen:file hasTypes || hasRawTypes

package suite

func (s *suite) isZero(data []byte) {
	for _, b := range data {
		s.equal("a byte of a new typed buffer", int(b), 0)
	}
}

//mmgen:if hasRawTypes
func (s *suite) rawGetZeroes() {
	s.putAll(s.takeAll())
	for range s.raw.count {
		s.isZero(suiteBytesAt(s.raw.get(), s.raw.size))
	}
}
