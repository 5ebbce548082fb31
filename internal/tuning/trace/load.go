// Package trace reads recordings of a program's use of memory: the generated
// manager's own traces, glibc's mtrace logs, Mbed OS's memory traces, the .rep
// files of CMU's malloc lab, and CSV.
//
// Each format's parser makes calls on a book, which checks them against what
// is held and writes them to a temporary file as ops. Memory therefore grows
// with what the program had alive at once, not with the length of its trace.
package trace

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/spec"
)

// Load is one or more traces, ready to be replayed one after another.
type Load struct {
	Files []string
	Path  string // the file of ops, until Close
	Ops   int

	Spec   *spec.Spec  // of the manager that first recorded; nil if none did
	Pools  []spec.Pool // the named pools that ops refer to
	Queues []Queue     // the queues that ops refer to

	Pointers bool // its mallocs are taken as calls of mm_malloc

	Requests    int
	TotalBytes  int64 // asked for by all of them
	PeakBytes   int64 // most bytes in use at once, as the program asked for them
	PeakOp      int   // the index of the op that reached PeakBytes
	PeakBuffers int
	PeakTasks   int
	PeakShares  int // most holds on shared buffers, a queue's among them
	Leaks       Leaks
	Oddities    Oddities

	// A peak of zero proves nothing if a trace could not have shown the thing.
	TasksUnknown  bool // some file names no task
	SharesUnknown bool // some file is of a format that has no Share

	taskStarts int
	taskless   []bool // for each file
}

// Options say how to read.
type Options struct {
	// SkipDamage counts damaged lines and lost events, where otherwise the first is an error.
	SkipDamage bool
	// Progress, if set, is told now and then how many lines of a file have been
	// read. Its error ends the reading.
	Progress func(file string, lines int) error

	limits limits // zero for statedLimits; tests set lower ones
}

// Read reads the files at paths, of which "-" is standard input.
func Read(paths []string, opts Options) (*Load, error) {
	return build(func(b *book) error {
		for _, path := range paths {
			if err := readFile(b, path, opts); err != nil {
				return err
			}
		}
		return nil
	})
}

func readFile(b *book, path string, opts Options) error {
	if path == "-" {
		return parse(b, "stdin", os.Stdin, opts)
	}
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("reading the trace: %w", err)
	}
	defer f.Close()
	return parse(b, path, f, opts)
}

// Parse reads one trace, which messages call name.
func Parse(name string, r io.Reader, opts Options) (*Load, error) {
	return build(func(b *book) error { return parse(b, name, r, opts) })
}

func build(fill func(*book) error) (*Load, error) {
	l := new(Load)
	return store(l, func(out *bufio.Writer) error {
		b := &book{load: l, out: out}
		defer b.endRun()
		return fill(b)
	})
}

// store gives l a new file, with the ops that write puts in it.
func store(l *Load, write func(*bufio.Writer) error) (*Load, error) {
	f, err := os.CreateTemp("", "mmgen-ops-")
	if err != nil {
		return nil, fmt.Errorf("storing the trace: %w", err)
	}
	l.Path = f.Name()
	out := bufio.NewWriterSize(f, 1<<16)
	err = write(out)
	if stored := errors.Join(out.Flush(), f.Close()); err == nil && stored != nil {
		err = fmt.Errorf("storing the trace: %w", stored)
	}
	if err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}

// Each calls f with every op and its index.
func (l *Load) Each(f func(i int, o op.Op)) error {
	return op.Each(l.Path, func(i int, o op.Op) bool {
		if l.Pointers {
			o = o.AsPointer()
		}
		f(i, o)
		return true
	})
}

// AsPointers returns l with Pointers set. The two share one file.
func (l *Load) AsPointers() *Load {
	same := *l
	same.Pointers = true
	return &same
}

// Close removes the file of ops.
func (l *Load) Close() error { return os.Remove(l.Path) }
