package main

// The load is drawn before the tasks start, and the tasks meet between the steps of
// a round. So the bytes that are live in a round do not depend on the scheduler,
// although the order of the calls does.

const (
	tasks  = 100
	rounds = 12

	// In a round a task asks for this many bytes, or this many buffers if that is less.
	bytesWanted   = 2048
	buffersWanted = 8

	// It keeps one of them for this many more rounds. Those are what fragments the pools.
	keptRounds = 3

	// One task in this many lends a buffer to its neighbour.
	lenderEvery = 5
)

var sizes = [...]int{32, 64, 128, 256, 512, 1024}

// A turn is what one task does in one round.
type turn struct {
	size, count int
	keeps       int  // which of them outlives the round; never the first, which may be lent
	ends        bool // the task ends without freeing, and a new one takes its place
}

// drawLoad gives each round a popular size, which three tasks in four want.
// One task in four ends.
func drawLoad() *[tasks][rounds]turn {
	x := uint32(2800)
	draw := func(n int) int {
		x ^= x << 13
		x ^= x >> 17
		x ^= x << 5
		return int(x>>16) % n
	}
	load := new([tasks][rounds]turn)
	for i := range load {
		for round := range rounds {
			size := sizes[round%len(sizes)]
			if draw(4) == 0 {
				size = sizes[draw(len(sizes))]
			}
			count := min(bytesWanted/size, buffersWanted)
			load[i][round] = turn{size: size, count: count, keeps: 1 + draw(count-1), ends: draw(4) == 0}
		}
	}
	return load
}
