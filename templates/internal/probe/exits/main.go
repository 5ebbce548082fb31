// Exits is firmware that ends tasks one by one while as many others wait for heap.
// After each Exit, it lets the goroutines run until the one that this concerns has returned.
package main

import (
	"runtime"
	"strconv"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

const (
	arenaSize = 64 << 10
	blockSize = 64
	most      = 1000
)

var (
	holders, sleepers [most]mem.Task
	started, returned int
)

func main() {
	for _, n := range [...]int{100, most} {
		crowd(n)
		end("sleepers "+strconv.Itoa(n), sleepers[:n])
		crowd(n)
		end("holders "+strconv.Itoa(n), holders[:n])
	}
}

// crowd fills the heap, with a block for each of n holders, and has n more tasks sleep for such a block.
func crowd(n int) {
	mem.Init()
	_, err := mem.System.Alloc(arenaSize-n*blockSize, mem.NoWait)
	must(err)
	for i := range n {
		holders[i], sleepers[i] = newTask(), newTask()
		_, err = holders[i].Alloc(blockSize, mem.NoWait)
		must(err)
	}
	started, returned = 0, 0
	for _, t := range sleepers[:n] {
		go sleep(t)
	}
	for started < n {
		runtime.Gosched()
	}
}

// sleep returns when t is ended or is served. Which of those it is depends on the scene.
func sleep(t mem.Task) {
	started++
	_, _ = t.Alloc(blockSize, mem.Forever)
	returned++
}

func end(name string, tasks []mem.Task) {
	meter.Scene(name)
	meter.Begin("all")
	for i, t := range tasks {
		must(t.Exit())
		for returned <= i {
			runtime.Gosched()
		}
	}
	meter.End()
	meter.Pause()
	must(mem.Check())
}

func newTask() mem.Task {
	t, err := mem.NewTask(0)
	must(err)
	return t
}

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}
