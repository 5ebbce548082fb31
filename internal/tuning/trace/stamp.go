package trace

import (
	"regexp"
	"strings"
)

// The parts of what terminals and loggers write in front of each line.
const (
	date  = `(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T]|[A-Z][a-z]{2} +\d\d? )` // 2031-05-17T or May 17
	clock = `\d\d?:\d\d:\d\d(?:[.,:]\d+)*(?:Z|[+-]\d\d:?\d\d| [AP]M)?`    // 12:00:01.001Z

	bareTime      = date + `?` + clock + `(?::| -?>)?(?: +|\t|$)` // 12:00:01.001 ->
	bracketedTime = `\[[^\]]*\d[:.]\d\d[^\]]*\] *|\[ *\d+\] +`    // [12:00:01.001] or [ 1234]
	level         = `(?:\[[A-Za-z ]+\] *)*`                       // [INFO], after a time

	rttChannel = `\d\d> `                    // SEGGER's RTT Viewer
	zephyrTag  = `<[a-z]{3}> [\w.]+: `       // <inf> heap:
	espTag     = `[EWIDV] \([\d:.]+\) \S+: ` // I (1234) heap:
)

var stamp = regexp.MustCompile(`^(?:(?:` + bareTime + `)` + level + `)?(?:(?:` + bracketedTime + `)` + level + `|` + rttChannel + `)*` +
	`(?:` + zephyrTag + `|` + espTag + `)?`)

// withoutStamp takes the time, and a logger's tag, off the front of a line.
func withoutStamp(text string) string {
	// Most lines have no stamp, and these tests cost far less than the pattern.
	hasMark := strings.Contains(text, ":") || strings.Contains(text, "]") || strings.Contains(text, ">")
	if !hasMark || strings.HasPrefix(text, "@") {
		return text
	}
	return text[len(stamp.FindString(text)):]
}
