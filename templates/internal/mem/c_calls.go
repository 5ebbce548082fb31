//go:build tinygo

//mmgen:file hasHooks && hasTasks

package mem

//export mm_last_limit
func cLastLimit(text *byte, size uintptr) { storeText(text, size, LastLimit()) }

//export mm_pin
func cPin(t Task, b Buf, data **byte, size *int) error {
	if data == nil {
		return errNull
	}
	bytes, err := t.Pin(b)
	*data = start(bytes)
	if size != nil {
		*size = len(bytes)
	}
	return err
}

//mmgen:if hasQueues
//export mm_receive
func cReceive(t Task, q Queue, w Wait) (b Buf, _ *byte, _ int, _ error) {
	b, bytes, err := t.Receive(q, w)
	return b, start(bytes), len(bytes), err
}

//mmgen:if hasQueues
//export mm_try_receive
func cTryReceive(t Task, q Queue) (b Buf, _ *byte, _ int, _ error) {
	b, bytes, err := t.TryReceive(q)
	return b, start(bytes), len(bytes), err
}
