package mem

// errorCode is small and constant, so returning one never allocates.
type errorCode uint8

// The errors, for errors.Is. Their values never change.
const (
	ErrNoMemory  errorCode = 1  // nothing is free, and the caller would not wait
	ErrTimeout   errorCode = 2  // a timed wait ran out
	ErrStale     errorCode = 3  // a freed or forged handle, pool or pointer
	ErrNotHolder errorCode = 4  // the task does not hold the buffer
	ErrPinned    errorCode = 5  // Free or Give while the caller has it pinned
	ErrNotPinned errorCode = 6  // Unpin without a Pin
	ErrTask      errorCode = 7  // an ended or forged task
	ErrSize      errorCode = 8  // a size or count that could never be served
	ErrLimit     errorCode = 9  // a table that the spec sizes is full
	ErrCorrupt   errorCode = 10 // Check found an invariant broken
	//mmgen:if hasQuotas
	ErrQuota errorCode = 11 // the task would hold more than its quota
)

func (e errorCode) Error() string {
	switch e {
	case ErrNoMemory:
		return "mem: no memory"
	case ErrTimeout:
		return "mem: timed out"
	case ErrStale:
		return "mem: freed or forged handle"
	case ErrNotHolder:
		return "mem: not a holder"
	case ErrPinned:
		return "mem: pinned"
	case ErrNotPinned:
		return "mem: not pinned"
	case ErrTask:
		return "mem: ended or forged task"
	case ErrSize:
		return "mem: bad size"
	case ErrLimit:
		return "mem: limit reached"
	//mmgen:if hasQuotas
	case ErrQuota:
		return "mem: over quota"
	default:
		return "mem: corrupt"
	}
}

// orNil turns the zero code, which means success, into a nil error.
func (e errorCode) orNil() error {
	if e == 0 {
		return nil
	}
	return e
}
