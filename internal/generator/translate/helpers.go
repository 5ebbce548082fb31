package translate

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

//go:embed c/helpers.c
var helperSource string

// A helper is a piece of helpers.c.
type helper struct{ name, text string }

var allHelpers = func() (list []helper) {
	for _, piece := range strings.Split(helperSource, "\n//: ")[1:] {
		name, text, _ := strings.Cut(piece, "\n")
		list = append(list, helper{name, strings.TrimSpace(text)})
	}
	return list
}()

func helperNames() (names []string) {
	for _, h := range allHelpers {
		names = append(names, h.name)
	}
	return names
}

// helper sees that a helper is written, with those that it uses, and returns its name.
func (w *writer) helper(name string) string {
	i := slices.Index(helperNames(), name)
	if i < 0 {
		panic(w.refuse(w.at, "helpers.c has no %s", name))
	}
	if !w.helpers[name] {
		w.helpers[name] = true
		mentioned := ctext.Identifier.FindAllString(ctext.WithoutComments(allHelpers[i].text), -1)
		for _, earlier := range allHelpers[:i] {
			if slices.Contains(mentioned, earlier.name) {
				w.helper(earlier.name)
			}
		}
	}
	return name
}

// helperText returns the helpers that are in use.
func (t *translator) helperText() (text string) {
	for _, h := range allHelpers {
		if t.helpers[h.name] {
			text += t.withPrefix(h.text) + "\n\n"
		}
	}
	return text
}

// withPrefix gives the names in a helper the prefix of the header.
func (t *translator) withPrefix(text string) string {
	return strings.NewReplacer("MM_", t.macro(""), "mm_", t.Prefix+"_").Replace(text)
}
