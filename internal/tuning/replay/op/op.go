// Package op is the form that every trace is brought to before it is replayed:
// a stream of calls on densely numbered tasks and buffers, known to be
// consistent. It lives in temporary files only, so it has no version.
//
// The package is compiled into the replay program too, and so uses nothing but
// the standard library.
package op

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// Kind says which call an Op stands for.
type Kind uint8

// The kinds.
const (
	Start   Kind = iota // a run begins with nothing held; Arg numbers its file
	NewTask             // Arg is the priority
	Exit
	Take   // a request for Size bytes
	Resize // from Arg bytes to Size
	Free   // the last holder lets go
	Drop   // another holder lets go
	Leak   // the last holder is about to end without letting go
	Pin
	Unpin
	Share   // with the task Arg
	Give    // to the task Arg
	NewPool // of Arg buffers of Size bytes
	Collect
	Reclaim
	Send    // to the queue Arg, which indexes the recorded queues
	Receive // the oldest message of the queue Arg, without a pin
)

// Source says where a buffer was asked for.
type Source uint8

// The sources.
const (
	Anywhere Source = iota // malloc: the smallest pool that fits, or else the heap
	Heap
	NamedPool // Pool indexes the recorded pools
	TaskPool  // Pool is that of an earlier NewPool
	Pointer   // mm_malloc; only AsPointer gives it
)

// Op is one call. Every Op on a buffer repeats its Source, Pool and Size.
type Op struct {
	Kind   Kind
	Source Source
	Try    bool  // by TryGet, which does not reclaim
	Align  uint8 // of a Heap block, as a power of two; 0 if none was asked for
	Pool   uint16
	Task   uint32 // 0 is System; a number is reused once its task has ended
	Buffer uint32 // a number is reused once its buffer is gone
	Size   uint32
	Arg    uint32
	Line   uint32
}

const encodedLen = 25

// Append encodes o at the end of b.
func (o Op) Append(b []byte) []byte {
	flags := o.Align << 1
	if o.Try {
		flags |= 1
	}
	b = binary.LittleEndian.AppendUint16(append(b, byte(o.Kind), byte(o.Source), flags), o.Pool)
	for _, word := range [...]uint32{o.Task, o.Buffer, o.Size, o.Arg, o.Line} {
		b = binary.LittleEndian.AppendUint32(b, word)
	}
	return b
}

func decode(b *[encodedLen]byte) Op {
	word := func(i int) uint32 { return binary.LittleEndian.Uint32(b[5+4*i:]) }
	return Op{
		Kind: Kind(b[0]), Source: Source(b[1]), Try: b[2]&1 != 0, Align: b[2] >> 1, Pool: binary.LittleEndian.Uint16(b[3:]),
		Task: word(0), Buffer: word(1), Size: word(2), Arg: word(3), Line: word(4),
	}
}

// AsPointer returns o as it is in a program whose malloc is mm_malloc.
func (o Op) AsPointer() Op {
	if o.Source == Anywhere && o.Kind >= Take && o.Kind <= Give {
		o.Source = Pointer
	}
	return o
}

// Growth is the change that o makes to the bytes that the program has in use.
func (o Op) Growth() int64 {
	switch o.Kind {
	case Take:
		return int64(o.Size)
	case Resize:
		return int64(o.Size) - int64(o.Arg)
	case Free, Leak:
		return -int64(o.Size)
	}
	return 0
}

// Each calls f with the ops in a file and their indexes, until it returns false.
func Each(path string, f func(i int, o Op) bool) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := bufio.NewReaderSize(file, 1<<16)
	var b [encodedLen]byte
	for i := 0; ; i++ {
		if _, err := io.ReadFull(in, b[:]); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("reading %s: %w", path, err)
		}
		if !f(i, decode(&b)) {
			return nil
		}
	}
}
