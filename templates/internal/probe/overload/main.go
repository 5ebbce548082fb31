// Overload is firmware in which 100 goroutines compete for less and less of a heap.
// Each asks for a random size and waits as long as it takes, writes the bytes, lets the
// others run, and frees. internal/proof/bench/firmware/overload.c does the same with threads.
package main

import (
	"runtime"
	"strconv"
	"time"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

const (
	arenaSize = 128 << 10
	// The board model runs 200,000 instructions in a millisecond.
	warmUp = 5 * time.Millisecond
	window = 25 * time.Millisecond
)

// loads are what the tasks want, in per cent of the memory that they are left.
var loads = [...]int{50, 100, 150, 200, 400}

var (
	tasks   [100]mem.Task
	pools   [len(workload.Sizes)]mem.Pool
	running int
	turns   int // how often a goroutine has come back from letting others run
	served  int
	slept   int // requests during which another goroutine ran
)

func main() {
	for kind, size := range workload.Sizes {
		pools[kind], _ = mem.Fit(size)
	}
	measure("pools", func(t mem.Task, kind int) (mem.Buf, error) { return t.Get(pools[kind], mem.Forever) })
	measure("Alloc", func(t mem.Task, kind int) (mem.Buf, error) { return t.Alloc(workload.Sizes[kind], mem.Forever) })
}

type request func(t mem.Task, kind int) (mem.Buf, error)

// measure first finds what is just enough: the least memory with which nobody sleeps.
func measure(name string, ask request) {
	enough := 32 << 10
	for searching = true; run(ask, enough) < 0; {
		enough += 2 << 10
	}
	searching = false
	meter.Figure(name+" enough", enough)
	for _, load := range loads {
		meter.Figure(name+" "+strconv.Itoa(load), run(ask, min(enough*100/load, arenaSize-8)))
	}
}

// run leaves the tasks so many bytes, and returns the requests served in a window.
// While searching, it gives up with -1 as soon as one has slept.
func run(ask request, bytes int) int {
	mem.Init()
	ballast, err := mem.System.Alloc(arenaSize-bytes, mem.NoWait)
	must(err)
	_, err = mem.System.Pin(ballast)
	must(err)
	for i := range tasks {
		tasks[i], err = mem.NewTask(0)
		must(err)
		running++
		go work(tasks[i], ask, workload.Seed+workload.Random(i))
	}
	letRun(warmUp, false)
	served, slept = 0, 0
	took := letRun(window, searching)
	result := int(time.Duration(served) * window / max(took, 1))
	if searching && slept != 0 {
		result = -1
	}

	stopping = true
	for _, t := range &tasks {
		must(t.Exit())
	}
	for running > 0 {
		runtime.Gosched()
	}
	stopping = false
	must(mem.Check())
	return result
}

var searching, stopping bool

func letRun(d time.Duration, untilSleep bool) (took time.Duration) {
	for start := time.Now(); took < d && (!untilSleep || slept == 0); took = time.Since(start) {
		runtime.Gosched()
	}
	return took
}

func work(t mem.Task, ask request, random workload.Random) {
	for !stopping {
		before := turns
		b, err := ask(t, random.Below(len(workload.Sizes)))
		if stopping {
			break
		}
		must(err)
		if served++; turns != before {
			slept++
		}
		data, err := t.Pin(b)
		must(err)
		clear(data)
		must(t.Unpin(b))
		runtime.Gosched()
		if turns++; !stopping {
			must(t.Free(b))
		}
	}
	running--
}

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}
