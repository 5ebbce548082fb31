package mutation

import (
	_ "embed"
	"regexp"
	"strings"
)

//go:embed equivalent.txt
var equivalentText string

// equivalent matches the keys of the faults that change nothing a caller could see.
var equivalent = patterns(equivalentText)

// patterns matches any line of text that is no comment. In a line, "..." stands for anything.
func patterns(text string) *regexp.Regexp {
	var list []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
			list = append(list, strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*"))
		}
	}
	return regexp.MustCompile("^(?:" + strings.Join(list, "|") + ")$")
}
