package main

import "github.com/mmgen/mmgen/examples/pipeline/mem"

// A buffer is an io.WriteCloser on one block of the heap, which grows as it fills.
type buffer struct {
	task   mem.Task
	block  mem.Buf
	length int
}

func (b *buffer) Write(data []byte) (n int, err error) {
	size, err := b.task.Size(b.block)
	if need := b.length + len(data); err == nil && need > size {
		err = b.task.Resize(b.block, need+need/2, mem.NoWait) // the same Buf, and the same bytes
	}
	if err == nil {
		err = b.task.With(b.block, func(block []byte) { n = copy(block[b.length:], data) })
	}
	b.length += n
	return n, err
}

// With calls f with what has been written.
func (b *buffer) With(f func([]byte)) error {
	return b.task.With(b.block, func(block []byte) { f(block[:b.length]) })
}

func (b *buffer) Close() error { return b.task.Free(b.block) }
