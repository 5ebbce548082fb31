// Package spectext shows a spec file, however an editor saved it, as the text
// that YAML is to read, and changes that text without disturbing the file's other bytes.
package spectext

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// File is a decoded spec file.
type File struct {
	// Text has LF line ends and plain spaces. Each non-ASCII byte of a line that is not UTF-8
	// is utf8.RuneError: its code page cannot be told, and in a comment need not be.
	Text []rune

	encoding encoding.Encoding
	source   []byte // the file, as UTF-8 if it was UTF-16 or UTF-32
	offsets  []int  // in source, of each character of Text and of its end
	lineEnd  string // the first that source has
}

// Decode reads a file's bytes.
func Decode(data []byte) (*File, error) {
	f := &File{encoding: encodingOf(data)}
	var err error
	if f.source, err = f.encoding.NewDecoder().Bytes(data); err != nil {
		return nil, err
	}
	body := bytes.TrimLeft(f.source, "\ufeff")
	f.Text, f.offsets = make([]rune, 0, len(body)), make([]int, 0, len(body)+1)
	offset := len(f.source) - len(body)
	for line := range bytes.Lines(bytes.TrimRight(body, "\x1a")) { // the end-of-file mark of DOS
		for valid := utf8.Valid(line); len(line) > 0; {
			r, size := utf8.DecodeRune(line)
			if bytes.HasPrefix(line, []byte("\r\n")) {
				size = 2
			} else if !valid && r >= utf8.RuneSelf {
				r, size = utf8.RuneError, 1
			}
			if r = Plain(r); r == '\n' && f.lineEnd == "" {
				f.lineEnd = string(line[:size])
			}
			f.Text, f.offsets = append(f.Text, r), append(f.offsets, offset)
			line, offset = line[size:], offset+size
		}
	}
	f.offsets = append(f.offsets, offset)
	return f, nil
}

// Replace returns the file with text in place of Text[from:to], in the file's encoding and line ends.
func (f *File) Replace(from, to int, text string) ([]byte, error) {
	text = strings.ReplaceAll(text, "\n", cmp.Or(f.lineEnd, "\n"))
	return f.encoding.NewEncoder().Bytes(slices.Concat(f.source[:f.offsets[from]], []byte(text), f.source[f.offsets[to]:]))
}

// Plain makes YAML see the lines and spaces that an editor shows.
func Plain(r rune) rune {
	switch r {
	case '\r':
		return '\n'
	case '\u0085', '\u2028', '\u2029', '\f', // YAML 1.1 would end a comment at some of these
		'\u00a0', '\u202f', '\u3000': // from web pages and input methods
		return ' '
	}
	return r
}

// encodingOf recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes around a first character that is ASCII, as YAML prescribes.
func encodingOf(data []byte) encoding.Encoding {
	head := string(data[:min(4, len(data))])
	switch {
	case len(head) < 2:
	case head == "\x00\x00\xfe\xff", strings.HasPrefix(head, "\x00\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head == "\xff\xfe\x00\x00", head[1:] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[:2] == "\xfe\xff", head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case head[:2] == "\xff\xfe", head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// Fold makes the spellings of a key or a word equal: task_pools, Task-Pools, taskPools.
func Fold(word string) string {
	return strings.ToLower(separators.Replace(word))
}
