package trace

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
)

// window is how many bytes a reader can see ahead.
const window = 1 << 16

// terminalCode matches what a logger adds to set a terminal's colour or move its cursor.
var terminalCode = regexp.MustCompile("\x1b\\[[0-9;?]*[A-Za-z]")

var errCutOff = errors.New("the log is cut off in the middle of this line, as when the program is killed")

type line struct {
	text   string
	number int
	cut    bool // the file ends before the line does
}

// A lineReader reads the lines of a file, however it was saved.
type lineReader struct {
	in     *bufio.Reader
	end    byte // of each line
	number int
	buffer []byte
	ended  bool
}

func newLineReader(r io.Reader) (*lineReader, error) {
	in, err := decode(r)
	if err != nil {
		return nil, err
	}
	lines := &lineReader{in: in, end: '\n'}
	if head, _ := in.Peek(window); bytes.Count(head, []byte("\n")) <= 1 && bytes.Count(head, []byte("\r")) > 1 {
		lines.end = '\r'
	}
	return lines, nil
}

// next returns io.EOF after the last line. With any other error, the line has its number.
func (r *lineReader) next() (line, error) {
	if r.ended {
		return line{}, io.EOF
	}
	r.number++
	l := line{number: r.number}
	r.buffer = r.buffer[:0]
	err := bufio.ErrBufferFull
	for errors.Is(err, bufio.ErrBufferFull) {
		var piece []byte
		piece, err = r.in.ReadSlice(r.end)
		r.buffer = append(r.buffer, piece...)
		if len(r.buffer) > longestLine {
			return l, errLongLine
		}
	}
	r.ended = errors.Is(err, io.EOF)
	if err != nil && !r.ended {
		return l, fmt.Errorf("the file cannot be read past here: %w", err)
	}
	l.text, l.cut = clean(r.buffer), r.ended
	if l.cut && l.text == "" {
		return l, io.EOF
	}
	return l, nil
}

// upcoming yields the lines within the window, and leaves them for next to read.
func (r *lineReader) upcoming() iter.Seq[string] {
	return func(yield func(string) bool) {
		if r.ended {
			return
		}
		ahead, _ := r.in.Peek(window) // next meets the same error
		if len(ahead) == window {
			ahead = ahead[:bytes.LastIndexByte(ahead, r.end)+1] // the last line may go on
		}
		for data := range bytes.SplitSeq(ahead, []byte{r.end}) {
			if !yield(clean(data)) {
				return
			}
		}
	}
}

func clean(data []byte) string {
	text := strings.TrimSuffix(strings.TrimSuffix(string(data), "\n"), "\r")
	if text != "" && (!isPrintable(text[0]) || !isPrintable(text[len(text)-1])) {
		// Byte-order marks stay in files that were joined; 0x1a ends a DOS file.
		text = strings.Trim(text, "\r\n\x00\x1a\ufeff")
	}
	if strings.Contains(text, "\x1b") {
		text = terminalCode.ReplaceAllString(text, "")
	}
	return strings.ReplaceAll(text, "\u00a0", " ") // as in text that was copied from a web page or a mail
}

func isPrintable(b byte) bool { return ' ' <= b && b <= '~' }
