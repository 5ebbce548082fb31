// Large is firmware that keeps a heap full of large blocks, and counts the requests that
// are refused although they fit the free bytes. Nothing is pinned.
package main

import (
	"errors"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

const (
	arenaSize         = 64 << 10
	smallest, largest = 320, 7500
	rounds            = 500
)

type held struct {
	buf   mem.Buf
	bytes int
}

var (
	random = workload.Seed
	task   mem.Task
	room   [arenaSize / smallest]held
	blocks = room[:0]
	free   = arenaSize
)

func main() {
	meter.Watch("Alloc", callAlloc)
	mem.Init()
	var err error
	task, err = mem.NewTask(0)
	must(err)

	fill()
	meter.Scene("large blocks")
	for range rounds {
		freeAny()
		fill()
	}
	meter.Pause()
	must(mem.Check())
}

// fill asks for random sizes until one is refused.
func fill() {
	for {
		size := smallest + random.Below(largest-smallest+1)
		bytes := (size + 7) &^ 7
		fits := bytes <= free
		if fits {
			meter.Figure("fit", 1)
		}
		b, err := callAlloc(task, size, mem.NoWait)
		if errors.Is(err, mem.ErrNoMemory) {
			if fits {
				meter.Figure("refused that fit", 1)
			}
			return
		}
		must(err)
		blocks = append(blocks, held{b, bytes})
		free -= bytes
	}
}

func freeAny() {
	i, last := random.Below(len(blocks)), len(blocks)-1
	must(task.Free(blocks[i].buf))
	free += blocks[i].bytes
	blocks[i], blocks = blocks[last], blocks[:last]
}

//go:noinline
func callAlloc(t mem.Task, size int, w mem.Wait) (mem.Buf, error) { return t.Alloc(size, w) }

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}
