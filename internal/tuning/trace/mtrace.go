package trace

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// mtrace parses the log of glibc's mtrace(3). After an optional "@ caller", a line is one of
//
//	"+ address size"  malloc and its kin; a null address if it failed
//	"- address"       free
//	"< address"       realloc: the old block, and on the next line
//	"> address size"  the new one
//	"! address size"  a realloc that failed
//	"= Start", "= End"
type mtrace struct {
	*book
	started bool
	resized []uint64 // old blocks whose ">" is still to come; other threads' lines may come between
}

// call is one line of the log.
type call struct {
	sign          byte
	address, size uint64
}

func isMtrace(text string) bool {
	text = withoutStamp(text)
	_, ok := parseCall(text)
	return ok && strings.Contains(text, " 0x") || strings.TrimSpace(text) == "= Start"
}

// parseCall reads from the right, since the caller's path may hold spaces.
func parseCall(text string) (c call, ok bool) {
	rest, last := cutLastField(text)
	rest, sign := cutLastField(rest)
	address, size, signs := last, "0", "-<"
	if len(sign) != 1 {
		address, size, signs = sign, last, "+>!"
		rest, sign = cutLastField(rest)
	}
	rest = strings.TrimSpace(rest)
	if len(sign) != 1 || !strings.Contains(signs, sign) || rest != "" && rest[0] != '@' {
		return c, false
	}
	c.sign = sign[0]
	if c.address, ok = parsePointer(address); ok {
		c.size, ok = parsePointer(size)
	}
	return c, ok
}

func cutLastField(text string) (rest, field string) {
	isBlank := func(b byte) bool { return b == ' ' || b == '\t' }
	end := len(text)
	for end > 0 && isBlank(text[end-1]) {
		end--
	}
	start := end
	for start > 0 && !isBlank(text[start-1]) {
		start--
	}
	return text[:start], text[start:end]
}

// parsePointer reads what C's %p and %#lx print.
func parsePointer(text string) (uint64, bool) {
	if text == "(nil)" || text == "0" {
		return 0, true
	}
	digits, ok := strings.CutPrefix(text, "0x")
	n, err := strconv.ParseUint(digits, 16, 64)
	return n, ok && err == nil
}

func (m *mtrace) parse(l line) error {
	l.text = withoutStamp(l.text)
	switch strings.TrimSpace(l.text) {
	case "", "= End":
		return nil
	case "= Start":
		if m.started {
			m.startRun()
		}
		return m.finish()
	}
	m.started = true
	if l.cut {
		return errCutOff
	}
	c, ok := parseCall(l.text)
	if !ok {
		return fmt.Errorf("%s is not a line of an mtrace log, which ends like \"+ 0x55d0 0x20\" or \"- 0x55d0\"", quote(l.text))
	}
	return m.enter(c)
}

func (m *mtrace) enter(c call) error {
	switch {
	case c.sign == '!', c.sign == '+' && c.address == 0:
		m.load.Oddities.Failed++
	case c.sign == '-':
		m.freeAddress(c.address)
	case c.sign == '<':
		const mostThreads = 4096
		if len(m.resized) == mostThreads {
			return m.finish()
		}
		m.resized = append(m.resized, c.address)
		m.rename(c.address, ^c.address) // another thread may be given the address meanwhile
	default:
		return m.served(c)
	}
	return nil
}

func (m *mtrace) served(c call) error {
	size, err := requestSize(c.size)
	if err != nil {
		return err
	}
	var missedFree bool
	switch {
	case c.sign == '+':
		missedFree = m.take(system, c.address, op.Op{Size: size})
	case len(m.resized) == 0:
		return errors.New(`the second half of a realloc (">") comes without its first ("<")`)
	default:
		missedFree = m.resize(system, ^m.resized[0], c.address, size)
		m.resized = m.resized[1:]
	}
	// No damage: glibc logs a realloc after it, when another thread may have the address already.
	if missedFree {
		m.load.Oddities.MissedFrees++
	}
	return nil
}

func (m *mtrace) finish() error {
	if len(m.resized) == 0 {
		return nil
	}
	address := m.resized[0]
	m.resized = nil
	return fmt.Errorf(`the log is cut off in a realloc: "< %#x" has no ">" after it`, address)
}
