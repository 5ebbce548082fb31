package mem

// These tell the translator what mm.h and harness.h declare.

type (
	Task  uint32
	Pool  uint32
	Buf   uint64
	Wait  uint32
	Queue uint32

	TaskStats struct{ Buffers, Blocks, Pinned int }
)

const (
	System Task = 1
	NoWait Wait = 0
)

func Init()
func Check() error
func NewTask(uint8) (Task, error)
func Fit(int) (Pool, error)
func Collect() int
func Reclaim() int
func Step() bool
func ResetPeaks()
func Shuffle(bool)

func (Task) Exit() error
func (Task) Cancel() error
func (Task) SetPriority(uint8) error
func (Task) SetQuota(int) error
func (Task) Stats() (TaskStats, error)
func (Task) Get(Pool, Wait) (Buf, error)
func (Task) TryGet(Pool) (Buf, error)
func (Task) Alloc(int, Wait) (Buf, error)
func (Task) AllocAligned(int, int, Wait) (Buf, error)
func (Task) NewPool(int, int, Wait) (Pool, error)
func (Task) Resize(Buf, int, Wait) error
func (Task) Size(Buf) (int, error)
func (Task) Unpin(Buf) error
func (Task) Give(Buf, Task) error
func (Task) Share(Buf, Task) error
func (Task) Send(Queue, Buf, int, Wait) error
func (Task) Free(Buf) error
func (Task) Release(Buf) error
func (Queue) Drain() int

func bytesFrom(*byte, int) []byte

//export mm_take
func takeFrom(Task, Pool, Wait) (Buf, *byte, error)

//export mm_pin
func pinBytes(Task, Buf) (*byte, int, error)

//export mm_receive
func receiveFrom(Task, Queue, Wait) (Buf, *byte, int, error)

//export mm_malloc_for
func mallocFor(Task, int, int, Wait) (*byte, error)

//export mm_realloc
func reallocPointer(*byte, int) *byte

//export mm_mfree
func freePointer(*byte) error

//export mm_msize
func sizeOfPointer(*byte) int

//export mm_get_raw
func getRaw() *byte

//export mm_free_raw
func freeRaw(*byte) error

//export mm_test_code
func codeOf(error) uint32

//export mm_test_past
func pointerPast(*byte, uint8) *byte

//export mm_test_offset
func offsetOf(*byte) uint32

//export mm_test_attempt
func wasKilledIn(func()) bool

//export mm_test_kill
func kill()

//export mm_test_set_handlers
func setHandlers()

//export mm_test_note_reports
func observeReports()

//export mm_test_report
func report(uint32)
