package trace

import (
	"fmt"
	"strconv"
	"strings"
)

// lab parses a .rep file of CMU's malloc lab. It opens with four lines of one number
// each. The lab's editions agree only on the second and third, which count the ids
// and the calls. A line for each call follows:
//
//	a id size    malloc
//	r id size    realloc
//	f id         free
type lab struct {
	*book
	headerLines     int // read so far
	promised, calls uint64
}

const (
	labHeaderLines = 4
	labCountLine   = 3 // of the header
)

// A labCall is one line after the header.
type labCall struct {
	letter string
	id     pointer
	size   uint64
}

func labFields(text string) []string {
	text = withoutStamp(text)
	if isBlankOrComment(text) {
		return nil
	}
	return strings.Fields(text)
}

func parseLabNumber(fields []string) (uint64, bool) {
	if len(fields) != 1 {
		return 0, false
	}
	n, err := strconv.ParseUint(fields[0], 10, 64)
	return n, err == nil
}

func parseLabCall(fields []string) (c labCall, ok bool) {
	if len(fields) < 2 {
		return c, false
	}
	c.letter = fields[0]
	id, err := strconv.ParseInt(fields[1], 10, 64)
	if err != nil {
		return c, false
	}
	if id >= 0 { // some files free a null pointer as -1
		c.id = pointer(strconv.FormatInt(id, 10))
	}
	switch c.letter {
	case "f":
		return c, len(fields) == 2
	case "a", "r":
		c.size, ok = parseLabNumber(fields[2:])
		return c, ok && c.id != null
	}
	return c, false
}

// isLab reports whether text opens a header that a call follows. A number alone could be any file's title.
func isLab(text string, in *lineReader) bool {
	if _, ok := parseLabNumber(labFields(text)); !ok {
		return false
	}
	numbers := 1
	for text := range in.upcoming() {
		fields := labFields(text)
		if len(fields) == 0 {
			continue
		}
		if numbers == labHeaderLines {
			_, ok := parseLabCall(fields)
			return ok
		}
		if _, ok := parseLabNumber(fields); !ok {
			return false
		}
		numbers++
	}
	return false
}

func (p *lab) parse(l line) error {
	fields := labFields(l.text)
	if len(fields) == 0 {
		return nil
	}
	if n, ok := parseLabNumber(fields); ok && (p.headerLines < labHeaderLines || p.calls >= p.promised) {
		return p.enterHeader(n)
	}
	p.calls++
	c, ok := parseLabCall(fields)
	if !ok {
		return fmt.Errorf(`%s is not a call of a malloc lab trace, such as "a 7 512", "r 7 640" or "f 7"`, quote(l.text))
	}
	return p.enter(c)
}

// enterHeader starts a new run if the header is that of a second file, joined to the first.
func (p *lab) enterHeader(n uint64) (err error) {
	if p.headerLines == labHeaderLines {
		err = p.finish()
		p.startRun()
		*p = lab{book: p.book}
	}
	p.headerLines++
	if p.headerLines == labCountLine {
		p.promised = n
	}
	return err
}

func (p *lab) enter(c labCall) error {
	switch {
	case c.letter == "f":
		p.callFree(c.id)
		return nil
	case c.letter == "r" && p.buffers.find(c.id.key()) != nil:
		if c.size == 0 {
			return p.callRealloc("", c.id, null, 0)
		}
		return p.callRealloc("", c.id, c.id, c.size)
	}
	// An id that is not in use stands for a null pointer, and realloc then acts as malloc.
	return p.callMalloc("", c.id, c.size)
}

func (p *lab) finish() error {
	switch {
	case p.headerLines < labHeaderLines:
		return fmt.Errorf("the file is cut off in a header, after %d of its %d numbers", p.headerLines, labHeaderLines)
	case p.calls != p.promised:
		return fmt.Errorf("the header's third number promises %d calls, and %d follow it: the file was cut off or edited", p.promised, p.calls)
	}
	return nil
}
