package trace

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// longestLine bounds memory. A longer line comes in pieces that share its number.
const longestLine = 1 << 16

// colorCode matches what a logger adds for a terminal.
var colorCode = regexp.MustCompile("\x1b\\[[0-9;]*m")

type line struct {
	text   string
	number int
	cut    bool // the file ends before the line does
}

// lines yields the lines of a file, however it was saved.
func lines(r io.Reader) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		in, err := decode(r)
		if err != nil {
			yield(line{number: 1}, err)
			return
		}
		end := byte('\n')
		if head, _ := in.Peek(longestLine); bytes.Count(head, []byte("\n")) <= 1 && bytes.Count(head, []byte("\r")) > 1 {
			end = '\r'
		}
		for number := 1; ; {
			data, err := in.ReadSlice(end)
			atEnd := errors.Is(err, io.EOF)
			if err != nil && !atEnd && !errors.Is(err, bufio.ErrBufferFull) {
				yield(line{number: number}, fmt.Errorf("the file cannot be read past here: %w", err))
				return
			}
			// Byte-order marks stay in files that were joined; 0x1a ends a DOS file.
			text := strings.Trim(string(data), "\r\n\x00\x1a\ufeff")
			if strings.Contains(text, "\x1b") {
				text = colorCode.ReplaceAllString(text, "")
			}
			if atEnd && text == "" || !yield(line{text, number, atEnd}, nil) || atEnd {
				return
			}
			if err == nil {
				number++
			}
		}
	}
}

// decode undoes gzip, and turns UTF-16 and UTF-32 into UTF-8.
func decode(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, longestLine)
	head, err := in.Peek(8)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("\x1f\x8b\x08")) {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		in = bufio.NewReaderSize(unzipped, longestLine)
		if head, err = in.Peek(8); err != nil && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the gzip data is damaged: %w", err)
		}
	}
	if wide := wideEncoding(head); wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), longestLine)
	}
	return in, nil
}

// wideEncoding goes by a byte-order mark, or by the zeros in eight bytes of
// ASCII. It takes that many since a serial line may begin with a stray zero.
func wideEncoding(head []byte) encoding.Encoding {
	zeros := make([]byte, len(head))
	for i, b := range head {
		zeros[i] = '0' + min(b, 1)
	}
	switch start, pattern := string(head), string(zeros); {
	case strings.HasPrefix(start, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\xff\xfe") && strings.Contains(pattern, "0"), pattern == "10101010":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(start, "\xfe\xff") && strings.Contains(pattern, "0"), pattern == "01010101":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
