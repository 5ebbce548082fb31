package gen

import (
	"path"
	"strings"
	"unicode"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// addHeader puts text at the top of each file, as a comment in the file's language.
// An empty line follows, so that it documents no package.
func addHeader(files map[string][]byte, text string) {
	lines := headerLines(text)
	if len(lines) == 0 {
		return
	}
	inGo, inC := goComment(lines), blockComment(lines)
	for name, body := range files {
		header := inC // linker scripts have C's comments
		if path.Ext(name) == ".go" {
			header = inGo
		}
		files[name] = append([]byte(header+"\n\n"), body...)
	}
}

// headerLines also drops what no source file may hold, since a Spec need not come from spec.Parse.
func headerLines(text string) []string {
	text = strings.Map(func(r rune) rune {
		if r == '\ufeff' || unicode.Is(unicode.Bidi_Control, r) || unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
	if strings.TrimSpace(text) == "" {
		return nil
	}
	return strings.Split(strings.Trim(text, "\n"), "\n")
}

// inertInGo breaks what the go command or vet would take for a directive, wherever it is in a line.
var inertInGo = strings.NewReplacer("+build", "+ build", "//go:", "// go:")

func goComment(lines []string) string {
	return joinLines(lines, func(line string) string { return "// " + inertInGo.Replace(line) })
}

// blockComment indents each line, so a backslash at a line's end joins no * to a /.
func blockComment(lines []string) string {
	text := joinLines(lines, func(line string) string { return "   " + ctext.Inert(line) })
	return "/*" + strings.TrimPrefix(text, "  ") + " */"
}

func joinLines(lines []string, spell func(string) string) string {
	spelled := make([]string, len(lines))
	for i, line := range lines {
		spelled[i] = strings.TrimRightFunc(spell(line), unicode.IsSpace)
	}
	return strings.Join(spelled, "\n")
}
