// Hello is the smallest product: one static pool, and a task that uses a buffer.
package main

import (
	"fmt"
	"log"
	"time"

	"github.com/mmgen/mmgen/examples/hello/mem"
)

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate mem/mmgen.yaml

func main() {
	mem.Init()
	if err := mem.Run(1, greet); err != nil { // a task of priority 1, which ends on return
		log.Fatal(err)
	}
}

func greet(task mem.Task) error {
	buf, data, err := task.Take(mem.PoolMessage, mem.WaitFor(time.Second))
	if err != nil {
		return err
	}
	n := copy(data, "hello")
	fmt.Printf("%s, in a buffer of %d bytes\n", data[:n], len(data))
	return task.Release(buf) // if forgotten, it is collected once the task has ended
}
