package trace

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// The generated manager's WriteTrace writes lines of the form
//
//	@mm1 SEQUENCE BODY *CHECKSUM
//
// docs/monitor.md describes them. Traces are kept, so version 1 never changes.
const (
	marker  = "@mm"
	version = "1"

	checksumMark   = " *"
	checksumDigits = 4
)

// A record is an intact line.
type record struct {
	sequence uint64 // events recorded before the first of this line
	body     string
}

// cutMarker finds a marker among other output, and returns what follows it.
func cutMarker(text string) (rest string, ok bool) {
	for {
		if _, text, ok = strings.Cut(text, marker); !ok {
			return "", false
		}
		if after := strings.TrimLeft(text, "0123456789"); after != text && (after == "" || after[0] == ' ') {
			return text, true
		}
	}
}

// cutRecord parses the text after a marker, and returns what follows the checksum.
func cutRecord(text string, cut bool) (r record, rest string, err error) {
	checked, rest, ok := strings.Cut(text, checksumMark)
	if !ok || len(rest) < checksumDigits {
		if cut {
			return r, "", errors.New("the trace is cut off in the middle of this line")
		}
		return r, "", errors.New("the line has lost its end, or other output broke into it")
	}
	if sum, err := strconv.ParseUint(rest[:checksumDigits], 16, 16); err != nil || uint16(sum) != Checksum(marker+checked) {
		// The checksum may belong to a later record, if this one lost its end.
		if i := strings.LastIndex(checked, marker); i >= 0 {
			rest = text[i:]
		}
		return r, rest, errors.New("the checksum does not match: bytes were changed or lost on the way")
	}
	rest = rest[checksumDigits:]
	written, checked, _ := strings.Cut(checked, " ")
	if written != version {
		return r, rest, fatal{fmt.Errorf("the trace has version %s, and this mmgen reads version %s; upgrade mmgen", written, version)}
	}
	sequence, body, _ := strings.Cut(checked, " ")
	if r.sequence, err = strconv.ParseUint(sequence, 16, 64); err != nil || body == "" {
		return r, rest, malformed(checked)
	}
	r.body = body
	return r, rest, nil
}

func malformed(text string) error {
	return fmt.Errorf("%s has a good checksum, but is nothing that WriteTrace writes", quote(text))
}

// Checksum ends a line of the trace. It is CRC-16/CCITT-FALSE.
func Checksum(text string) uint16 {
	sum := uint16(0xffff)
	for i := range len(text) {
		sum = sum<<8 ^ checksumSteps[byte(sum>>8)^text[i]]
	}
	return sum
}

// checksumSteps has what each byte adds to a checksum.
var checksumSteps = func() (steps [256]uint16) {
	const polynomial = 0x1021
	for i := range steps {
		steps[i] = uint16(i) << 8
		for range 8 {
			steps[i] = steps[i]<<1 ^ steps[i]>>15*polynomial
		}
	}
	return steps
}()

// An event is a letter and up to three numbers, of which absent ones are zero.
type event struct {
	letter            byte
	task, handle, arg uint32
}

func parseEvent(text string) (event, error) {
	e := event{letter: text[0]}
	rest := text[1:]
	for _, field := range [...]*uint32{&e.task, &e.handle, &e.arg} {
		if rest == "" {
			break
		}
		var digits string
		digits, rest, _ = strings.Cut(rest, ",")
		n, err := strconv.ParseUint(digits, 16, 32)
		if err != nil {
			return e, malformed(text)
		}
		*field = uint32(n)
	}
	if rest != "" {
		return e, malformed(text)
	}
	return e, nil
}
