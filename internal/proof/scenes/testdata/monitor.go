//mmgen:file hasTasks && (hasStats || hasTrace)

package suite

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

// watch runs a case on a pool and on the heap, as far as the spec has room for a request.
func (s *suite) watch(t *testing.T, body func(*suite)) {
	t.Helper()
	s.pool = nil
	for i := range suitePools {
		if suitePools[i].sure > 0 {
			s.pool = &suitePools[i]
		}
	}
	if s.pool == nil && !hasBlocks {
		t.Skip("the spec has room for no request")
	}
	if s.pool != nil {
		s.test(t, body)
	}
	if hasBlocks {
		s.pool = nil
		s.test(t, body)
	}
}

// A suiteBrokenLine takes so many Writes, and then fails.
type suiteBrokenLine struct{ left int }

func (w *suiteBrokenLine) Write(p []byte) (int, error) {
	if w.left--; w.left < 0 {
		return 0, io.ErrClosedPipe
	}
	return len(p), nil
}

// TestWriteStats holds the tables against the statistics that they show.
//
//mmgen:if hasStats
func TestWriteStats(t *testing.T) {
	suiteOnHost().watch(t, func(s *suite) {
		task := s.task(0)
		b := s.obtain(task)
		s.pin(task, b)
		if hasRaw {
			suiteRawPools[0].get()
		}
		var want []string
		row := func(label string, cells ...int) {
			want = append(want, strings.TrimSpace(label+" "+strings.Trim(fmt.Sprint(cells), "[]")))
		}
		blocks := 0
		if hasHeap {
			h := HeapStats()
			want = append(want, "heap size free largest lowest blocks tasks")
			row("", h.Size, h.Free, h.Largest, h.LowestFree, h.Blocks, h.Tasks)
			want = append(want, "events refused waits moves leaks")
			row("", h.Refused, h.Waits, h.Moves, h.Leaks)
			want = append(want, "bytes moved returned leaked")
			row("", h.BytesMoved, h.BytesReturned, h.BytesLeaked)
			blocks = h.Blocks
			if hasRegions {
				want = append(want, "region size free largest")
				for n := range suiteRegions {
					row(fmt.Sprint(n), RegionStats(n).Size, RegionStats(n).Free, RegionStats(n).Largest)
				}
			}
		}
		if hasPools || hasTaskPools {
			want = append(want, "pool size in use shared capacity peak count refused waits moves")
		}
		for _, pool := range suitePools {
			p := pool.pool.Stats()
			row(pool.specName, p.Size, p.InUse, p.Shared, p.Capacity, p.Peak, p.Count, p.Refused, p.Waits, p.Moves)
		}
		if hasRaw {
			want = append(want, "raw pool size in use count")
			for i, pool := range suiteRawPools {
				row(pool.specName, pool.size, 1-min(i, 1), pool.count)
			}
		}
		if hasQueues {
			want = append(want, "queue depth length peak sent refused waits")
			for _, q := range suiteQueues {
				row(strings.ToLower(strings.TrimPrefix(q.name, "Queue")), q.depth, 0, 0, 0, 0, 0)
			}
		}
		want = append(want, "task buffers blocks shared pinned bytes")
		row(fmt.Sprint(uint32(task)), 1-blocks, blocks, 0, 1, s.size())

		var table strings.Builder
		s.ok("WriteStats", WriteStats(&table))
		var got []string
		for _, line := range strings.Split(strings.TrimSuffix(table.String(), "\n"), "\n") {
			got = append(got, strings.Join(strings.Fields(line), " "))
		}
		s.that(fmt.Sprintf("the table %q is %q", got, want), slices.Equal(got, want))
		s.linesUp(table.String())

		line := suiteBrokenLine{left: 3}
		s.returns("WriteStats to a broken line", WriteStats(&line), io.ErrClosedPipe)
		s.equal("Writes after the first error", -1-line.left, 0)
		s.allocatesNothing("WriteStats", func() { s.ok("WriteStats", WriteStats(io.Discard)) })

		s.ok("Unpin", task.Unpin(b))
		s.ok("Give", task.Give(b, System))
		table.Reset()
		s.ok("WriteStats", WriteStats(&table))
		s.that("System has a row", strings.Contains(table.String(), "\nSystem "))

		for range 10 {
			s.exhaust(System) //nolint:errcheck // a refusal, to make a count of two digits
			table.Reset()
			s.ok("WriteStats", WriteStats(&table))
			s.linesUp(table.String())
		}
		for range 8 {
			s.restart() // for a task whose number has fewer digits
			s.obtain(s.task(0))
			table.Reset()
			s.ok("WriteStats", WriteStats(&table))
			s.linesUp(table.String())
		}
	})
}

// linesUp checks that every row is a label and whole cells, unless a number is too long for one.
//
//mmgen:if hasStats
func (s *suite) linesUp(table string) {
	const cell = len(" capacity")
	lines := strings.Split(strings.TrimSuffix(table, "\n"), "\n")
	label := len(lines[0]) % cell
	for _, line := range lines {
		s.that(fmt.Sprintf("%q lines up with %q", line, lines[0]), (len(line)-label)%cell == 0 || suiteArena >= 1e8)
	}
}
