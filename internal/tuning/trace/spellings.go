package trace

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// spellings has the name of each live task of a CSV trace, by its plainest spelling.
// Names are matched exactly, so a slip of the hand makes a second task, and deserves a note.
type spellings map[string]string

func plainest(name string) string {
	return strings.TrimFunc(strings.ToLower(norm.NFKC.String(name)), unicode.IsPunct)
}

// add notes in o if the name of a new task is nearly that of a live one.
func (s spellings) add(name string, o *Oddities) {
	name = strings.Clone(name) // or the map would keep its whole line in memory
	if other, ok := s[plainest(name)]; ok && other != name && o.Lookalikes == "" {
		o.Lookalikes = fmt.Sprintf("%+.40q and %+.40q", other, name)
	}
	s[plainest(name)] = name
}

func (s spellings) remove(name string) { delete(s, plainest(name)) }
