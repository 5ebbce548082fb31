package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// mbed parses a console capture with the lines of Mbed OS's memory tracer:
//
//	#m:result;caller-size          malloc
//	#c:result;caller-count;size    calloc
//	#r:result;caller-old;size      realloc
//	#f:0;caller-old                free
//
// Sizes are decimal. Pointers are whatever the C library makes of %p.
type mbed struct{ *book }

// An mbedRecord is one call, as it is spelt. The arguments that it has depend on its letter.
type mbedRecord struct {
	letter                byte
	result, first, second string
}

// trimHex cuts the hexadecimal digits off the front of text.
func trimHex(text string) string {
	for text != "" && strings.IndexByte("0123456789abcdefABCDEF", text[0]) >= 0 {
		text = text[1:]
	}
	return text
}

// startsMbedRecord tells a record, even a damaged one, from the firmware's other output.
func startsMbedRecord(text string) bool {
	if len(text) < 4 || text[0] != '#' || strings.IndexByte("mcrf", text[1]) < 0 || text[2] != ':' {
		return false
	}
	result := text[3:]
	after := trimHex(result)
	return '0' <= result[0] && result[0] <= '9' || strings.HasPrefix(result, "(n") || after != result && strings.HasPrefix(after, ";")
}

// cutMbedRecord returns the first record in a line, or "", and the rest. A line may have several, since a line end can be lost.
func cutMbedRecord(text string) (record, rest string) {
	nextStart := func(i int) int {
		for i < len(text) && (text[i] != '#' || !startsMbedRecord(text[i:])) {
			i++
		}
		return min(i, len(text))
	}
	start := nextStart(0)
	end := nextStart(start + 1)
	return text[start:end], text[end:]
}

func parseMbedRecord(text string) (r mbedRecord, ok bool) {
	result, rest, _ := strings.Cut(strings.TrimSpace(text[len("#m:"):]), ";")
	caller, arguments, _ := strings.Cut(rest, "-")
	first, second, hasSecond := strings.Cut(arguments, ";")
	ok = isMbedPointer(result) && isMbedPointer(caller) && isMbedPointer(first) && hasSecond == (second != "")
	return mbedRecord{text[1], result, first, second}, ok && strings.Trim(second, "0123456789") == ""
}

func isMbedPointer(text string) bool {
	digits, _ := cutHexPrefix(text)
	return digits != "" && trimHex(digits) == "" || text == "(nil)" || text == "(null)"
}

// isMbed reports whether a line ends in a whole record.
func isMbed(text string) (whole bool) {
	for record, rest := cutMbedRecord(text); record != ""; record, rest = cutMbedRecord(rest) {
		_, whole = parseMbedRecord(record)
	}
	return whole
}

func (m *mbed) parse(l line) (first error) {
	if _, ok := cutMarker(l.text); ok {
		return fatal{errors.New("the capture has both Mbed OS's trace and that of WriteTrace; remove the lines of one")}
	}
	for text, rest := cutMbedRecord(l.text); text != ""; text, rest = cutMbedRecord(rest) {
		if l.cut && rest == "" {
			if !isMbed(text) {
				return cmp.Or(first, errCutOff)
			}
			m.load.Oddities.UnendedFiles++ // as when it was copied from a terminal's window
		}
		first = cmp.Or(first, m.enter(text))
	}
	return first
}

func (m *mbed) enter(text string) error {
	r, ok := parseMbedRecord(text)
	if !ok {
		return notMbed(text)
	}
	switch result := mbedAddress(r.result); r.letter {
	case 'm':
		if size, err := strconv.ParseUint(r.first, 10, 64); err == nil && r.second == "" {
			return m.callMalloc("", result, size)
		}
	case 'c':
		if size, ok := callocSize(r.first, r.second); ok {
			return m.callMalloc("", result, size)
		}
	case 'r':
		if size, err := strconv.ParseUint(r.second, 10, 64); err == nil {
			return m.callRealloc("", mbedAddress(r.first), result, size)
		}
	case 'f':
		if r.second == "" {
			m.callFree(mbedAddress(r.first))
			return nil
		}
	}
	return notMbed(text)
}

func callocSize(countText, eachText string) (size uint64, ok bool) {
	count, countErr := strconv.ParseUint(countText, 10, 64)
	each, eachErr := strconv.ParseUint(eachText, 10, 64)
	overflow, size := bits.Mul64(count, each)
	if overflow != 0 {
		size = math.MaxUint64
	}
	return size, countErr == nil && eachErr == nil
}

func notMbed(text string) error {
	return fmt.Errorf(`%s is not a whole line of Mbed OS's memory trace, such as "#m:0x20001a40;0x8f1-24"; other output may have broken into it`,
		quote(strings.TrimSpace(text)))
}

func mbedAddress(text string) pointer {
	if isNull(text) || isZero(text) {
		return null
	}
	return pointer(text)
}

func (m *mbed) finish() error { return nil }
