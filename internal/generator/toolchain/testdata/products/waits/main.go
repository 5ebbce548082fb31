// Waits in each way that the port has: until a timeout, and until another goroutine frees the buffer.
package main

import (
	"time"

	"example.com/mem"
)

// get prints the result of a Get, and whether it came less than two of a poll's naps after it was due.
func get(w mem.Wait, due time.Duration) {
	start := time.Now()
	_, err := mem.System.Get(mem.PoolOnly, w)
	late := time.Since(start) - due
	println("served:", err == nil, "on time:", late >= 0 && late < 4*time.Millisecond)
}

func main() {
	mem.Init()
	b, _ := mem.System.TryGet(mem.PoolOnly)
	time.Sleep(30 * time.Millisecond)
	get(20, 20*time.Millisecond)
	go func() {
		time.Sleep(10 * time.Millisecond)
		mem.System.Free(b)
	}()
	get(mem.Forever, 10*time.Millisecond)
}
