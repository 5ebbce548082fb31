//mmgen:file hasTypes

package mem

// zeroed finishes a typed Take. Given what Take returned, it clears the bytes and returns them as a *T.
func zeroed[T any](b Buf, data []byte, err error) (Buf, *T, error) {
	clear(data)
	return b, bufferAt[T](startOf(data)), err
}

// pinFrom is Pin for a buffer that must be from p. A Buf never changes its pool,
// so it is safe to test that in one section and to pin it in the next.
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
