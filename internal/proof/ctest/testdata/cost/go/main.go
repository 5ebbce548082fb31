// The same calls as cost.c, each between two marks.
package main

import (
	"device"
	"device/s3c2800"
	"os"

	mem "example.com/mem"
)

var (
	task, other mem.Task
	pool        mem.Pool
	wait        mem.Wait
	buf         mem.Buf
	data        []byte
	raw         *[64]byte
	size        int
	failed      bool
)

//export mark
//go:noinline
func mark() { device.Asm("") }

func note(err error) {
	if err != nil {
		failed = true
	}
}

//go:noinline
func measure() {
	var err error
	mark()
	mark()

	mark()
	buf, err = tryGet(task, pool)
	note(err)
	mark()

	mark()
	data, err = pin(task, buf)
	note(err)
	mark()

	mark()
	note(unpin(task, buf))
	mark()

	mark()
	size, err = sizeOf(task, buf)
	note(err)
	mark()

	mark()
	note(give(task, buf, other))
	mark()

	mark()
	note(free(other, buf))
	mark()

	mark()
	buf, err = get(task, pool, wait)
	note(err)
	mark()

	mark()
	note(share(task, buf, other))
	mark()

	mark()
	buf, err = alloc(task, size, wait)
	note(err)
	mark()

	mark()
	note(free(task, buf))
	mark()

	mark()
	raw = getRaw()
	mark()

	mark()
	note(freeRaw(raw))
	mark()
}

func main() {
	s3c2800.Timer0.Stop()
	mem.Init()
	task, _ = mem.NewTask(1)
	other, _ = mem.NewTask(1)
	pool, _ = mem.Fit(100)
	wait = mem.Wait(pool) // any value that is no constant
	measure()
	if failed || len(data) != size {
		os.Exit(1)
	}
}
