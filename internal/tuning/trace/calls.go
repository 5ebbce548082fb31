package trace

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// The methods here enter C's calls, for the formats that have one line for each call.
// An empty task name stands for System.

func (b *book) callMalloc(taskName string, result pointer, size uint64) error {
	return b.callRealloc(taskName, null, result, size)
}

func (b *book) callRealloc(taskName string, old, result pointer, size uint64) error {
	switch {
	case result == null && old != null && size == 0:
		b.callFree(old)
		return nil
	case result == null:
		b.load.Oddities.Failed++
		return nil
	}
	bytes, err := requestSize(size)
	if err != nil {
		return err
	}
	caller := system
	if taskName != "" {
		caller = b.task(taskName, 0)
	}
	var missedFree bool
	if old == null {
		missedFree = b.take(caller, result.key(), op.Op{Size: bytes})
	} else {
		missedFree = b.resize(caller, old.key(), result.key(), bytes)
	}
	if missedFree {
		return fmt.Errorf("the id %s is still in use, so a free is missing before this line, or the program restarted", quote(string(result)))
	}
	return nil
}

func (b *book) callFree(p pointer) {
	if p != null {
		b.freeAddress(p.key())
	}
}
