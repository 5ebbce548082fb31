package specedit

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// text finds where things end, since the YAML parser tells only where they start.
// It knows the usual ways to write a spec. What it gets wrong is caught when the result is read back.
type text []rune

const blanks = " \t\n"

func (t text) is(i int, chars string) bool {
	return i >= 0 && i < len(t) && strings.ContainsRune(chars, t[i])
}

func (t text) skip(i int, chars string) int {
	for t.is(i, chars) {
		i++
	}
	return i
}

func (t text) until(i int, chars string) int {
	for i < len(t) && !t.is(i, chars) {
		i++
	}
	return i
}

func (t text) lineStart(i int) int {
	for i > 0 && t[i-1] != '\n' {
		i--
	}
	return i
}

func (t text) nextLine(i int) int { return min(t.until(i, "\n")+1, len(t)) }

func (t text) indent(line int) int { return t.skip(line, " ") - line }

func (t text) start(n *yaml.Node) int {
	line := 0
	for range n.Line - 1 {
		line = t.nextLine(line)
	}
	return min(line+n.Column-1, len(t))
}

// skipProperties passes the anchor and the tag with which a node may start.
func (t text) skipProperties(i int) int {
	for t.is(i, "&!") {
		i = t.skip(t.until(i, blanks), blanks)
	}
	return i
}

// blockEnd returns the start of the line after an entry of a block mapping.
// Blank lines, and comments that are not indented, go with what follows them.
func (t text) blockEnd(key *yaml.Node) int {
	first := t.start(key)
	margin, end := t.indent(t.lineStart(first)), t.nextLine(first)
	for line := end; line < len(t); line = t.nextLine(line) {
		i, indent := t.skip(line, " \t"), t.indent(line)
		switch {
		case i == len(t), t[i] == '\n', t[i] == '#' && indent <= margin:
		case indent > margin, indent == margin && (t.is(i, "{}]") || t[i] == '-' && t.is(i+1, blanks)):
			end = t.nextLine(line)
		default:
			return end
		}
	}
	return end
}

// beforeComments goes back from the start of a line, over the comments and blank lines above it.
func (t text) beforeComments(end int) int {
	for end > 0 {
		above := t.lineStart(end - 1)
		if !t.is(t.skip(above, " \t"), "#\n") {
			break
		}
		end = above
	}
	return end
}

// flowEnd returns where the entry of a flow mapping that starts at i ends, and
// where the comma or brace after it is.
func (t text) flowEnd(i int) (end, next int) {
	for depth := 0; i < len(t); i++ {
		switch {
		case t.is(i, blanks):
			continue
		case t[i] == '#' && t.is(i-1, blanks):
			i = t.until(i, "\n")
			continue
		case t.is(i, `"'`) && (end == 0 || t.is(end-1, "{[,:'")):
			i = t.closingQuote(i)
		case t.is(i, "{["):
			depth++
		case t.is(i, ",}]") && depth == 0:
			return end, i
		case t.is(i, "}]"):
			depth--
		}
		end = i + 1
	}
	return len(t), len(t)
}

func (t text) closingQuote(open int) int {
	i := open + 1
	for ; i < len(t) && t[i] != t[open]; i++ {
		if t[open] == '"' && t[i] == '\\' {
			i++
		}
	}
	return i
}

func (t text) insertLines(at int, lines string) edit {
	if at > 0 && t[at-1] != '\n' { // the file's last line has no end
		lines = "\n" + lines
	}
	return edit{at, at, lines}
}

// deletion takes the line too, if nothing else is on it.
func (t text) deletion(from, to int) edit {
	if line := t.lineStart(from); t.skip(line, " \t") == from && t.is(to, "\n") {
		from, to = line, to+1
	}
	return edit{from, to, ""}
}

// commentOut puts a mark at from, and a # on each later line that starts before to.
func (t text) commentOut(from, to int, mark string) []edit {
	if from > 0 && !t.is(from-1, blanks) {
		mark = " " + mark
	}
	edits, margin := []edit{{from, from, mark}}, t.indent(t.lineStart(from))
	for line := t.nextLine(from); line < to; line = t.nextLine(line) {
		if at := line + min(margin, t.indent(line)); !t.is(at, "\n") {
			edits = append(edits, edit{at, at, "# "})
		}
	}
	return edits
}
