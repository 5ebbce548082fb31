//go:build tinygo

//mmgen:file hasHooks

// The files of this layer are only translated to C, and no Go compiler builds them. An exported call of an earlier
// layer becomes the function of that name in mm.h by itself. This layer has those that need another form, and the port.
package mem

// errNull is for a null pointer, which no Go call can be given.
const errNull errorCode = 64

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
func cStrerror(err errorCode) string {
	switch err {
	case 0:
		return "no error"
	case ErrNoMemory:
		return "no memory"
	case ErrTimeout:
		return "timed out"
	case ErrStale:
		return "freed or forged handle or pointer"
	case ErrNotHolder:
		return "not a holder"
	case ErrPinned:
		return "pinned"
	case ErrNotPinned:
		return "not pinned"
	case ErrTask:
		return "ended or forged task"
	case ErrSize:
		return "bad size"
	case ErrLimit:
		return "limit reached"
	case ErrCorrupt:
		return "corrupt"
	//mmgen:if hasQuotas
	case ErrQuota:
		return "over quota"
	//mmgen:if hasTasks
	case ErrInit:
		return "mm_init has not run"
	//mmgen:if hasTasks
	case ErrCanceled:
		return "canceled"
	//mmgen:if hasQueues
	case ErrFull:
		return "queue full"
	//mmgen:if hasQueues
	case ErrEmpty:
		return "queue empty"
	case errNull:
		return "null pointer"
	default:
		return "unknown error"
	}
}
