package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"regexp"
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

const mbedPointer = `((?:0[xX])?[[:xdigit:]]+|\(nil\)|\(null\))`

var (
	// mbedStart tells a record, even a damaged one, from the firmware's other output.
	mbedStart  = regexp.MustCompile(`#[mcrf]:(?:\d|[[:xdigit:]]+;|\(n)`)
	mbedRecord = regexp.MustCompile(`^#([mcrf]):` + mbedPointer + `;` + mbedPointer + `-` + mbedPointer + `(?:;(\d+))?\s*$`)
)

// mbedRecords returns each record in a line, since a line end can be lost.
func mbedRecords(text string) (records []string) {
	starts := mbedStart.FindAllStringIndex(text, -1)
	for i, start := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		records = append(records, text[start[0]:end])
	}
	return records
}

func isMbed(text string) bool {
	records := mbedRecords(text)
	return len(records) > 0 && mbedRecord.MatchString(records[len(records)-1])
}

func (m *mbed) parse(l line) (first error) {
	if _, ok := cutMarker(l.text); ok {
		return fatal{errors.New("the capture has both Mbed OS's trace and that of WriteTrace; remove the lines of one")}
	}
	records := mbedRecords(l.text)
	for i, text := range records {
		if l.cut && i == len(records)-1 {
			if !mbedRecord.MatchString(text) {
				return cmp.Or(first, errCutOff)
			}
			m.load.Oddities.UnendedFiles++ // as when it was copied from a terminal's window
		}
		first = cmp.Or(first, m.enter(text))
	}
	return first
}

func (m *mbed) enter(text string) error {
	fields := mbedRecord.FindStringSubmatch(text)
	if fields == nil {
		return notMbed(text)
	}
	letter, result, first, second := fields[1], mbedAddress(fields[2]), fields[4], fields[5]
	firstNumber, firstErr := strconv.ParseUint(first, 10, 64)
	secondNumber, secondErr := strconv.ParseUint(second, 10, 64)
	switch {
	case letter == "m" && firstErr == nil && second == "":
		return m.callMalloc("", result, firstNumber)
	case letter == "c" && firstErr == nil && secondErr == nil:
		overflow, size := bits.Mul64(firstNumber, secondNumber)
		if overflow != 0 {
			size = math.MaxUint64
		}
		return m.callMalloc("", result, size)
	case letter == "r" && secondErr == nil:
		return m.callRealloc("", mbedAddress(first), result, secondNumber)
	case letter == "f" && second == "":
		m.callFree(mbedAddress(first))
		return nil
	}
	return notMbed(text)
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
