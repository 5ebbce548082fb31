//go:build tinygo

//mmgen:file hasHooks

// The files of this layer are only translated to C, and no Go compiler builds them. An exported call of an earlier
// layer becomes the function of that name in mm.h by itself. This layer has those that need another form, and the port.
package mem

// A status is an mm_err: zero, an errorCode, or statusNull.
type status int32

// These are for a null pointer, which no Go call can be given.
const (
	errNull    errorCode = 64
	statusNull           = status(errNull)
)

//export mm_check
func cCheck() error {
	if findCorruption() != 0 {
		return ErrCorrupt
	}
	return nil
}

//export mm_check_why
func cCheckWhy(text *byte, size uintptr) error {
	found := findCorruption()
	storeText(text, size, found.Error())
	if found != 0 {
		return ErrCorrupt
	}
	return nil
}

//export mm_strerror
func cStrerror(err status) string {
	switch err {
	case 0:
		return "no error"
	case status(ErrNoMemory):
		return "no memory"
	case status(ErrTimeout):
		return "timed out"
	case status(ErrStale):
		return "freed or forged handle or pointer"
	case status(ErrNotHolder):
		return "not a holder"
	case status(ErrPinned):
		return "pinned"
	case status(ErrNotPinned):
		return "not pinned"
	case status(ErrTask):
		return "ended or forged task"
	case status(ErrSize):
		return "bad size"
	case status(ErrLimit):
		return "limit reached"
	case status(ErrCorrupt):
		return "corrupt"
	//mmgen:if hasQuotas
	case status(ErrQuota):
		return "over quota"
	//mmgen:if hasTasks
	case status(ErrInit):
		return "mm_init has not run"
	//mmgen:if hasTasks
	case status(ErrCanceled):
		return "canceled"
	//mmgen:if hasQueues
	case status(ErrFull):
		return "queue full"
	//mmgen:if hasQueues
	case status(ErrEmpty):
		return "queue empty"
	case statusNull:
		return "null pointer"
	default:
		return "unknown error"
	}
}
