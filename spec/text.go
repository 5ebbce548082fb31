package spec

import (
	"slices"
	"unicode"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// text turns a file, however an editor saved it, into UTF-8 with LF line ends.
func (d *decoder) text(data []byte) (string, bool) {
	if len(data) > maxFileBytes {
		d.failAt(fileStart, "the file is larger than %s, the limit for a spec", formatSize(maxFileBytes))
		return "", false
	}
	file, err := spectext.Decode(data)
	if err != nil {
		d.failAt(fileStart, "the file is damaged (%v); save it as UTF-8", err)
		return "", false
	}
	if i := slices.IndexFunc(file.Text, forbidden); i >= 0 {
		d.failAt(positionAfter(string(file.Text[:i])), "control character %U; a spec is plain text, so remove it", file.Text[i])
		return "", false
	}
	return string(file.Text), true
}

func forbidden(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff
}
