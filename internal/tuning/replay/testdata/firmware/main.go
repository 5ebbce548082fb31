// This firmware makes each call that is traced, with a mark before and after it.
package main

import (
	"unsafe"

	"firmware/mem"
)

// console stands in for os.Stdout, which needs a Go heap.
type console struct{}

func (console) Write(p []byte) (int, error) {
	print(unsafe.String(unsafe.SliceData(p), len(p)))
	return len(p), nil
}

var marks int

//go:noinline
//export mark
func mark() { marks++ }

func must(name string, err error) {
	if err != nil {
		println(name, err.Error())
		panic("failed")
	}
	println("call", name)
}

var (
	task, other mem.Task
	buf, block  mem.Buf
	pool        mem.Pool
)

// opaque keeps the compiler from specialising the manager for one argument, in one build and not the other.
func opaque[T mem.Pool | int](v T) T { return v + T(marks>>16) }

//go:noinline
func timed(name string, call func() error) {
	mark()
	err := call()
	mark()
	must(name, err)
	drain()
}

func main() {
	mem.Init()
	other, _ = mem.NewTask(1)
	timed("NewTask", func() (err error) { task, err = mem.NewTask(2); return err })
	timed("Get", func() (err error) { buf, err = task.Get(opaque(mem.Pool32), mem.NoWait); return err })
	timed("Pin", func() error { _, err := task.Pin(buf); return err })
	timed("Unpin", func() error { return task.Unpin(buf) })
	timed("Free", func() error { return task.Free(buf) })
	timed("TryGet", func() (err error) { buf, err = task.TryGet(opaque(mem.Pool64)); return err })
	timed("Alloc", func() (err error) { block, err = task.Alloc(opaque(100), mem.NoWait); return err })
	timed("Give", func() error { return task.Give(block, other) })
	timed("Share", func() error { return task.Share(buf, other) })
	timed("Free-shared", func() error { return task.Free(buf) })
	timed("refusal", func() error {
		if _, err := task.TryGet(opaque(mem.Pool64)); err == nil {
			return mem.ErrCorrupt
		}
		return nil
	})
	timed("Exit", func() error { return task.Exit() })

	pool, _ = other.NewPool(48, 3, mem.NoWait)
	buf, _ = other.Get(pool, mem.NoWait)
	_ = mem.WriteStats(console{})
	_ = other.Exit()
	mem.Collect()
	drain()
}
