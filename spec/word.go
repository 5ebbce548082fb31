package spec

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// flag is true or false, in any of YAML's spellings.
type flag struct{ to *bool }

func (v flag) decode(d *decoder, path string, n *yaml.Node) {
	switch fold(n.Value) {
	case "true", "yes", "y", "on":
		*v.to = true
	case "false", "no", "n", "off":
		*v.to = false
	default:
		d.refuse(path, "is %s; write true or false", describe(n))
	}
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
		if fold(n.Value) == fold(string(choice)) {
			*v.to = choice
			return
		}
	}
	d.refuse(path, "is %s; it must be %s", describe(n), oneOf(v.names()))
}

// prose is free text, which is kept on one line.
type prose struct{ to *string }

func (v prose) decode(d *decoder, path string, n *yaml.Node) {
	if n.Kind != yaml.ScalarNode {
		d.refuse(path, "is %s; write text, in quotes if it has brackets or a colon", describe(n))
		return
	}
	if isNull(n) {
		return
	}
	if length := utf8.RuneCountInString(n.Value); length > maxTextLength {
		d.refuse(path, "has %d characters; the limit is %d", length, maxTextLength)
		return
	}
	text := strings.Join(strings.Fields(n.Value), " ")
	for _, r := range text {
		switch {
		case r == utf8.RuneError:
			d.refuse(path, "is in a legacy code page, and which one cannot be told; save the file as UTF-8")
			return
		// These would make generated source fail to compile, or read otherwise than it runs.
		case forbidden(r), r == '\ufeff', unicode.Is(unicode.Bidi_Control, r):
			d.refuse(path, "holds the control character %U; remove it", r)
			return
		}
	}
	*v.to = text
}
