package source

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A comment just above a statement may say one of these things of it, where N is a constant expression in Go:
//
//	At most N passes.                  each time that the loop is begun, its body is begun no more often
//	At most N passes without a pause.  no more passes in a row keep the lock from end to end
//	At most N bytes.                   of a call that clears or copies
//	This calls the program's own code.  it is a hook, and is left out
//
// A reason may follow, after a comma or a colon. A loop over the range of a constant needs no comment.
var (
	atMost    = regexp.MustCompile(`At most (.+?) (passes without a pause|passes|bytes)\b`)
	callsHook = regexp.MustCompile(`This calls the program's own code\b`)

	loopLine       = regexp.MustCompile(`^(\s*)(for|while|do)\b`)
	rangeOfCount   = regexp.MustCompile(`^\s*for (?:\w+ := )?range (.+) \{`)
	declarationInC = regexp.MustCompile(`^\w[\w *]*[ *]\w+ = .*;$`)
	countInC       = regexp.MustCompile(`^\s*for \(\w+ (\w+) = \d+; (\w+) < ([\w +*/-]+); (\w+)\+\+\) \{`)
)

// Unstated stands for a number of passes that nothing limits.
const Unstated = -1

// Loop is a loop in the manager's source.
type Loop struct {
	Passes, PassesLocked int
	Limit                string // as the source writes it

	first, last int // lines
}

// A file is one of the manager's, in Go or in C.
type file struct {
	lines []string
	loops []*Loop      // outer ones first
	hooks map[int]bool // by line
	bytes map[int]int  // by line
}

func readFile(path, text string, known constants) (*file, error) {
	f := &file{lines: strings.Split(text, "\n"), hooks: map[int]bool{}, bytes: map[int]int{}}
	comment, inBlock := "", false
	for i, line := range f.lines {
		line = strings.TrimSpace(line)
		inBlock = inBlock || strings.HasPrefix(line, "/*")
		if inBlock || strings.HasPrefix(line, "//") {
			comment += " " + strings.TrimPrefix(line, "// ")
			inBlock = inBlock && !strings.Contains(line, "*/")
			continue
		}
		if err := f.readStatement(i+1, comment, known); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", filepath.Base(path), i+1, err)
		}
		// In C the declaration of a loop's variable may come between the comment and the loop.
		if !declarationInC.MatchString(line) || !strings.Contains(comment, " passes") {
			comment = ""
		}
	}
	return f, nil
}

func (f *file) readStatement(line int, comment string, known constants) error {
	text := f.lines[line-1]
	if strings.TrimLeft(text, " \t") == text {
		return nil // It is a declaration, whose comment is only prose.
	}
	f.hooks[line] = callsHook.MatchString(comment)
	loop := &Loop{Passes: Unstated, PassesLocked: Unstated, first: line}
	if start := loopLine.FindStringSubmatch(text); start != nil {
		loop.last = f.endOfLoop(line, start[1])
		f.loops = append(f.loops, loop)
	}
	if count := f.countOf(loop); count != "" {
		if n, err := known.value(count); err == nil {
			loop.Passes, loop.PassesLocked, loop.Limit = n, n, count
		}
	}
	for _, said := range atMost.FindAllStringSubmatch(comment, -1) {
		n, err := known.value(said[1])
		if err != nil {
			return err
		}
		switch said[2] {
		case "bytes":
			f.bytes[line] = n
		case "passes":
			loop.Passes, loop.PassesLocked, loop.Limit = n, n, said[1]
		default:
			loop.PassesLocked, loop.Limit = n, said[1]
		}
	}
	return nil
}

// countOf returns N for a loop that is "range N" in Go, or that counts up to N in C, and otherwise "".
func (f *file) countOf(loop *Loop) string {
	header := f.lines[loop.first-1]
	if inGo := rangeOfCount.FindStringSubmatch(header); inGo != nil {
		return inGo[1]
	}
	inC := countInC.FindStringSubmatch(header)
	if inC == nil || inC[2] != inC[1] || inC[4] != inC[1] {
		return ""
	}
	changesCounter := regexp.MustCompile(fmt.Sprintf(`\b%s( \S*[^=!<>]= | = | [<>]{2}= |--)|(--|&)%[1]s\b`, inC[1]))
	if slices.ContainsFunc(f.lines[loop.first:loop.last], changesCounter.MatchString) {
		return ""
	}
	return inC[3]
}

// endOfLoop returns the line of a loop's closing brace, which is indented as the loop is.
func (f *file) endOfLoop(first int, indent string) int {
	if strings.HasSuffix(strings.TrimSpace(f.lines[first-1]), "}") {
		return first
	}
	for i := first; i < len(f.lines); i++ {
		if strings.HasPrefix(f.lines[i], indent+"}") {
			return i + 1
		}
	}
	return first
}
