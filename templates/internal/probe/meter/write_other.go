//go:build !s3c2800

package meter

func write(_, _ uintptr) { panic("the meter is a device of the board model") }
