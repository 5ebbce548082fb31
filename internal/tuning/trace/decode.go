package trace

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode undoes gzip, and turns UTF-16 and UTF-32 into UTF-8.
func decode(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, window)
	head, err := in.Peek(8)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("\x1f\x8b\x08")) {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("the gzip header is damaged: %w", err)
		}
		in = bufio.NewReaderSize(unzipped, window)
		if head, err = in.Peek(8); err != nil && !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the gzip data is damaged: %w", err)
		}
	}
	if wide := wideEncoding(head); wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), window)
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
