package spec

import (
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/spectext"
)

// nearest returns the choice that word is most likely a misspelling of, or "".
func nearest(word string, choices []string) string {
	if len(word) > maxNameLength {
		return ""
	}
	word = spectext.Fold(word)
	best, least := "", max(1, len(word)/3)+1
	for _, choice := range choices {
		folded := spectext.Fold(choice)
		edits := distance(word, folded)
		if min(len(word), len(folded)) >= 4 && (strings.HasPrefix(word, folded) || strings.HasPrefix(folded, word)) {
			edits = min(edits, 1) // alignment for align, compact for compaction
		}
		if edits < least {
			best, least = choice, edits
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b string) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, above[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// homes lists the mappings, for a key that is spelled well and indented badly.
var homes = []struct {
	where string
	keys  mapping
}{
	{"at the top level, not indented", new(Spec).keys()},
	{"in a pool, indented under its \"- \"", new(Pool).keys()},
	{"under heap", new(Heap).keys(new([]Region))},
	{"in a queue", mapping{keys: new(Queue).keys().keys[1:]}}, // a stray name is far more often a pool's
	{"under features", new(Features).keys()},
	{"under board", new(Board).keys()},
	{"under budget", new(Budget).keys()},
}

// homeOf says where a key belongs, or returns "" if nowhere.
func homeOf(folded string) string {
	var places []string
	for _, home := range homes {
		if slices.ContainsFunc(home.keys.keys, func(k key) bool { return spectext.Fold(k.name) == folded }) {
			places = append(places, home.where)
		}
	}
	return strings.Join(places, ", or ")
}
