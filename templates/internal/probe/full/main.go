// Full is firmware that keeps asking of a heap that three pools have filled.
package main

import (
	"errors"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

const (
	rounds    = 2000
	pinEvery  = 40
	mostCount = 4096
)

var sizes = [...]int{48, 200, 720}

var (
	random workload.Random
	task   mem.Task
	room   [mostCount]mem.Buf
	loose  []mem.Buf // held, and not pinned
)

func main() {
	meter.Watch("Get", callGet)

	fill()
	meter.Scene("full heap")
	exchange(func(mem.Pool) { meter.Figure("refused", 1) })
	meter.Pause()

	// This is a run of its own, so that the repeats are no part of the mean above.
	fill()
	exchange(func(p mem.Pool) {
		meter.Scene("refused again")
		served := ask(p)
		meter.Pause()
		if served {
			meter.Figure("served at the second try", 1)
		}
	})
	must(mem.Check())
}

// fill asks random pools until one refuses, and pins some of the buffers for good.
func fill() {
	mem.Init()
	var err error
	task, err = mem.NewTask(0)
	must(err)
	random, loose = workload.Seed, room[:0]
	for n := 1; ask(anyPool()); n++ {
		if last := len(loose) - 1; n%pinEvery == 0 {
			_, err = task.Pin(loose[last])
			must(err)
			loose = loose[:last]
		}
	}
}

// exchange frees one random buffer and asks for two, again and again.
func exchange(refused func(mem.Pool)) {
	for range rounds {
		i, last := random.Below(len(loose)), len(loose)-1
		must(task.Free(loose[i]))
		loose[i], loose = loose[last], loose[:last]
		for range 2 {
			if p := anyPool(); !ask(p) {
				refused(p)
			}
		}
	}
}

func anyPool() mem.Pool {
	p, err := mem.Fit(sizes[random.Below(len(sizes))])
	must(err)
	return p
}

func ask(p mem.Pool) bool {
	b, err := callGet(task, p, mem.NoWait)
	if errors.Is(err, mem.ErrNoMemory) {
		return false
	}
	must(err)
	loose = append(loose, b)
	return true
}

//go:noinline
func callGet(t mem.Task, p mem.Pool, w mem.Wait) (mem.Buf, error) { return t.Get(p, w) }

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}
