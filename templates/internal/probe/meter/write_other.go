//go:build !s3c2800

package meter

// A variable, or a linter would take all that follows a write for dead code.
var write = func(_, _ uintptr) { panic("the meter is a device of the board model") }
