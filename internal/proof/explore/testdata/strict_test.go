//mmgen:file strictOrder

package mem

import "testing"

var (
	// It asks for more than is ever free, and so keeps the less urgent tasks from the heap until it leaves.
	blocker      = allocator("Alloc_that_blocks", arenaSize, Forever)
	blockerTimed = allocator("Alloc_timed_that_blocks", arenaSize, timed)
	waitForGap   = allocator("Alloc_of_a_gap_that_waits", 16, Forever)
	waitForSlot  = asker("Get_of_a_free_slot_that_waits", Forever, true, func(t Task, w Wait) (Buf, error) { return t.Get(PoolPairs, w) })
)

func TestStrictOrderKeepsHeapForTheMostUrgent(t *testing.T) {
	for _, p := range []*program{allocGap, getPair, tryPair, resizeSlide, getLate} {
		play(t, p, blocker)
	}
	play(t, freeOnly, getOnly, blocker)
	play(t, freeBlock, waitForGap, allocFree)
}

func TestStrictOrderEndsWhenTheBlockerLeaves(t *testing.T) {
	for _, p := range []*program{waitForGap, waitForSlot} {
		play(t, p, blockerTimed)
		play(t, p, blocker, killer)
		play(t, p, blocker, raiser)
	}
}

func TestStrictOrderWithASearcherKilled(t *testing.T) {
	play(t, allocSlide, blocker, killFirst)
	play(t, allocPack, blocker, killFirst)
}
