package trace

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var (
	errEmpty   = errors.New("the file is empty")
	errNoTrace = errors.New("not a trace: expected lines from WriteTrace, which start with " + marker + version +
		", a log of glibc's mtrace or of Mbed OS's memory tracer, a .rep file of the malloc lab, or CSV under the header op,id,size")
)

// A finder passes over what comes before a trace, such as a title or a board's boot messages.
type finder struct {
	book    *book
	in      *lineReader
	sawText bool // some line was neither blank nor a comment

	// If no trace begins, this is the likeliest reason, and its line.
	reason     error
	reasonLine int
}

func newFinder(b *book, in *lineReader) *finder {
	return &finder{book: b, in: in, reason: errEmpty, reasonLine: 1}
}

// parserFor returns the parser for the format that begins at l, or nil.
func (f *finder) parserFor(l line) parser {
	if _, ok := cutMarker(l.text); ok {
		return &native{book: f.book}
	}
	if isMtrace(l.text) {
		return &mtrace{book: f.book}
	}
	if c, ok := recogniseTable(l.text, !f.sawText); ok {
		return &table{book: f.book, columns: c, in: f.in}
	}
	if isMbed(l.text) && !f.otherTraceFollows() {
		return &mbed{f.book}
	}
	if isLab(l.text, f.in) {
		return &lab{book: f.book}
	}
	f.passOver(l)
	return nil
}

// otherTraceFollows lets a trace that the firmware prints on purpose win over Mbed OS's lines on the same console.
func (f *finder) otherTraceFollows() bool {
	first := !f.sawText
	for text := range f.in.upcoming() {
		_, isNative := cutMarker(text)
		_, isTable := recogniseTable(text, first)
		if isNative || isTable {
			return true
		}
		first = first && isBlankOrComment(withoutStamp(text))
	}
	return false
}

func (f *finder) passOver(l line) {
	text := withoutStamp(l.text)
	f.sawText = f.sawText || !isBlankOrComment(text)
	if !errors.Is(f.reason, errEmpty) && !errors.Is(f.reason, errNoTrace) {
		return // the first hint stands
	}
	if hint := whyNoTrace(text, l.number); hint != nil {
		f.reason, f.reasonLine = hint, l.number
	} else if strings.TrimSpace(text) != "" {
		f.reason = errNoTrace
	}
}

// containers are the first bytes of files in which people keep a trace, and what to do with each.
var containers = []struct{ start, advice string }{
	{"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{"\xfd7zXZ", "compressed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"},
	{"BZh9", "compressed with bzip2; unpack it, or use gzip"},
	{"7z\xbc\xaf", "a 7-Zip archive; unpack it"},
	{`{\rtf`, "rich text; save it as plain text"},
}

// whyNoTrace explains a line that is nearly the start of a trace. It returns nil for any other.
func whyNoTrace(text string, number int) error {
	for _, c := range containers {
		if number == 1 && strings.HasPrefix(text, c.start) {
			return errors.New("the file is " + c.advice)
		}
	}
	for _, separator := range separators {
		cells, _ := splitCells(text, separator)
		if missing := missingColumns(cells); len(missing) == 1 {
			return fmt.Errorf("the header has no column %s; a CSV trace needs op, id and size, and this line is %s", missing[0], quote(text))
		}
	}
	if _, ok := parseLabCall(labFields(text)); ok {
		return errors.New("this is a call of a malloc lab trace, but the four lines of numbers that open one are not above it")
	}
	return nil
}

// spreadsheetError matches a first cell in which a formula failed. It starts like a comment, but is none.
var spreadsheetError = regexp.MustCompile(`^#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)"?[,;\t|]`)

func isBlankOrComment(text string) bool {
	if text != "" && unicode.IsLetter(rune(text[0])) {
		return false // as most lines are found to be, at little cost
	}
	text = strings.Trim(text, " \t,;|\"")
	return text == "" || text[0] == '#' && !spreadsheetError.MatchString(text)
}
