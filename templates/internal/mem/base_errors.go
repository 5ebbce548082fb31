package mem

// An errorCode is the type of the errors that calls return. It is a small constant, so returning one never allocates.
type errorCode uint8

// These are all the errors that calls return. Compare them with == or errors.Is. Their values never change.
const (
	ErrNoMemory  errorCode = 1  // nothing is free, and the caller would not wait
	ErrTimeout   errorCode = 2  // a timed wait ran out
	ErrStale     errorCode = 3  // a buffer that has been freed, or a handle that was never valid
	ErrNotHolder errorCode = 4  // the task does not hold the buffer
	ErrPinned    errorCode = 5  // the task has the buffer pinned
	ErrNotPinned errorCode = 6  // the task has no pin of the buffer to undo
	ErrTask      errorCode = 7  // an ended or forged task
	ErrSize      errorCode = 8  // a size or count that could never be served
	ErrLimit     errorCode = 9  // a table that the spec sizes is full
	ErrCorrupt   errorCode = 10 // Check found an invariant broken
	//mmgen:if hasQuotas
	ErrQuota errorCode = 11 // the task would hold more than its quota
	//mmgen:if hasTasks
	ErrInit errorCode = 12 // Init has not run
	//mmgen:if hasTypes
	ErrType errorCode = 13 // a typed Pin of a buffer that is not from that pool
	//mmgen:if hasTasks
	ErrCanceled errorCode = 14 // the task has been canceled
	//mmgen:if hasQueues
	ErrFull errorCode = 15 // the queue is full, and the caller would not wait
	//mmgen:if hasQueues
	ErrEmpty errorCode = 16 // the queue is empty, and the caller would not wait
)

func (e errorCode) Error() string {
	return [...]string{
		ErrNoMemory: "mem: no memory", ErrTimeout: "mem: timed out", ErrStale: "mem: freed or forged handle",
		ErrNotHolder: "mem: not a holder", ErrPinned: "mem: pinned", ErrNotPinned: "mem: not pinned",
		ErrTask: "mem: ended or forged task", ErrSize: "mem: bad size", ErrLimit: "mem: limit reached",
		ErrCorrupt: "mem: corrupt",
		//mmgen:if hasQuotas
		ErrQuota: "mem: over quota",
		//mmgen:if hasTasks
		ErrInit: "mem: Init has not run",
		//mmgen:if hasTypes
		ErrType: "mem: buffer of another type",
		//mmgen:if hasTasks
		ErrCanceled: "mem: canceled",
		//mmgen:if hasQueues
		ErrFull: "mem: queue full",
		//mmgen:if hasQueues
		ErrEmpty: "mem: queue empty",
	}[e]
}

// orNil turns an errorCode into an error. Inside the package, the zero code means success.
func (e errorCode) orNil() error {
	if e == 0 {
		return nil
	}
	return e
}
