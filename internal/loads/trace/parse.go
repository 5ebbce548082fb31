package trace

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A parser enters the lines of one format in a book. Its errors are damage,
// after which it can go on, unless they are fatal.
type parser interface {
	parse(l line) error
	finish() error
}

// fatal is an error that skipping a line would not cure.
type fatal struct{ error }

const progressEvery = 1 << 16 // lines

func parse(b *book, name string, r io.Reader, opts Options) error {
	b.load.Files = append(b.load.Files, name)
	before := b.load.Requests
	locate := func(err error) error {
		if err == nil {
			return nil
		}
		if _, ok := errors.AsType[fatal](err); ok {
			return fmt.Errorf("%s:%d: %w", name, b.line, err)
		}
		if opts.SkipDamage {
			b.load.Oddities.skipped(fmt.Sprintf("%s:%d: %v", name, b.line, err))
			return nil
		}
		return fmt.Errorf("%s:%d: %w (--skip-damage goes on without it)", name, b.line, err)
	}

	var p parser
	first := true // nothing but blank lines and comments so far
	unknown := fmt.Errorf("%s:1: the file is empty", name)
	b.line = 1
	for l, err := range lines(r) {
		if err != nil {
			return fmt.Errorf("%s:%d: %w", name, l.number, err)
		}
		b.line = l.number
		if opts.Progress != nil && l.number%progressEvery == 0 {
			if err := opts.Progress(name, l.number); err != nil {
				return err
			}
		}
		if p == nil {
			if p = recognise(b, l.text, first); p == nil {
				if column := missingColumn(l.text); column != "" {
					unknown = fmt.Errorf("%s:%d: the header has no column %s; a CSV trace needs op, id and size", name, l.number, column)
				} else if first && strings.TrimSpace(l.text) != "" {
					unknown = fmt.Errorf("%s:1: not a trace: expected lines from WriteTrace, which start with %s, a log of glibc's mtrace, or CSV under the header op,id,size",
						name, marker+version)
				}
				first = first && isBlankOrComment(l.text)
				continue
			}
			b.startRun()
		}
		if err := locate(p.parse(l)); err != nil {
			return err
		}
	}
	if p == nil {
		return unknown
	}
	if err := locate(p.finish()); err != nil {
		return err
	}
	if b.load.Requests == before {
		return fmt.Errorf("%s:%d: the trace ends without one request that was served", name, b.line)
	}
	return nil
}

// recognise returns the parser for the format that text is a line of, or nil.
func recognise(b *book, text string, first bool) parser {
	if _, ok := cutMarker(text); ok {
		return &native{book: b}
	}
	if isMtrace(text) {
		return &mtrace{book: b}
	}
	if t := recogniseTable(b, text, first); t != nil {
		return t
	}
	return nil
}

func isBlankOrComment(text string) bool {
	text = strings.Trim(text, " \t,;|\"")
	return text == "" || text[0] == '#'
}

// quote shows a piece of a trace, cut short and with odd bytes spelled out.
func quote(text string) string {
	const most = 40
	if len(text) > most {
		return strconv.Quote(text[:most]) + "..."
	}
	return strconv.Quote(text)
}
