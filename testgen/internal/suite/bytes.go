package suite

import "unsafe"

// Each buffer is filled with a pattern of its own, in which a byte depends on
// its place. So an overlap shows, and so does a copy that is short or shifted.

func suitePatternByte(seed uint32, at int) byte {
	return byte((seed*0x85ebca6b + uint32(at)*0x9e3779b1) >> 24)
}

func suiteFill(data []byte, seed uint32) {
	for i := 0; i < len(data); i += suiteByteStep {
		data[i] = suitePatternByte(seed, i)
	}
	data[len(data)-1] = suitePatternByte(seed, len(data)-1)
}

// suiteMismatch returns the index of the first wrong byte, or else len(data).
func suiteMismatch(data []byte, seed uint32) int {
	for i := 0; i < len(data); i += suiteByteStep {
		if data[i] != suitePatternByte(seed, i) {
			return i
		}
	}
	if last := len(data) - 1; data[last] != suitePatternByte(seed, last) {
		return last
	}
	return len(data)
}

func (s *suite) hasPattern(data []byte, seed uint32) {
	s.equal("bytes that kept their value", suiteMismatch(data, seed), len(data))
}

func suiteScribble(data []byte) {
	for n := copy(data, "\xa5\x5a\xff\x01\xc3"); n < len(data); {
		n += copy(data[n:], data[:n])
	}
}

// hasShape checks the size and the alignment of a buffer's bytes.
func (s *suite) hasShape(data []byte, size, align int) {
	s.equal("len", len(data), size)
	s.equal("cap", cap(data), size)
	s.equal("bytes past the alignment", int(suiteAddress(data)%uintptr(align)), 0)
}

func suiteAddress(data []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(data))) }

// suiteOverrun returns data and so many bytes after it.
func suiteOverrun(data []byte, more int) []byte {
	return unsafe.Slice(unsafe.SliceData(data), len(data)+more)
}

//mmgen:if hasTypes
func suiteBytesOf[T any](p *T) []byte {
	if p == nil {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p))
}

// A suitePointer is a buffer of any raw pool.
//
//mmgen:if hasRaw
type suitePointer unsafe.Pointer

//mmgen:if hasRaw
func suiteBytesAt(p suitePointer, size int) []byte { return unsafe.Slice((*byte)(p), size) }

//mmgen:if hasRaw
func suiteOffset(p suitePointer, by int) suitePointer {
	return suitePointer(unsafe.Add(unsafe.Pointer(p), by))
}
