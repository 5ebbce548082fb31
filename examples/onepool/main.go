//go:build tinygo

// Onepool is firmware for a Cortex-M3 with one static pool. It shows what that has over
// a plain free list: a leak comes back, and a stale free does no harm.
//
//	make onepool
package main

import "github.com/mmgen/mmgen/examples/onepool/mem"

func main() {
	mem.Init()
	println("buffers leaked:", leak())
	println("buffers collected:", mem.Collect())
	freeTwice(mem.System)
}

// leak has a task take every buffer, and end without freeing any.
func leak() (taken int) {
	task, err := mem.NewTask(1)
	check(err)
	for {
		if _, _, err := task.TryTake(mem.PoolFrame); err != nil {
			check(task.Exit())
			return taken
		}
		taken++
	}
}

// freeTwice frees a buffer again once its memory has a new use. A free list would hand that memory out twice.
func freeTwice(task mem.Task) {
	stale, before, err := task.Take(mem.PoolFrame, mem.NoWait)
	check(err)
	check(task.Release(stale))
	fresh, data, err := task.Take(mem.PoolFrame, mem.NoWait)
	check(err)
	println("same memory:", &data[0] == &before[0])

	if err := task.Release(stale); err != nil {
		println("stale free refused:", err.Error())
	}
	check(task.Release(fresh))
}

func check(err error) {
	if err != nil {
		panic(err.Error())
	}
}
