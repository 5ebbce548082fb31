package mem

import "unsafe"

// These do in Go what mm.h and harness.c do in C.

const (
	masksInterrupts = true
	linkerAligns    = false
	alignSlack      = 32 // The test has each array start at a multiple of 256.
)

func bytesFrom(p *byte, size int) []byte { return unsafe.Slice(p, size) }

func pointerPast(p *byte, n uint8) *byte { return (*byte)(unsafe.Add(unsafe.Pointer(p), n)) }

//mmgen:if hasTasks
func takeFrom(t Task, p Pool, w Wait) (Buf, *byte, error) {
	b, data, err := t.Take(p, w)
	return b, unsafe.SliceData(data), err
}

//mmgen:if hasTasks
func pinBytes(t Task, b Buf) (*byte, int, error) {
	data, err := t.Pin(b)
	return unsafe.SliceData(data), len(data), err
}

//mmgen:if hasQueues
func receiveFrom(t Task, q Queue, w Wait) (Buf, *byte, int, error) {
	b, data, err := t.Receive(q, w)
	return b, unsafe.SliceData(data), len(data), err
}

//mmgen:if hasHeap
func mallocFor(t Task, size, align int, w Wait) (*byte, error) {
	return t.allocPlainAligned(size, align, w)
}

//mmgen:if hasHeap
func reallocPointer(p *byte, size int) *byte {
	moved, _ := reallocPlain(p, size)
	return moved
}

func freePointer(p *byte) error { return freePlain(p) }

func sizeOfPointer(p *byte) int { return plainSize(p) }

func getRaw() *byte { return (*byte)(unsafe.Pointer(GetRaw())) }

func freeRaw(p *byte) error { return FreeRaw((*[rawSize]byte)(unsafe.Pointer(p))) }

func codeOf(err error) uint32 {
	code, _ := err.(errorCode)
	return uint32(code)
}

func offsetOf(p *byte) uint32 {
	for i, array := range arrays {
		start := (uintptr(unsafe.Pointer(&array[0])) + 255) &^ 255
		end := uintptr(unsafe.Pointer(&array[0])) + uintptr(len(array))
		if at := uintptr(unsafe.Pointer(p)); start <= at && at < end {
			return uint32(i)<<24 | uint32(at-start)
		}
	}
	panic("a pointer into none of the arrays")
}

type killing struct{}

func kill() { panic(killing{}) }

func wasKilledIn(call func()) (killed bool) {
	defer func() {
		why := recover()
		if _, killed = why.(killing); !killed && why != nil {
			panic(why)
		}
	}()
	call()
	return false
}

func setHandlers() {
	if hasTasks {
		OnLeak(func(l Leak) { observe(uint32(l.Task) + uint32(l.Buf) + uint32(l.Pool) + uint32(l.Size)) })
		OnLowMemory(func(t Task, size int) { observe(uint32(t) + uint32(size)) })
	}
}

type observer struct{}

func (observer) Write(text []byte) (int, error) {
	for _, c := range text {
		observe(uint32(c))
	}
	return len(text), nil
}

func observeReports() {
	if hasStats {
		_ = WriteStats(observer{})
		Walk(func(h Holding) bool {
			observe(uint32(h.Buf) + uint32(h.Holder) + uint32(h.Pool) + uint32(h.Size) + uint32(h.Pins))
			return true
		})
	}
	if hasTrace {
		_ = WriteTrace(observer{})
	}
}

func report(n uint32) { println(n) }
