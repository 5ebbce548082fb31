// Thrash sets two pools against each other in a full heap, and prints as JSON how many
// bytes the manager copied for how many requests.
package main

import (
	"encoding/json"
	"log"
	"os"
	"strconv"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

const requests = 20000

var sizes = [2]int{128, 512}

type buffer struct {
	handle mem.Buf
	size   int
}

type load struct {
	random workload.Random
	live   []buffer
	bytes  int
}

func main() {
	figures := map[string]int{"requests": requests, "turns": takeTurns()}
	for _, percent := range []int{90, 95} {
		name := strconv.Itoa(percent)
		figures[name], figures[name+" refused"] = exchange(percent)
	}
	must(json.NewEncoder(os.Stdout).Encode(figures))
}

// takeTurns fills the heap until one more buffer of either size fits, but not one of
// each. Then the pools take turns at that room. Nothing else has to move for it.
func takeTurns() (copied int) {
	l := start()
	for l.get(l.randomSize()) {
	}
	for !l.eachFits() {
		l.free(l.random.Below(len(l.live)))
	}
	before := mem.HeapStats().BytesMoved
	for range requests / 2 {
		if !l.eachFits() {
			log.Fatal("the room that both pools had is gone")
		}
	}
	return mem.HeapStats().BytesMoved - before
}

func (l *load) eachFits() bool {
	for _, size := range sizes {
		if !l.get(size) {
			return false
		}
		l.free(len(l.live) - 1)
	}
	return true
}

// exchange keeps the heap so full, and replaces random buffers with ones of either size.
func exchange(percent int) (copied, refused int) {
	l := start()
	most := mem.HeapStats().Size * percent / 100
	for range requests {
		size := l.randomSize()
		for l.bytes+size > most {
			l.free(l.random.Below(len(l.live)))
		}
		if !l.get(size) {
			refused++
			l.free(l.random.Below(len(l.live)))
		}
	}
	return mem.HeapStats().BytesMoved, refused
}

func start() *load {
	mem.Init()
	return &load{random: workload.Seed}
}

func (l *load) randomSize() int { return sizes[l.random.Below(len(sizes))] }

func (l *load) get(size int) bool {
	pool, err := mem.Fit(size)
	must(err)
	b, err := mem.System.Get(pool, mem.NoWait)
	if err == nil {
		l.live = append(l.live, buffer{b, size})
		l.bytes += size
	}
	return err == nil
}

func (l *load) free(i int) {
	must(mem.System.Free(l.live[i].handle))
	l.bytes -= l.live[i].size
	l.live[i] = l.live[len(l.live)-1]
	l.live = l.live[:len(l.live)-1]
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
