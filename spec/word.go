package spec

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// flag is true or false, in any of YAML's spellings.
type flag struct{ to *bool }

func (v flag) decode(d *decoder, path string, n *yaml.Node) {
	switch spectext.Fold(n.Value) {
	case "true", "yes", "y", "on":
		*v.to = true
	case "false", "no", "n", "off":
		*v.to = false
	default:
		d.refuse(path, "is %s; write true or false", describe(n))
	}
}

// inverse is a flag whose field says the opposite.
type inverse flag

func (v inverse) decode(d *decoder, path string, n *yaml.Node) {
	on := !*v.to
	flag{&on}.decode(d, path, n)
	*v.to = !on
}

// word is one of a few words, in any case.
type word[T ~string] struct {
	to      *T
	choices []T
}

func (v word[T]) names() []string {
	names := make([]string, len(v.choices))
	for i, choice := range v.choices {
		names[i] = string(choice)
	}
	return names
}

func (v word[T]) decode(d *decoder, path string, n *yaml.Node) {
	for _, choice := range v.choices {
		if spectext.Fold(n.Value) == spectext.Fold(string(choice)) {
			*v.to = choice
			return
		}
	}
	d.refuse(path, "is %s; it must be %s", describe(n), oneOf(v.names()))
}

// prose is free text, which is kept on one line.
type prose struct{ to *string }

func (v prose) decode(d *decoder, path string, n *yaml.Node) {
	*v.to = d.printable(path, n, maxTextLength, strings.Join(strings.Fields(n.Value), " "))
}

// paragraphs is free text that keeps its lines.
type paragraphs struct{ to *string }

func (v paragraphs) decode(d *decoder, path string, n *yaml.Node) {
	lines := strings.Split(strings.Map(spectext.Plain, strings.ReplaceAll(n.Value, "\r\n", "\n")), "\n") // an escape can spell any line end
	for i, line := range lines {
		lines[i] = strings.TrimRightFunc(line, unicode.IsSpace)
	}
	*v.to = d.printable(path, n, maxHeaderLength, strings.Trim(strings.Join(lines, "\n"), "\n"))
}

// printable returns text, the tidied value of n, unless generated source could not hold it.
func (d *decoder) printable(path string, n *yaml.Node, most int, text string) string {
	if n.Kind != yaml.ScalarNode {
		d.refuse(path, "is %s; write text, in quotes if it has brackets or a colon", describe(n))
		return ""
	}
	if isNull(n) {
		return ""
	}
	if length := utf8.RuneCountInString(n.Value); length > most {
		d.refuse(path, "has %d characters; the limit is %d", length, most)
		return ""
	}
	for _, r := range text {
		switch {
		case r == utf8.RuneError:
			d.refuse(path, "is in a legacy code page, and which one cannot be told; save the file as UTF-8")
			return ""
		// These would make generated source fail to compile, or read otherwise than it runs.
		case forbidden(r), r == '\ufeff', unicode.Is(unicode.Bidi_Control, r):
			d.refuse(path, "holds the control character %U; remove it", r)
			return ""
		}
	}
	return text
}
