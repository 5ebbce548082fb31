package main

import "runtime/volatile"

var (
	size volatile.Register32
	kept []byte
)

func main() {
	kept = make([]byte, size.Get())
	println(kept)
}
