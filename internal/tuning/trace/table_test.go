package trace

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

const sampleTable = `op,id,size,task,new_id
alloc,0,16,net,
alloc,0x20,0x40,,
alloc,NULL,9999,,
realloc,0,32,net,7
realloc,0x20,8,,
realloc,7,99999,net,0x0
free,0x20,,net,
free,5,,,
free,NULL,,,
exit,,,Net,
exit,,,net,
`

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return b.String()
}

func TestTableAsPeopleSaveIt(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, err := unicode.UTF16(order, mark).NewEncoder().String(sampleTable)
		require.NoError(t, err)
		return text
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleTable) }
	_, rows, _ := strings.Cut(sampleTable, "\n")
	for name, text := range map[string]string{
		"clean":            sampleTable,
		"no header":        "# from my allocator\n" + rows,
		"no last line end": strings.TrimSpace(sampleTable),
		"byte-order mark":  "\ufeff" + sampleTable,
		"UTF-16":           utf16(unicode.LittleEndian, unicode.UseBOM),
		"bare UTF-16":      utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"gzip":             gzipped(t, sampleTable),
		"CRLF":             replace("\n", "\r\n"),
		"CR":               replace("\n", "\r"),
		"semicolons":       replace(",", ";"),
		"tabs":             replace(",", "\t"),
		"spaces":           replace(",", " , "),
		"quotes":           replace("net", `"net"`, "16", `"16"`),
		"colours":          replace("free", "\x1b[1;32mfree\x1b[0m"),
		"exponents":        replace("16", "1.6E+01", "0x40", "6.400e1", ",9999,", ",1e+05,"),
		"data frame":       replace("16", "16.0", "net,7", "net,7.0"),
		"padded addresses": replace("free,0x20", "free,0X00000020"),
		"padded with NUL":  replace("alloc,0,", "alloc\x00,0\x00\x00,"),
		"title":            "Allocations, Monday\n\n" + sampleTable,
		"empty rows":       replace("\n", "\n,,,,\n"),
		"other names":      replace("op,id,size", "Event,Address,Bytes", "new_id", "New address", "\nalloc", "\nMALLOC"),
		"another column":   "time," + strings.TrimSuffix(replace("\n", "\n0.5,"), "0.5,"),
	} {
		t.Run(name, func(t *testing.T) {
			l := load(t, text, Options{})
			assert.Equal(t, []string{
				"start", "task t1", "take t1 b1 s16", "take b2 s64", "resize t1 b1 s32 a16", "resize b2 s8 a64", "free b2 s8",
				"leak t1 b1 s32", "exit t1",
			}, script(t, l))
			assert.Equal(t, Oddities{Failed: 2, UnknownFrees: 1, UnknownExits: 1}, l.Oddities)
			assert.Equal(t, "net", l.Leaks.Worst[0].Task)
		})
	}
}

func TestTableDamage(t *testing.T) {
	const start = "op,id,size\nalloc,1,8\n"
	for want, text := range map[string]string{
		`t:3: the operation is "allo"`:                                      "allo\n",
		`t:3: the size is ""`:                                               "alloc,2,",
		`t:3: the size is "1.55e1"; write`:                                  "alloc,2,1.55e1",
		`t:3: the size is "1.05E+06", which a spreadsheet may have rounded`: "alloc,2,1.05E+06",
		"t:3: the file is cut off":                                          "free,1",
		`t:3: the size is "-1"`:                                             "alloc,2,-1",
		`t:3: the size is "1.024"`:                                          "alloc,2,1.024",
		"t:3: the row has 4 cells":                                          "alloc,2,1,024",
		`t:3: the id "1" is still in use`:                                   "alloc,1,8",
		"t:3: the id is missing":                                            "free,,",
		"t:3: exit names no task":                                           "exit,,",
		"t:3: a quote is out of place":                                      `alloc,"2,8`,
	} {
		assert.Contains(t, refusal(t, start+text), want)
	}
}

func TestWhatIsNoTrace(t *testing.T) {
	for _, text := range []string{"# hello\n", "hello\n", "\x7fELF\x02\x01\x01\x00", "a,b,c\nalloc,1,2\n"} {
		assert.Contains(t, refusal(t, text), "t:1: not a trace")
	}
	assert.Equal(t, "t:1: the file is empty", refusal(t, "\n"))
	assert.Contains(t, refusal(t, "Monday\nop;id;length\nalloc;1;2\n"), "t:2: the header has no column size")
	whole := gzipped(t, sampleTable)
	assert.Contains(t, refusal(t, whole[:len(whole)-12]), "unexpected EOF")
}

