// Hello is the smallest product: one pool, and a task that forgets to free.
package main

import (
	"fmt"
	"log"

	"github.com/mmgen/mmgen/examples/hello/mem"
)

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate mem/mmgen.yaml

func main() {
	mem.Init()

	// The pool has four buffers. The fifth task gets one that an ended task left.
	for range 5 {
		if err := mem.Run(0, greet); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(mem.HeapStats().Leaks, "forgotten buffers were collected on the way")
}

func greet(task mem.Task) error {
	// A buffer is a handle: the manager may move its bytes, except while they are pinned.
	buf, err := task.Get(mem.PoolMessage, mem.NoWait)
	if err != nil {
		return err
	}
	return task.With(buf, func(data []byte) {
		n := copy(data, "hello")
		fmt.Printf("%s, in a buffer of %d bytes\n", data[:n], len(data))
	}) // and no task.Free(buf)
}
