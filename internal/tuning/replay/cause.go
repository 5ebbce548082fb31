package replay

import (
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// Cause is the part of a spec that a refusal comes down to.
type Cause int

// The causes.
const (
	CauseHeapSize Cause = iota
	CauseCount
	CauseReserve
	CauseBlocks
	CauseBuffers
	CauseTasks
	CauseShares
	CauseTaskPools
	CauseTaskPoolFull
	CauseNoPool
	CauseNoHeap
	CauseQueue
)

// refusedPool returns the named pool that refused first, or nil.
func (r *Result) refusedPool() *layout.Pool {
	if kind := r.First.Call.Kind; int(r.First.Owner) >= len(r.Layout.Pools) || kind != op.Take && kind != op.Resize {
		return nil
	}
	return &r.Layout.Pools[r.First.Owner]
}

// Cause tells why the first refusal, which must exist, came about.
func (r *Result) Cause() Cause {
	f, pool := r.First, r.refusedPool()
	block := pool == nil && f.Call.Source != op.TaskPool
	switch {
	case f.Call.Kind == op.NewTask:
		return CauseTasks
	case f.Call.Kind == op.Send:
		return CauseQueue
	case f.Call.Kind == op.Share:
		return CauseShares
	case f.Answer == driver.Absent && !r.Layout.Heap:
		return CauseNoHeap
	case f.Call.Kind == op.NewPool && (f.Answer == driver.Limit || f.Answer == driver.Absent):
		return CauseTaskPools
	case f.Call.Source == op.NamedPool && pool == nil:
		return CauseNoPool
	case f.Call.Source == op.Pointer && r.Layout.Slabs() && r.Layout.Blocks >= r.Layout.Arena/layout.SlabBytes:
		return CauseHeapSize // the blocks run out only once no gap holds a slab
	case f.Answer == driver.Absent, f.Answer == driver.Limit && block && f.Heap.Blocks >= r.Layout.Spec.Heap.Blocks:
		return CauseBlocks
	case f.Answer == driver.Limit:
		return CauseBuffers
	case pool != nil && f.Pool.InUse >= pool.Count:
		return CauseCount
	case pool != nil && f.Call.Try:
		return CauseReserve
	case f.Call.Source == op.TaskPool && f.Call.Try:
		return CauseTaskPoolFull
	}
	return CauseHeapSize
}

// Verdict says in a sentence whether the load was served. It writes its figures with number.
func (r *Result) Verdict(number func(int) string) string {
	requests := number(r.Load.Requests)
	if r.First == nil {
		return fmt.Sprintf("All %s requests were served.", requests)
	}
	if refused, sent := r.refusedSends(); refused > 0 {
		return fmt.Sprintf("Not served: %s of %s requests and %s of %s sends were refused.", number(r.Refused), requests, number(refused), number(sent))
	}
	return fmt.Sprintf("Not served: %s of %s requests were refused.", number(r.Refused), requests)
}

// Explain tells where the first refusal was, why, and what would cure it.
func (r *Result) Explain() string {
	f := r.First
	return fmt.Sprintf("%s:%d: %s was refused: %s", r.Load.Files[f.File], f.Line, r.describeCall(), r.describeCause())
}

func (r *Result) describeCall() string {
	switch call := r.First.Call; call.Kind {
	case op.NewTask:
		return "a new task"
	case op.Share:
		return "a Share"
	case op.Send:
		return "a Send"
	case op.NewPool:
		return fmt.Sprintf("a new pool of %d buffers of %d bytes", call.Arg, call.Size)
	case op.Resize:
		if call.Source == op.Heap {
			return fmt.Sprintf("a Resize from %d to %d bytes", call.Arg, call.Size)
		}
		return fmt.Sprintf("a realloc from %d to %d bytes", call.Arg, call.Size)
	default:
		return fmt.Sprintf("a request for %d bytes", call.Size)
	}
}

func (r *Result) describeCause() string {
	l, s := r.Layout, r.Layout.Spec
	switch r.Cause() {
	case CauseTasks:
		return fmt.Sprintf("all %d tasks are alive; raise tasks to %d", s.Tasks, r.Load.PeakTasks)
	case CauseShares:
		if !s.Features.Sharing {
			return "the spec has no sharing; turn features.sharing on"
		}
		return fmt.Sprintf("all %d holds on shared buffers are in use; raise shares", l.Shares)
	case CauseQueue:
		return r.describeQueue()
	case CauseTaskPools:
		return fmt.Sprintf("task_pools is %d, and none is left; raise it", s.TaskPools)
	case CauseTaskPoolFull:
		return "TryGet found a task's pool empty, and does not reclaim; use Get, or make the pool larger"
	case CauseNoPool:
		return fmt.Sprintf("it was made of pool %s, and no pool of the spec is as large; add one", r.Load.Pools[r.First.Call.Pool].Name)
	case CauseNoHeap:
		if call := r.First.Call; call.Source == op.Anywhere && call.Kind != op.NewPool {
			return "no pool of the spec is as large, and it has no heap; add one or the other"
		}
		return "it needs a heap, and the spec has static pools only; add heap.size"
	case CauseBlocks:
		return fmt.Sprintf("it needs a heap block, and all %d are in use; raise heap.blocks", s.Heap.Blocks)
	case CauseBuffers:
		return fmt.Sprintf("all %d handles are in use; raise buffers", l.Buffers)
	case CauseCount:
		return fmt.Sprintf("pool %s has all its %d buffers in use%s; raise its count", r.refusedPool().Name, r.refusedPool().Count, r.describeLeaks())
	case CauseReserve:
		return fmt.Sprintf("TryGet does not reclaim, and pool %s could not grow without; raise its reserve", r.refusedPool().Name)
	}
	if len(s.Regions) > 0 {
		return r.describeHeap() + "; make a region larger, or add one"
	}
	return r.describeHeap() + "; raise heap.size"
}

func (r *Result) describeHeap() string {
	f := r.First
	need, text := int(f.Call.Size), ""
	if pool := r.refusedPool(); pool != nil {
		need = pool.ChunkLen * pool.Stride
		text = fmt.Sprintf("pool %s grows by chunks of %d bytes, and ", pool.Name, need)
	} else if f.Call.Kind == op.NewPool {
		need *= int(f.Call.Arg)
	}
	largest := slices.MaxFunc(r.Layout.Regions, func(a, b layout.Region) int { return a.Size - b.Size }).Size
	inPieces := len(r.Layout.Regions) > 1
	if inPieces && need > largest && f.Call.Kind != op.NewPool {
		return fmt.Sprintf("no block spans two regions, and the largest has %d bytes", largest)
	}
	text += fmt.Sprintf("%d of the arena's %d bytes are free", f.Heap.Free, f.Heap.Size)
	switch {
	case f.Heap.Free >= need && r.Assume == Fixed:
		text += fmt.Sprintf(", but in gaps of at most %d, since nothing may move", f.Heap.Largest)
	case f.Heap.Free >= need && inPieces:
		text += fmt.Sprintf(", but in gaps of at most %d, since no gap spans two regions and %d bytes are pinned, shared or fixed", f.Heap.Largest, f.Stuck)
	case f.Heap.Free >= need:
		text += fmt.Sprintf(", but in gaps of at most %d between %d bytes that are pinned, shared or fixed", f.Heap.Largest, f.Stuck)
	case f.Spare > 0:
		text += fmt.Sprintf(", with %d more in pools' free slots that cannot be given back", f.Spare)
	}
	return text + r.describeLeaks()
}

func (r *Result) describeLeaks() string {
	if r.Load.Leaks.Total.Bytes > 0 && !r.Layout.Spec.Features.GarbageFree {
		return "; features.garbage_free is off, so what ended tasks left stays in use"
	}
	return ""
}
