// This program resizes a block in a region that has no room for two copies, and passes buffers through queues.
package main

import (
	"os"

	"example.com/mem"
)

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func main() {
	mem.Init()
	block, err := mem.System.Alloc(600, mem.NoWait)
	must(err)
	_, err = mem.System.AllocAligned(8, 64, mem.NoWait)
	must(err)
	must(mem.System.Resize(block, 900, mem.NoWait))

	must(mem.Run(1, send))
	b, _, err := mem.System.Receive(mem.QueueRx, mem.NoWait)
	must(err)
	must(mem.System.Send(mem.QueueTx, b, 1, mem.NoWait))
	mem.QueueRx.Drain()
	must(mem.WriteTrace(os.Stdout))
}

// send ends with three messages in the queue, which were pinned when it sent them.
func send(t mem.Task) error {
	for range 3 {
		b, err := t.Alloc(200, mem.NoWait)
		must(err)
		_, err = t.Pin(b)
		must(err)
		must(t.Send(mem.QueueRx, b, 1, mem.NoWait))
	}
	return nil
}
