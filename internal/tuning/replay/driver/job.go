package driver

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// Job is what mmgen asks of the replay program.
type Job struct {
	Path       string // of the ops
	Ops        int
	PeakOp     int
	NamedPools int    // in the manager
	Pools      []Pool // for each recorded pool, the manager's; zero: whichever fits
	Depths     []int  // for each recorded queue, its depth in the spec; zero if the spec lacks it
	Ballast    int    // bytes of a block that is pinned before each run, to take part of the arena away
	CopyBudget int64  // if set, stop at the first refusal, or once requests have made compaction copy more
	Film       bool
	Pointers   bool // a malloc is a call of mm_malloc
}

// Outcome is its answer.
type Outcome struct {
	Refused    int
	First      *Refusal
	OverBudget bool
	Owners     []Use
	PeakArena  int // most of the arena in chunks and blocks at once
	PeakBlocks int // most of heap.blocks in use at once
	Moves      int
	BytesMoved int64
	AtPeak     Waste
	FreeAtPeak []int    // bytes in each region, if there are several
	Overflows  []int    // for each recorded queue, the sends for which the spec's has no room
	Samples    []Sample // only with Film
	Frames     []Frame  // only with Film
	Tidying    []Frame  // only with Film: what Step would do at the untidiest moment
}

// Place is where an op came from.
type Place struct {
	Op, File, Line int
}

// Refusal is a call that was not served, and the manager's state just after it.
type Refusal struct {
	Place
	Call   op.Op
	Answer Answer
	Owner  Owner // where a request was put
	Pool   PoolStats
	Heap   HeapStats
	Stuck  int // bytes that compaction could not move
	Spare  int // bytes in the free slots of chunks
}

// Use is what one Owner was asked for.
type Use struct {
	Requests, Refused int
	PeakBuffers       int   // live: the program has not freed them, and their tasks have not ended
	StatsPeak         int   // of a named pool, as Stats gives it: with what ended tasks left, until it was collected
	PeakBytes         int64 // as asked for
}

// Waste divides the arena at one moment. Its fields add up to the arena's size.
type Waste struct {
	Live     int64 // asked for and in use
	Rounding int64 // between what was asked for and what was given
	Garbage  int64 // left by ended tasks and not collected
	Spare    int64 // free slots in chunks
	Free     int64
}

// Sample is the highest use in a stretch of ops, for each Owner.
type Sample struct {
	Place            // of the stretch's last op
	Live     []int64 // bytes
	Capacity []int   // buffers, for the named pools
}

// Scene says why a Frame was taken.
type Scene uint8

// The scenes.
const (
	SceneRoutine Scene = iota
	SceneBeforeMoves
	SceneAfterMoves
	ScenePeak
	SceneRefusal
	SceneUntidy
	SceneTidying
)

// Frame is the arena at one moment.
type Frame struct {
	Place
	Scene         Scene
	Live          int64
	Free, Largest int
	Moved         int64 // bytes, by this op, or by the tidying so far
	Extents       []Extent
}

// Main reads a Job from standard input and writes its Outcome to standard output.
func Main(m Manager) {
	if err := serve(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func serve(m Manager) error {
	var job Job
	if err := json.NewDecoder(os.Stdin).Decode(&job); err != nil {
		return err
	}
	outcome, err := perform(m, job)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(outcome)
}

func perform(m Manager, job Job) (*Outcome, error) {
	p := newPlayer(m, job)
	if !job.Film {
		return &p.outcome, p.play(p.apply)
	}
	// The manager is deterministic, so a rehearsal tells which ops are worth a picture.
	c := newCamera(job)
	if err := c.rehearse(p); err != nil {
		return nil, err
	}
	if err := c.shoot(newPlayer(m, job), &p.outcome); err != nil {
		return nil, err
	}
	var err error
	p.outcome.Tidying, err = c.filmTidying(newPlayer(m, job))
	return &p.outcome, err
}
