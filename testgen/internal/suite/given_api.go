//nolint:revive // the manager documents its own API
package suite

import (
	"context"
	"io"
	"time"
)

type (
	Task      uint32
	Pool      uint32
	Buf       uint64
	Wait      uint32
	Queue     uint32
	Slices    struct{}
	FaultKind uint8
	errorCode uint8
)

const (
	System  Task = 1
	NoWait  Wait = 0
	Forever Wait = 1<<32 - 1
)

const (
	ErrNoMemory errorCode = iota + 1
	ErrTimeout
	ErrStale
	ErrNotHolder
	ErrPinned
	ErrNotPinned
	ErrTask
	ErrSize
	ErrLimit
	ErrCorrupt
	ErrQuota
	ErrInit
	ErrType
	ErrCanceled
	ErrFull
	ErrEmpty
)

const (
	Overrun FaultKind = iota + 1
	WriteAfterFree
	WriteAfterMove
)

type PoolStats struct{ Size, Count, InUse, Shared, Capacity, Peak, Refused, Waits, Moves int }

type HeapStatistics struct {
	Size, Free, Largest, LowestFree, Blocks, Tasks, Refused, Waits int
	Moves, BytesMoved, BytesReturned, Leaks, BytesLeaked           int
}

type TaskStats struct{ Buffers, Blocks, Shared, Pinned, Bytes int }

type Leak struct {
	Task Task
	Buf  Buf
	Pool Pool
	Size int
	Name string
}

type Holding struct {
	Buf        Buf
	Holder     Task
	Name       string
	Ended      bool
	Queue      Queue
	Pool       Pool
	Size, Pins int
}

type QueueStats struct{ Depth, Length, Peak, Sent, Refused, Waits int }

type RegionStatistics struct{ Size, Free, Largest int }

type Fault struct {
	Kind   FaultKind
	Pool   Pool
	Name   string
	Buf    Buf
	Owner  Task
	Offset int
}

func (errorCode) Error() string
func (FaultKind) String() string

func Init()
func Check() error
func Collect() int
func Reclaim() int
func Step() bool
func LastLimit() string
func WaitFor(d time.Duration) Wait
func Fit(size int) (Pool, error)
func HeapStats() HeapStatistics
func NewTask(priority uint8) (Task, error)
func Run(priority uint8, f func(Task) error) error
func OnLeak(f func(Leak))
func OnLowMemory(f func(t Task, size int))
func OnFault(f func(Fault))
func Shuffle(on bool)
func WriteStats(w io.Writer) error
func WriteTrace(w io.Writer) error

func Walk(f func(Holding) bool)
func ResetPeaks()
func RegionStats(n int) RegionStatistics

func (Pool) Stats() PoolStats
func (Queue) Stats() QueueStats
func (Queue) Drain() int
func (Slices) Get() []byte
func (Slices) Put(data []byte)
func (Leak) TakenAt() (file string, line int)

func (Task) Exit() error
func (Task) Cancel() error
func (Task) Stats() (TaskStats, error)
func (Task) Get(p Pool, w Wait) (Buf, error)
func (Task) TryGet(p Pool) (Buf, error)
func (Task) Alloc(size int, w Wait) (Buf, error)
func (Task) AllocAligned(size, align int, w Wait) (Buf, error)
func (Task) Resize(b Buf, size int, w Wait) error
func (Task) GetContext(ctx context.Context, p Pool) (Buf, error)
func (Task) AllocContext(ctx context.Context, size int) (Buf, error)
func (Task) NewPool(size, count int, w Wait) (Pool, error)
func (Task) Take(p Pool, w Wait) (Buf, []byte, error)
func (Task) TryTake(p Pool) (Buf, []byte, error)
func (Task) Release(b Buf) error
func (Task) SetPriority(priority uint8) error
func (Task) Free(b Buf) error
func (Task) Pin(b Buf) ([]byte, error)
func (Task) Unpin(b Buf) error
func (Task) With(b Buf, f func([]byte)) error
func (Task) Size(b Buf) (int, error)
func (Task) Share(b Buf, with Task) error
func (Task) Give(b Buf, to Task) error
func (Task) SetQuota(bytes int) error
func (Task) SetName(name string) error
func (Task) Slices(p Pool, w Wait) Slices
func (Task) Send(q Queue, b Buf, n int, w Wait) error
func (Task) TrySend(q Queue, b Buf, n int) error
func (Task) Receive(q Queue, w Wait) (Buf, []byte, error)
func (Task) TryReceive(q Queue) (Buf, []byte, error)

// The suite reads nothing of the manager's insides but the product's hooks, to put them back after each case.
var (
	leakHook      func(Leak)
	lowMemoryHook func(Task, int)
	faultHook     func(Fault)
)
