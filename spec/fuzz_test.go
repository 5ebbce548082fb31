package spec

import (
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

var placed = regexp.MustCompile(`^s\.yaml:[1-9]\d*:[1-9]\d*: \S[^\x00-\x1f]*$`)

// FuzzParse demands, of any bytes, either placed errors or a spec that emitters can trust.
func FuzzParse(f *testing.F) {
	f.Add([]byte(everyKey))
	f.Add([]byte("\xff\xfep\x00o\x00o\x00l\x00s\x00:\x00"))
	f.Add([]byte("x-a: &a {size: 1.5K, count: 0x10} # \xb8\xde\r\npools: [{<<: [*a], name: a-b}, *a]"))
	archive, err := txtar.ParseFile("testdata/mistakes.txtar")
	require.NoError(f, err)
	for i := 0; i < len(archive.Files); i += 2 {
		f.Add(archive.Files[i].Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse("s.yaml", data)
		if err != nil {
			for line := range strings.SplitSeq(err.Error(), "\n") {
				require.Regexp(t, placed, line)
			}
			return
		}
		require.Positive(t, len(s.Pools)+s.Heap.Size)
		require.NotContains(t, s.Description, "\n")
		idents := map[string]bool{}
		for _, p := range s.Pools {
			require.True(t, p.Ident != "" && token.IsIdentifier("Pool"+p.Ident) && !idents[p.Ident], p.Ident)
			idents[p.Ident] = true
			require.Positive(t, p.Size)
			require.Positive(t, p.Count)
			require.IsNonDecreasing(t, []int{0, p.Reserve, p.Initial, p.Count, maxBytes / p.Size})
			require.Zero(t, p.Align&(p.Align-1))
		}
	})
}

// FuzzSize holds the reader of sizes against strconv, and against its own printer.
func FuzzSize(f *testing.F) {
	for _, seed := range []string{"4096", "0x1000", "4 KB", "1_024", "010", "1.5MiB", "-1", "0b11", "0b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := sizes.parse(text)
		if err != nil || !got.IsInt64() {
			return
		}
		if want, err := strconv.ParseInt(text, 0, 64); err == nil {
			require.Equal(t, want, got.Int64())
		}
		again, err := sizes.parse(formatSize(got.Int64()))
		require.NoError(t, err)
		require.Zero(t, again.Cmp(got))
	})
}
