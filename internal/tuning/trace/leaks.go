package trace

import (
	"cmp"
	"slices"
)

// mostLeakers bounds the tasks that Leaks names.
const mostLeakers = 100

// Held is an amount of memory.
type Held struct {
	Buffers int
	Bytes   int64
}

func (h *Held) add(size uint32) {
	h.Buffers++
	h.Bytes += int64(size)
}

// Leak is what one task held alone when it ended.
type Leak struct {
	Task string
	File string
	Line int // of its end
	Held
}

// Leaks is the memory that was never freed.
type Leaks struct {
	Tasks int    // that ended without freeing
	Total Held   // by those tasks
	Worst []Leak // of those tasks, largest first
	AtEnd Held   // by live tasks and System when a trace ended
}

func (l *Leaks) add(leak Leak) {
	l.Tasks++
	l.Total.Buffers += leak.Buffers
	l.Total.Bytes += leak.Bytes
	// Searching for one byte less puts a leak after its equals.
	at, _ := slices.BinarySearchFunc(l.Worst, leak.Bytes-1, func(w Leak, bytes int64) int { return cmp.Compare(bytes, w.Bytes) })
	l.Worst = slices.Insert(l.Worst, at, leak)
	l.Worst = l.Worst[:min(len(l.Worst), mostLeakers)]
}
