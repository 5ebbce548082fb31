//mmgen:file hasStats

package mem

import "io"

// WriteStats writes tables of every pool, and of every task that holds something.
// {hasHeap} A table of the heap comes first.
// It uses no buffer, so it makes many small Writes, which suits a UART. It returns w's first error.
//
// Linear in the tasks times the buffers. It calls w without the lock. Not for interrupt handlers.
func WriteStats(w io.Writer) error {
	s := lock()
	err := System.errIfEnded()
	unlock(s)
	out := tableWriter{w, err.orNil()}
	if hasHeap {
		out.heap()
	}
	if hasPools || hasTaskPools {
		out.pools()
	}
	if hasRaw {
		out.heading("raw pool", "size", "in use", "count")
		writeRawRows(&out)
	}
	if hasQueues {
		out.queues()
	}
	out.tasks()
	return out.err
}

//mmgen:if hasHeap
func (out *tableWriter) heap() {
	s := HeapStats()
	out.heading("heap", "size", "free", "largest", "lowest", "blocks", "tasks")
	out.row("", s.Size, s.Free, s.Largest, s.LowestFree, s.Blocks, s.Tasks)
	out.heading("events", "refused", "waits", "moves", "leaks")
	out.row("", s.Refused, s.Waits, s.Moves, s.Leaks)
	out.heading("bytes", "moved", "returned", "leaked")
	out.row("", s.BytesMoved, s.BytesReturned, s.BytesLeaked)
	if hasRegions {
		out.heading("region", "size", "free", "largest")
		for n := range regionCount {
			r := RegionStats(n)
			out.numberAsLabel(uint(n))
			out.cells(r.Size, r.Free, r.Largest)
		}
	}
}

//mmgen:if hasQueues
func (out *tableWriter) queues() {
	out.heading("queue", "depth", "length", "peak", "sent", "refused", "waits")
	for q := Queue(1); q.exists(); q++ {
		s := q.Stats()
		out.row(queueNames[q-1], s.Depth, s.Length, s.Peak, s.Sent, s.Refused, s.Waits)
	}
}

//mmgen:if hasPools || hasTaskPools
func (out *tableWriter) pools() {
	out.heading("pool", "size", "in use", "shared", "capacity", "peak", "count", "refused", "waits", "moves")
	for n := uint32(1); n < poolSlots; n++ {
		state := lock()
		p := poolIndex(n).id()
		unlock(state)
		s := p.Stats()
		if s.Size != 0 {
			out.row(p.label(), s.Size, s.InUse, s.Shared, s.Capacity, s.Peak, s.Count, s.Refused, s.Waits, s.Moves)
		}
	}
}

//mmgen:if hasPools || hasTaskPools
func (p Pool) label() string {
	if !hasPools || hasTaskPools && !p.named() {
		return "NewPool"
	}
	return poolNames[p-1]
}

func (out *tableWriter) tasks() {
	out.heading("task", "buffers", "blocks", "shared", "pinned", "bytes")
	for n := uint32(systemSlot); n < taskSlots && out.err == nil; n++ {
		state := lock()
		t := taskIndex(n).task()
		name := t.name()
		unlock(state)
		s, _ := t.Stats() // A slot that has no task gives zeros.
		if s.Bytes == 0 {
			continue
		}
		switch {
		case len(name) != 0:
			out.label(name)
		case t == System:
			out.label("System")
		default:
			out.numberAsLabel(uint(t))
		}
		out.cells(s.Buffers, s.Blocks, s.Shared, s.Pinned, s.Bytes)
	}
}

// A tableWriter writes only pieces of constant strings. So it needs no buffer, and any number
// of tasks may each have one at once. After an error it writes nothing more.
type tableWriter struct {
	w   io.Writer
	err error
}

const (
	labelWidth = max(longestName, len("4294967295"))
	cellWidth  = len(" capacity")
)

func (out *tableWriter) heading(label string, titles ...string) {
	out.label(label)
	for _, title := range titles {
		out.spaces(cellWidth - len(title))
		out.text(title)
	}
	out.text("\n")
}

func (out *tableWriter) row(label string, values ...int) {
	out.label(label)
	out.cells(values...)
}

func (out *tableWriter) label(text string) {
	out.text(text)
	out.spaces(labelWidth - len(text))
}

func (out *tableWriter) numberAsLabel(n uint) {
	out.number(n)
	out.spaces(labelWidth - digitsIn(n))
}

func (out *tableWriter) cells(values ...int) {
	for _, v := range values {
		out.spaces(max(cellWidth-digitsIn(uint(v)), 1))
		out.number(uint(v))
	}
	out.text("\n")
}

func (out *tableWriter) spaces(n int) {
	const blank = "        "
	for ; n > 0; n -= len(blank) {
		out.write(readOnlyBytes(blank)[:min(n, len(blank))])
	}
}

func (out *tableWriter) number(n uint) {
	unit := uint(1)
	for n/unit >= 10 {
		unit *= 10
	}
	for ; unit != 0; unit /= 10 {
		out.write(readOnlyBytes("0123456789")[n/unit%10:][:1])
	}
}

func digitsIn(n uint) int {
	digits := 1
	for ; n >= 10; n /= 10 {
		digits++
	}
	return digits
}

func (out *tableWriter) text(s string) { out.write(readOnlyBytes(s)) }

func (out *tableWriter) write(text []byte) {
	if out.err == nil && len(text) != 0 {
		_, out.err = out.w.Write(text)
	}
}
