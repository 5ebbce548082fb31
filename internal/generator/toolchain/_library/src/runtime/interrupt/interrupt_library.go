//go:build mmgen_library

package interrupt

// TinyGo's runtime does not compile without these. A C library uses none of the
// runtime: were one of them left in it, mmgen would refuse the undefined symbol.

type State uint32

func Disable() State

func Restore(state State)

func In() bool
