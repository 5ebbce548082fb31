package ctext

import (
	"fmt"
	"strings"
)

const (
	columns = 100
	indent  = "    "
)

// A Line is some code, a comment, or both. The zero Line is an empty one.
type Line struct {
	Depth   int
	Code    string
	Comment string // it follows the code, and may have several paragraphs if there is no code
}

// Lines is a piece of source that has yet to be laid out.
type Lines []Line

// Add appends a line of code.
func (l *Lines) Add(format string, args ...any) {
	*l = append(*l, Line{Code: fmt.Sprintf(format, args...)})
}

// Comment appends a comment, unless it is empty.
func (l *Lines) Comment(text string) {
	if text != "" {
		*l = append(*l, Line{Comment: text})
	}
}

// Gap appends an empty line, unless it would be the first or follow another.
func (l *Lines) Gap() {
	if len(*l) > 0 && (*l)[len(*l)-1] != (Line{}) {
		*l = append(*l, Line{})
	}
}

// Nest appends lines one level deeper.
func (l *Lines) Nest(inner Lines) {
	for _, line := range inner {
		line.Depth++
		*l = append(*l, line)
	}
}

// A Branch is a head, such as "if (x)" or "else", with the statements that it controls.
type Branch struct {
	Head string
	Body Lines
}

// Loop appends a loop. It always has braces, by which mmgen bounds finds its end.
func (l *Lines) Loop(head string, body Lines) {
	l.Add("%s {", head)
	l.Nest(body)
	l.Add("}")
}

// If appends the branches of one if. They have braces unless each is a single line.
func (l *Lines) If(branches ...Branch) {
	braces := false
	for _, b := range branches {
		braces = braces || len(b.Body) != 1 || b.Body[0].Code == "" || len(b.Head) > columns-3*len(indent)
	}
	for i, b := range branches {
		switch {
		case !braces:
			l.Add("%s", b.Head)
		case i == 0:
			l.Add("%s {", b.Head)
		default:
			l.Add("} %s {", b.Head)
		}
		l.Nest(b.Body)
	}
	if braces {
		l.Add("}")
	}
}

// String lays the lines out.
func (l Lines) String() string {
	var out []string
	for i, line := range l {
		margin := strings.Repeat(indent, line.Depth)
		switch {
		case line.Code == "" && line.Comment == "":
			out = append(out, "")
		case line.Code == "":
			out = append(out, comment(margin, line.Comment)...)
		case line.Comment == "":
			out = append(out, wrap(margin, line.Code)...)
		default:
			out = append(out, annotated(margin, line, l.commentColumn(i))...)
		}
	}
	return strings.Join(out, "\n") + "\n"
}

// commentColumn returns where the comment of line i starts, so that it lines up with its neighbours'.
func (l Lines) commentColumn(i int) (column int) {
	for _, step := range []int{-1, 1} {
		for j := i; j >= 0 && j < len(l) && l[j].Code != "" && l[j].Depth == l[i].Depth; j += step {
			if l[j].Comment != "" {
				column = max(column, len(l[j].Code))
			}
		}
	}
	return column
}

// annotated puts a comment after its code. One that is too long goes on below, or else stands above.
func annotated(margin string, line Line, column int) []string {
	code := fmt.Sprintf("%s%-*s ", margin, column, line.Code)
	text := comment(strings.Repeat(" ", len(code)), line.Comment)
	if len(code) > columns*2/3 || len(text) > 1 && (len(code) > columns/2 || strings.HasSuffix(line.Code, ";") && line.Depth > 1) {
		return append(comment(margin, line.Comment), wrap(margin, line.Code)...)
	}
	text[0] = code + text[0][len(code):]
	return text
}
