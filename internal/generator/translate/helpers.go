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

// helper returns the name of a helper, which must exist.
func (w *writer) helper(name string) string {
	if !slices.Contains(helperNames(), name) {
		panic(w.refuse(w.at, "helpers.c has no %s", name))
	}
	return name
}

// helpersFor returns the helpers that some code uses, and those that they use.
func (t *translator) helpersFor(code string) (text string) {
	used := map[string]bool{}
	note := func(code string) {
		for _, name := range ctext.Identifier.FindAllString(ctext.OnlyCode(code), -1) {
			used[name] = true
		}
	}
	note(code)
	for _, h := range slices.Backward(allHelpers) {
		if used[t.withPrefix(h.name)] {
			note(t.withPrefix(h.text))
			text = t.withPrefix(h.text) + "\n\n" + text
		}
	}
	return text
}

// withPrefix gives the names in a helper the prefix of the header.
func (t *translator) withPrefix(text string) string {
	return strings.NewReplacer("MM_", t.macro(""), "mm_", t.Prefix+"_").Replace(text)
}