func TestEachFileIsARun(t *testing.T) {
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "a.csv"), filepath.Join(dir, "b.log")}
	require.NoError(t, os.WriteFile(paths[0], []byte("alloc,1,80\n"), 0o600))
	require.NoError(t, os.WriteFile(paths[1], []byte("+ 0x1 0x10\n"), 0o600))
	l, err := Read(paths, Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"start", "take b1 s80", "start a1", "take b1 s16"}, script(t, l))
	assert.Equal(t, int64(80), l.PeakBytes)
	require.NoError(t, l.Close())
	assert.NoFileExists(t, l.Path)
}

func TestABareZeroAmongAddressesIsNull(t *testing.T) {
	const rows = "alloc,0,9000\nalloc,A,16\nalloc,0,9000\nfree,0\nrealloc,0,24,,B\nrealloc,A,9000,,0\nrealloc,B,0,,0\n"
	for name, text := range map[string]string{
		"%p":           strings.NewReplacer("A", "0x2000", "B", "0x2010").Replace(rows),
		"%x":           strings.NewReplacer("A", "20001a40", "B", "20001a50").Replace(rows),
		"%u":           strings.NewReplacer("A", "536877632", "B", "536877648").Replace(rows),
		"a data frame": strings.NewReplacer("A", "536877632.0", "B", "536877648.0", ",0,", ",0.0,").Replace(rows),
		"%04x":         "op,ptr,size,task,new_ptr\n" + strings.NewReplacer("A", "01a0", "B", "01b0", ",0,", ",0000,").Replace(rows),
	} {
		t.Run(name, func(t *testing.T) {
			l := load(t, text, Options{})
			assert.Equal(t, []string{"start", "take b1 s16", "take b2 s24", "free b2 s24"}, script(t, l))
			assert.Equal(t, Oddities{Failed: 3}, l.Oddities)
		})
	}
}

func TestABareZeroAmongCountersIsAnID(t *testing.T) {
	for _, text := range []string{
		"alloc,0,9000\n",
		"alloc,0,9000\nalloc,1,0\n",
		"alloc,0,9000\nalloc,0x1,0\n",
		"alloc,rx,0\nalloc,0,9000\n",
		"alloc,0,9000\nalloc,9000,0\n", // offsets into an arena
		"op,ptr,size\nalloc,0,9000\nalloc,1,0\n",
		"op,id,size\nalloc,0,9000\nop,id,size\nalloc,0x2000,16\nalloc,0,9999\n", // each run is judged alone
	} {
		assert.EqualValues(t, 9000, load(t, text, Options{}).PeakBytes, text)
	}
}

func TestAnArchiveIsNamed(t *testing.T) {
	assert.Contains(t, refusal(t, "PK\x03\x04\x14\x00\n\x08"), "t:1: the file is a zip archive or a workbook")
	assert.Contains(t, refusal(t, "\xfd7zXZ\x00\x00\x04"), "t:1: the file is compressed with xz")
}

func TestASpreadsheetErrorIsNoComment(t *testing.T) {
	l := load(t, "time,op,id,size\n#DIV/0!,alloc,1,8\n#0.5,alloc,2,8\n\"#N/A\",free,1,\n", Options{})
	assert.Equal(t, []string{"start", "take b1 s8", "free b1 s8"}, script(t, l))
}

func TestTaskNamesThatLookAlikeAreNoted(t *testing.T) {
	for _, other := range []string{"R\u00e9seau", "r\u00e9seau.", "re\u0301seau", "\uff52\u00e9seau"} {
		l := load(t, "alloc,1,8,r\u00e9seau\nalloc,2,8,"+other+"\n", Options{})
		assert.Equal(t, 2, l.PeakTasks)
		require.Len(t, l.Oddities.Notes(), 1)
		assert.Contains(t, l.Oddities.Notes()[0], `taken as two tasks: "r\u00e9seau" and `)
	}
	assert.Empty(t, load(t, "alloc,1,8,net1\nalloc,2,8,net2\nexit,,,net1\nalloc,3,8,NET1\n", Options{}).Oddities.Notes())
}
