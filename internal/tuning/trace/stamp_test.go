package trace

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// samples has a trace of each format, and CSV with each kind of first column.
func samples(tb testing.TB) map[string]string {
	tb.Helper()
	log, err := os.ReadFile("testdata/failures.mtrace")
	require.NoError(tb, err)
	return map[string]string{
		"native": everyEvent(), "mtrace": string(log), "Mbed": sampleMbed, "lab": sampleLab, "CSV": sampleTable,
		"no header":  "# from my allocator\n\nalloc,0,8\nalloc,0x2000,16\nfree,0x2000\n",
		"id first":   "id;op;size\n1;alloc;8\n1;free;\n",
		"task first": "task\top\tid\tsize\nnet\talloc\t1\t8\n\talloc\t2\t8\nnet\texit\t\t\n",
		"time first": "time\top\tid\tsize\n12:00:01\talloc\t1\t8\n12:00:02\tfree\t1\t\n",
	}
}

func stamped(stamp, text string) string {
	var out strings.Builder
	for l := range strings.Lines(text) {
		out.WriteString(stamp + l)
	}
	return out.String()
}

func TestAStampOnEveryLineChangesNothing(t *testing.T) {
	for name, text := range samples(t) {
		want := load(t, text, Options{})
		for _, stamp := range []string{
			"[12:00:01.001] ",
			"[12:00:01.001]",
			"[2031-05-17 12:00:01.001] ",
			"[Sat May 17 12:00:01.001 2031] ",
			"[   12.345678] ",
			"[0.012345 0.000021] ",
			"[  1234] ",
			"[1936785601.25][CONN][RXD] ",
			"12:00:01.001 -> ",
			"12:00:01.001 > ",
			"12:00:01:001\t",
			"May 17 12:00:01 ",
			"2031-05-17T12:00:01.001Z ",
			"2031-05-17 12:00:01,001 [INFO] ",
			"17.05.2031 12:00:01: ",
			"00> ",
			"[00:00:01.001,220] <inf> heap: ",
			"\x1b[0;32mI (1234) heap: ",
			"\x1b[2K[12:00:01] 00> ",
		} {
			t.Run(name+"/"+stamp, func(t *testing.T) {
				got := load(t, stamped(stamp, text), Options{})
				assert.Equal(t, script(t, want), script(t, got))
				assert.Equal(t, want.Oddities, got.Oddities)
			})
		}
	}
}

func TestAHeaderTypedAboveStampedRows(t *testing.T) {
	l := load(t, "id,op,size\n[12:00:01] 7,alloc,8\n[12:00:02] 7,free,\n[12:00:03] ", Options{})
	assert.Equal(t, []string{"start", "take b1 s8", "free b1 s8"}, script(t, l))
}

func TestAnUnknownPrefixIsShown(t *testing.T) {
	assert.Contains(t, refusal(t, stamped("uart0 $ ", sampleTable)), `t:1: the header has no column op; a CSV trace needs op, id and size, and this line is "uart0 $ op,`)
}
