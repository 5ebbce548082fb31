package spec

import (
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
)

var yamlPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

// syntaxAdvice gives the usual way out of the YAML parser's complaints.
var syntaxAdvice = []struct{ complaint, advice string }{
	{"mapping values are not allowed", "check the indentation, put a space after each colon, and quote text that contains \": \""},
	{"could not find expected ':'", "write `key: value`, with a space after the colon"},
	{"did not find expected key", "line this up with the other keys of its level"},
	{"did not find expected '-'", "line this up with the other keys of its list item"},
	{"did not find expected ',' or", "close the bracket, and put commas between its items"},
	{"unexpected end of stream", "close the quote"},
	{"cannot start any token", "remove what is no YAML, such as a ``` fence, and quote text that starts with @, ` or %"},
	{"expected alphabetic or numeric", "quote text that starts with !, & or *"},
	{"unknown anchor", "define it with &name before *name uses it"},
	{"exceeded max depth", "a spec needs 4 levels"},
}

// syntaxError places and explains an error of the YAML parser.
func (d *decoder) syntaxError(text string, err error) {
	lines := slices.Collect(strings.Lines(text))
	i := faultyLine(lines, len(text), err)
	indent := lines[i][:len(lines[i])-len(strings.TrimLeft(lines[i], " \t-"))]
	if tab := strings.IndexByte(indent, '\t'); tab >= 0 {
		d.failAt(position{i + 1, tab + 1}, "a tab indents this line; YAML allows only spaces there")
		return
	}
	complaint := yamlPrefix.ReplaceAllString(err.Error(), "")
	for _, known := range syntaxAdvice {
		if strings.Contains(complaint, known.complaint) {
			complaint += "; " + known.advice
			break
		}
	}
	column := len(lines[i]) - len(strings.TrimLeft(lines[i], " ")) + 1
	d.failAt(position{i + 1, column}, "not valid YAML: %s", complaint)
}

// faultyLine returns the index of the line to blame. The parser names the line
// where the enclosing block began, or none; the line at fault is the first that
// is needed to get the same complaint.
func faultyLine(lines []string, size int, err error) int {
	const worthSearching = maxFileBytes / 8 // the search parses the text a dozen times
	if size > worthSearching {
		var named int
		if match := yamlPrefix.FindStringSubmatch(err.Error()); match != nil {
			named, _ = strconv.Atoi(match[1])
		}
		return min(max(named, 1), len(lines)) - 1
	}
	return sort.Search(len(lines)-1, func(i int) bool {
		_, again := parseYAML(strings.Join(lines[:i+1], ""))
		return again != nil && again.Error() == err.Error()
	})
}
