//mmgen:file hasTypes

package mem

// zeroed finishes a typed Take. It is given what Take returned.
func zeroed[T any](b Buf, data []byte, err error) (Buf, *T, error) {
	clear(data)
	return b, bufferAt[T](startOf(data)), err
}

// pinFrom is Pin for a buffer that must be p's. A Buf never changes its pool, so the test may come in an earlier section.
func (t Task) pinFrom(p Pool, b Buf) (address, error) {
	s := lock()
	_, refusal := t.holdOn(b)
	if refusal == 0 && handle(b).pool() != poolIndex(p) {
		refusal = ErrType
	}
	unlock(s)
	if refusal != 0 {
		return nil, refusal
	}
	data, err := t.Pin(b)
	return startOf(data), err
}
