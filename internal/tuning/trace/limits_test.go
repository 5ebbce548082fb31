package trace

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// endless is a file that opens with some text, and then has line(0), line(1) and so on for ever.
type endless struct {
	pending bytes.Buffer
	line    func(i int) string
	lines   int
}

func newEndless(opening string, line func(i int) string) *endless {
	e := &endless{line: line}
	e.pending.WriteString(opening)
	return e
}

func (e *endless) Read(p []byte) (int, error) {
	for ; e.pending.Len() < len(p); e.lines++ {
		e.pending.WriteString(e.line(e.lines))
	}
	return e.pending.Read(p)
}

// formats has the lines of each format that take and free the buffer with some id, as its nth event.
var formats = map[string]struct {
	opening    string
	take, free func(n, id int) string
}{
	"native": {
		wire(header("0")),
		func(n, id int) string { return wire(fmt.Sprintf("%x A1,%x,10", n, id)) },
		func(n, id int) string { return wire(fmt.Sprintf("%x F1,%x", n, id)) },
	},
	"mtrace": {"= Start\n", spell("+ %#x0 0x10\n"), spell("- %#x0\n")},
	"Mbed":   {"#f:0x0;0x1-0x0\n", spell("#m:%#x0;0x8f1-16\n"), spell("#f:0x0;0x8f1-%#x0\n")},
	"lab":    {"1\n1\n999999999\n1\n", spell("a %d 16\n"), spell("f %d\n")},
	"CSV":    {"op,id,size\n", spell("alloc,%d,16\n"), spell("free,%d,\n")},
}

func spell(format string) func(n, id int) string {
	return func(_, id int) string { return fmt.Sprintf(format, id) }
}

func TestEveryReaderStopsAtItsLimits(t *testing.T) {
	opts := Options{SkipDamage: true, limits: limits{buffers: 50, tasks: 5, shares: 5}}
	for name, f := range formats {
		t.Run(name, func(t *testing.T) {
			opened := strings.Count(f.opening, "\n")
			_, err := Parse("t", newEndless(f.opening, func(i int) string { return f.take(i, i+1) }), opts)
			require.ErrorContains(t, err, fmt.Sprintf("t:%d: more than 50 buffers are live at once, the limit", opened+51))

			filler := strings.Repeat("x", window)
			_, err = Parse("t", newEndless(f.opening+f.take(0, 1), func(int) string { return filler }), opts)
			require.ErrorContains(t, err, fmt.Sprintf("t:%d: the line is longer than 4 MiB, the limit", opened+2))
		})
	}

	_, err := Parse("t", newEndless("", func(i int) string { return fmt.Sprintf("alloc,a,8,task%d\nfree,a\n", i) }), opts)
	require.ErrorContains(t, err, "t:11: more than 5 tasks are alive at once, the limit")
	_, err = Parse("t", strings.NewReader(wire(header("0"), "0 A1,1,8 S1,1,3 S1,1,4 A1,2,8 S1,2,3", "5 S1,2,4")), opts)
	require.ErrorContains(t, err, "t:3: shared buffers have more than 5 holds at once, the limit")
}

func TestZerosWithoutEndAreRefused(t *testing.T) {
	zeros := string(make([]byte, window))
	_, err := Parse("t", newEndless("", func(int) string { return zeros }), Options{})
	assert.ErrorContains(t, err, "t:1: the line is longer than 4 MiB")
}

func TestALongLineIsReadWhole(t *testing.T) {
	text := "op,note,id,size\nalloc," + strings.Repeat("x", 3*window) + ",1,24\n"
	assert.Equal(t, []string{"start", "take b1 s24"}, script(t, load(t, text, Options{})))
}

func heapInUse() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// No id comes twice, so a reader that remembered freed buffers would grow.
func TestMemoryDoesNotGrowWithTheTrace(t *testing.T) {
	for name, f := range formats {
		t.Run(name, func(t *testing.T) {
			var inUse []int64
			_, err := Parse("t", newEndless(f.opening, func(i int) string { return f.take(2*i, i+1) + f.free(2*i+1, i+1) }), Options{
				Progress: func(string, int) error {
					if inUse = append(inUse, heapInUse()); len(inUse) == 2 {
						return io.ErrClosedPipe
					}
					return nil
				},
			})
			require.ErrorIs(t, err, io.ErrClosedPipe)
			assert.Less(t, inUse[1]-inUse[0], int64(progressEvery), "bytes gained, over as many lines")
		})
	}
}

// BenchmarkReadingToTheLimit reports the heap that each live buffer takes, and how long the refusal takes to come.
func BenchmarkReadingToTheLimit(b *testing.B) {
	for name, f := range formats {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := Parse("t", newEndless(f.opening, func(i int) string { return f.take(i, i+1) }), Options{
					Progress: func(_ string, lines int) error {
						if lines == statedLimits.buffers {
							b.ReportMetric(float64(heapInUse())/float64(lines), "bytes/buffer")
						}
						return nil
					},
				})
				require.ErrorContains(b, err, "more than 4194304 buffers")
			}
		})
	}
}
