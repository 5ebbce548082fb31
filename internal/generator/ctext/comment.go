package ctext

import (
	"regexp"
	"strings"
)

// itemMark matches what starts an item of a list.
var itemMark = regexp.MustCompile(`^ +(-|\d+\.) `)

// Unwrap puts each paragraph of a comment, and each item of a list, on one line.
// A line that starts with a tab is a picture or a table, and stays as it is.
func Unwrap(text string) []string {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		last := len(lines) - 1
		if last < 0 || isFixed(line) || isFixed(lines[last]) || itemMark.MatchString(line) {
			lines = append(lines, line)
		} else {
			lines[last] += " " + strings.TrimSpace(line)
		}
	}
	return lines
}

func isFixed(line string) bool { return line == "" || line[0] == '\t' }

// comment lays out a comment at a margin.
func comment(margin, text string) []string {
	var lines []string
	for _, line := range Unwrap(Inert(text)) {
		if isFixed(line) {
			lines = append(lines, strings.ReplaceAll(line, "\t", indent))
		} else {
			lines = append(lines, fill(line, columns-len(margin+"/* "+" */"))...)
		}
	}
	for i, line := range lines {
		if i == 0 {
			lines[i] = margin + "/* " + line
		} else if line != "" {
			lines[i] = margin + "   " + line
		}
	}
	lines[len(lines)-1] += " */"
	return lines
}

// fill breaks a paragraph into lines of some width.
func fill(paragraph string, width int) (lines []string) {
	mark := itemMark.FindString(paragraph)
	line := mark
	for i, word := range strings.Fields(paragraph[len(mark):]) {
		switch {
		case i == 0:
			line += word
		case len(line)+1+len(word) > width:
			lines = append(lines, line)
			line = strings.Repeat(" ", len(mark)) + word
		default:
			line += " " + word
		}
	}
	return append(lines, line)
}

// Inert keeps text from ending a comment, starting one, or forming a trigraph.
func Inert(text string) string {
	var out strings.Builder
	last := ' '
	for _, r := range text {
		if last == '*' && r == '/' || last == '/' && r == '*' || last == '?' && r == '?' {
			out.WriteByte(' ')
		}
		out.WriteRune(r)
		last = r
	}
	return out.String()
}
