package spec

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// whitespace makes YAML see the lines and spaces that an editor shows.
var whitespace = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n",
	"\u0085", " ", "\u2028", " ", "\u2029", " ", "\f", " ", // YAML 1.1 would end a comment at some of these
	"\u00a0", " ", "\u202f", " ", "\u3000", " ", // from web pages and input methods
)

// text turns a file, however an editor saved it, into UTF-8 with LF line ends.
func (d *decoder) text(data []byte) (string, bool) {
	if len(data) > maxFileBytes {
		d.failAt(fileStart, "the file is larger than %s, the limit for a spec", formatSize(maxFileBytes))
		return "", false
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			d.failAt(fileStart, "the file is damaged (%v); save it as UTF-8", err)
			return "", false
		}
	}
	data = bytes.TrimLeft(data, "\ufeff")
	data = bytes.TrimRight(data, "\x1a") // the end-of-file mark of DOS
	text := whitespace.Replace(maskCodePage(data))
	if i := strings.IndexFunc(text, forbidden); i >= 0 {
		r, _ := utf8.DecodeRuneInString(text[i:])
		d.failAt(positionAfter(text[:i]), "control character %U; a spec is plain text, so remove it", r)
		return "", false
	}
	return text, true
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes around a first character that is ASCII, as YAML prescribes.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(4, len(data))])
	switch {
	case len(head) < 2:
		return nil
	case head == "\x00\x00\xfe\xff", strings.HasPrefix(head, "\x00\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head == "\xff\xfe\x00\x00", head[1:] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[:2] == "\xfe\xff", head[0] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	case head[:2] == "\xff\xfe", head[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	}
	return nil
}

// maskCodePage replaces the non-ASCII bytes of each line that is not UTF-8.
// Which code page they are in cannot be told, and in a comment need not be;
// a value that holds the replacement character is refused later.
func maskCodePage(data []byte) string {
	var text strings.Builder
	for line := range bytes.Lines(data) {
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		for _, b := range line {
			if b < utf8.RuneSelf {
				text.WriteByte(b)
			} else {
				text.WriteRune(utf8.RuneError)
			}
		}
	}
	return text.String()
}

func forbidden(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff
}
