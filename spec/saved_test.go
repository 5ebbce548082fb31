package spec

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// edit returns everyKey with pairs of old and new text replaced.
func edit(t *testing.T, pairs ...string) string {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		require.Contains(t, everyKey, pairs[i])
	}
	return strings.NewReplacer(pairs...).Replace(everyKey)
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func TestSpecsAsPeopleSaveThem(t *testing.T) {
	commented := "# 메모리 풀 똠\n" + edit(t, "tasks: 100", "tasks: 100 # 태스크 수")
	variants := map[string]string{
		"UTF-8 with a mark":      "\ufeff" + everyKey,
		"UTF-16LE":               encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), commented),
		"UTF-16BE":               encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), commented),
		"UTF-16LE with no mark":  encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), commented),
		"UTF-16BE with no mark":  encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), commented),
		"UTF-32LE":               encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), commented),
		"UTF-32BE":               encode(t, utf32.UTF32(utf32.BigEndian, utf32.UseBOM), commented),
		"Korean comments":        commented,
		"code page 949":          encode(t, korean.EUCKR, commented),
		"Shift JIS":              encode(t, japanese.ShiftJIS, "# 表示 ソ\n"+everyKey),
		"code page 1252":         encode(t, charmap.Windows1252, "# Größe… 5 €\n"+everyKey),
		"separator in a comment": "# old\u2028tasks: 1\u0085tasks: 2\n" + everyKey,
		"no-break spaces":        edit(t, " ", "\u00a0"),
		"CRLF":                   edit(t, "\n", "\r\n"),
		"CR":                     edit(t, "\n", "\r"),
		"DOS end of file":        everyKey + "\x1a",
		"no last line end":       strings.TrimSpace(everyKey),
		"trailing blanks":        edit(t, "\n", " \t\n"),
		"document markers":       "---\n" + everyKey + "...\n",
		"empty second document":  everyKey + "---\n# nothing\n",
		"quoted numbers":         edit(t, "4096", `"4096"`, "tasks: 100", "tasks: '100'", "version: 1", `version: "1"`),
		"yes and no":             edit(t, "true", "yes", "false", "no"),
		"on and off":             edit(t, "true", "On", "false", "OFF"),
		"quoted booleans":        edit(t, "true", `"true"`, "false", `"False"`),
		"other case":             edit(t, "s3c2800", "S3C2800", "size:", "Size:", "pools:", "POOLS:", "raw", "Raw", "sram1", "SRAM1"),
		"other separators":       edit(t, "task_pools", "task-pools", "bitmap_word", "bitmapWord", "first-fit", "first_fit"),
		"arm920t":                edit(t, "s3c2800", "ARM920T"),
		"frequency in hertz":     edit(t, "8MHz", "8_000_000"),
		"folded description":     edit(t, "Memory of the modem", "|\n  Memory of\n  the modem"),
		"anchors":                edit(t, "blocks: 128", "blocks: &n 128", "count: 128", "count: *n"),
		"merge keys": "x-small: &small {size: 64, count: 1}\nx-raw: &raw {<<: *small, kind: raw}\nx-big: &big {size: 1M}\n" +
			edit(t, "    size: 64\n    count: 8\n    kind: raw\n", "    Count: 8\n    <<: [*raw, *big]\n"),
	}
	for _, size := range []string{"0x1000", "0X10_00", "0o10000", "4K", "4k", "4KiB", "4 KB", "4\u00a0kB", "4_096", "4096 bytes", "4096.0", "+4096"} {
		variants[size] = edit(t, "4096", size)
	}
	variants["0.5MiB"] = edit(t, "524288", "0.5MiB")

	want := parse(t, everyKey)
	for name, text := range variants {
		t.Run(name, func(t *testing.T) { assert.Equal(t, want, parse(t, text)) })
	}
}

func TestDescriptionsStayText(t *testing.T) {
	const text = `수신 */ <b>"%d"</b> \`
	assert.Equal(t, text, parse(t, edit(t, "Memory of the modem", "'"+text+"'")).Description)
}

func TestCodePageIsNotGuessed(t *testing.T) {
	_, err := Parse("s.yaml", []byte(encode(t, korean.EUCKR, edit(t, "Memory of the modem", "모뎀"))))
	assert.EqualError(t, err, "s.yaml:4:14: description is in a legacy code page, and which one cannot be told; save the file as UTF-8")
}
