// Host times getting a buffer, writing its 256 bytes and giving it back, on a manager
// and on what Go offers in its place, and prints picoseconds as JSON. Its argument is
// the number of goroutines. The contenders take turns and each keeps its median round,
// so that a busy machine slows them alike.
package main

import (
	"encoding/json"
	"log"
	"os"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

const (
	size   = 256
	rounds = 101
	uses   = 20000 // by each goroutine in a round
)

type buffer = [size]byte

var contenders = map[string]func(mem.Task){
	"Take": take, "With": with, "sync.Pool": syncPool, "channel": channel, "make": allocate,
}

var (
	message buffer
	pool    mem.Pool
	shared  = sync.Pool{New: func() any { return new(buffer) }}
	free    = make(chan *buffer, 256)
)

func main() {
	goroutines, err := strconv.Atoi(os.Args[1])
	must(err)
	mem.Init()
	pool, err = mem.Fit(size)
	must(err)
	for range cap(free) {
		free <- new(buffer)
	}
	times := map[string][]time.Duration{}
	for range rounds {
		for name, use := range contenders {
			times[name] = append(times[name], round(goroutines, use))
		}
	}
	medians := map[string]int{}
	for name, all := range times {
		slices.Sort(all)
		medians[name] = int(all[rounds/2].Nanoseconds() * 1000 / uses)
	}
	must(json.NewEncoder(os.Stdout).Encode(medians))
}

// round returns the time of the slowest goroutine. They spin until all have a core, so that they do overlap.
func round(goroutines int, use func(mem.Task)) time.Duration {
	var done sync.WaitGroup
	var ready atomic.Int32
	took := make([]time.Duration, goroutines)
	for i := range took {
		done.Go(func() {
			must(mem.Run(0, func(t mem.Task) error {
				for n := ready.Add(1); int(n) < goroutines; {
					n = ready.Load()
				}
				start := time.Now()
				use(t)
				took[i] = time.Since(start)
				return nil
			}))
		})
	}
	done.Wait()
	return slices.Max(took)
}

//go:noinline
func write(data []byte) { copy(data, message[:]) }

func take(t mem.Task) {
	for range uses {
		b, data, err := t.Take(pool, mem.NoWait)
		must(err)
		write(data)
		must(t.Release(b))
	}
}

func with(t mem.Task) {
	for range uses {
		b, err := t.Get(pool, mem.NoWait)
		must(err)
		must(t.With(b, write))
		must(t.Free(b))
	}
}

func syncPool(mem.Task) {
	for range uses {
		b := shared.Get().(*buffer)
		write(b[:])
		shared.Put(b)
	}
}

func channel(mem.Task) {
	for range uses {
		b := <-free
		write(b[:])
		free <- b
	}
}

//go:noinline
func newBuffer() []byte { return make([]byte, size) }

func allocate(mem.Task) {
	for range uses {
		write(newBuffer())
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
