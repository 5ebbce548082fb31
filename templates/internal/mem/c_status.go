//go:build tinygo

//mmgen:file hasHooks

// This file makes the package a C library. It has the functions of mm.h, which documents them, and the
// port to the firmware's kernel, which supplies the lock through the mm_hook functions.
//
// Each function passes its arguments to a Go call, and turns the error into a status.
// The manager's logic is all in the other files.
//
// Every function keeps these rules:
//   - A null pointer for a result that is needed gives statusNull, before anything has changed.
//   - Nothing allocates, since the library has no Go allocator.

package mem

// A status is an mm_err: zero, an errorCode, or statusNull.
type status int32

// statusNull is for a null pointer, which no Go call can be given.
const statusNull status = 64

//export mm_init
func cInit() { Init() }

//export mm_check
func cCheck() status { return cCheckWhy(nil, 0) }

//export mm_check_why
func cCheckWhy(text *byte, size uintptr) status {
	err := Check()
	if err == nil {
		storeText(text, size, "")
		return 0
	}
	storeText(text, size, err.Error())
	return status(ErrCorrupt)
}

//export mm_strerror
func cStrerror(s status) *byte { return textStart(s.text()) }

// text returns the message for s. It ends with a NUL, so that C can use it where it lies.
func (s status) text() string {
	switch s {
	case 0:
		return "no error\x00"
	case status(ErrNoMemory):
		return "no memory\x00"
	case status(ErrTimeout):
		return "timed out\x00"
	case status(ErrStale):
		return "freed or forged handle or pointer\x00"
	case status(ErrNotHolder):
		return "not a holder\x00"
	case status(ErrPinned):
		return "pinned\x00"
	case status(ErrNotPinned):
		return "not pinned\x00"
	case status(ErrTask):
		return "ended or forged task\x00"
	case status(ErrSize):
		return "bad size\x00"
	case status(ErrLimit):
		return "limit reached\x00"
	case status(ErrCorrupt):
		return "corrupt\x00"
	//mmgen:if hasQuotas
	case status(ErrQuota):
		return "over quota\x00"
	//mmgen:if hasTasks
	case status(ErrInit):
		return "mm_init has not run\x00"
	case statusNull:
		return "null pointer\x00"
	default:
		return "unknown error\x00"
	}
}
