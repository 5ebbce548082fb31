// Host times one get and put of 256 bytes on a manager and on what Go offers in its
// place, and prints picoseconds as JSON. The contenders take turns and each keeps its
// best round, so that a busy machine slows them alike.
package main

import (
	"encoding/json"
	"log"
	"os"
	"sync"
	"time"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

const (
	size   = 256
	rounds = 200
	pairs  = 50000 // a round
)

var contenders = map[string]func(){
	"sync.Pool": syncPool, "mutex": mutex, "channel": channel, "make": allocate,
	"manager": func() { manager(false) }, "pinned": func() { manager(true) },
}

func main() {
	mem.Init()
	best := map[string]int{}
	for range rounds {
		for name, run := range contenders {
			start := time.Now()
			run()
			took := int(time.Since(start).Nanoseconds() * 1000 / pairs)
			if best[name] == 0 || took < best[name] {
				best[name] = took
			}
		}
	}
	must(json.NewEncoder(os.Stdout).Encode(best))
}

func manager(pin bool) {
	pool, err := mem.Fit(size)
	must(err)
	must(mem.Run(0, func(t mem.Task) error {
		for range pairs {
			b, err := t.TryGet(pool)
			must(err)
			if pin {
				_, err = t.Pin(b)
				must(err)
				must(t.Unpin(b))
			}
			must(t.Free(b))
		}
		return nil
	}))
}

var shared = sync.Pool{New: func() any { return new([size]byte) }}

func syncPool() {
	for range pairs {
		shared.Put(shared.Get().(*[size]byte))
	}
}

var guarded struct {
	sync.Mutex
	count int
}

func mutex() {
	for range 2 * pairs {
		guarded.Lock()
		guarded.count++
		guarded.Unlock()
	}
}

func channel() {
	free := make(chan *[size]byte, 1)
	free <- new([size]byte)
	for range pairs {
		free <- <-free
	}
}

// Escaped keeps the compiler from putting the buffer on the stack.
var Escaped []byte

func allocate() {
	for range pairs {
		Escaped = make([]byte, size)
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
