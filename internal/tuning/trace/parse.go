package trace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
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

// A reading is the work of entering one file in a book.
type reading struct {
	*book
	name   string
	opts   Options
	finder *finder
	parser parser // nil until the finder has seen a trace begin
}

func parse(b *book, name string, file io.Reader, opts Options) error {
	b.load.Files = append(b.load.Files, name)
	b.line = 1
	r := &reading{book: b, name: name, opts: opts}
	in, err := newLineReader(file)
	if err != nil {
		return r.locate(err)
	}
	r.finder = newFinder(b, in)
	requestsBefore, tasksBefore := b.load.Requests, b.load.taskStarts
	if err := r.enterLines(in); err != nil {
		return err
	}
	if r.parser == nil {
		b.line = r.finder.reasonLine
		return r.locate(r.finder.reason)
	}
	if err := r.judge(r.parser.finish()); err != nil {
		return err
	}
	if b.load.Requests == requestsBefore {
		return r.locate(errors.New("the trace ends without one request that was served"))
	}
	r.noteUnknowns(b.load.taskStarts > tasksBefore)
	return nil
}

// noteUnknowns tells the load what this file could not show. The manager's own trace shows everything.
func (r *reading) noteUnknowns(namedTasks bool) {
	_, isNative := r.parser.(*native)
	taskless := !isNative && !namedTasks
	l := r.load
	l.taskless = append(l.taskless, taskless)
	l.TasksUnknown = l.TasksUnknown || taskless
	l.SharesUnknown = l.SharesUnknown || !isNative
}

func (r *reading) enterLines(in *lineReader) error {
	for {
		l, err := in.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		r.line = l.number
		if err != nil {
			return r.locate(err)
		}
		if r.opts.Progress != nil && l.number%progressEvery == 0 {
			if err := r.opts.Progress(r.name, l.number); err != nil {
				return err
			}
		}
		if err := r.judge(r.enterLine(l)); err != nil {
			return err
		}
	}
}

func (r *reading) enterLine(l line) error {
	if r.parser == nil {
		r.parser = r.finder.parserFor(l)
		if r.parser == nil {
			return nil
		}
		r.startRun()
	}
	damage := r.parser.parse(l)
	return cmp.Or(cmp.Or(r.opts.limits, statedLimits).check(r.load), damage)
}

// judge returns the error that ends the reading, or nil if it may go on.
func (r *reading) judge(err error) error {
	if err == nil {
		return nil
	}
	if _, ok := errors.AsType[fatal](err); ok {
		return r.locate(err)
	}
	if r.opts.SkipDamage {
		r.load.Oddities.skipped(r.locate(err).Error())
		return nil
	}
	return fmt.Errorf("%w (--skip-damage goes on without it)", r.locate(err))
}

func (r *reading) locate(err error) error { return fmt.Errorf("%s:%d: %w", r.name, r.line, err) }

// quote shows a piece of a trace, cut short and with odd bytes spelled out.
func quote(text string) string {
	const most = 40
	if len(text) > most {
		return strconv.Quote(text[:most]) + "..."
	}
	return strconv.Quote(text)
}
