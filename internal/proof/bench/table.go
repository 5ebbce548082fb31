package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

const pageFile = "docs/performance.md"

// A table is a header and its rows.
type table [][]string

// String is Markdown that also reads well in a terminal.
func (t table) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], len([]rune(cell)), 3)
		}
	}
	rule := make([]string, len(widths))
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	var text strings.Builder
	for _, row := range append(table{t[0], rule}, t[1:]...) {
		for i, cell := range row {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	return text.String()
}

func number(n int) string { return message.NewPrinter(language.English).Sprint(n) }

func rounded(x float64) string { return number(int(math.Round(x))) }

func decimals(x float64, places int) string { return strconv.FormatFloat(x, 'f', places, 64) }

// rewritePage puts a table between the markers that bear its name.
func rewritePage(file, name string, t table) error {
	page, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	opening, closing := "<!-- bench: "+name+" -->\n", "<!-- end -->"
	before, rest, opened := bytes.Cut(page, []byte(opening))
	_, after, closed := bytes.Cut(rest, []byte(closing))
	if !opened || !closed {
		return fmt.Errorf("%s has no place for the table: add the lines %q and %q", file, strings.TrimSpace(opening), closing)
	}
	return disk.WriteFile(file, fmt.Appendf(nil, "%s%s\n%s\n%s%s", before, opening, t, closing, after))
}
