//mmgen:file hasRegions

package mem

import "testing"

// The first region is the arena that world_test.go draws. The second is empty, and just holds the slider.
var allocAcross = asker("Alloc_that_moves_a_block_to_another_region", NoWait, true, func(t Task, w Wait) (Buf, error) {
	return t.Alloc(afterFree, w)
})

func TestRegionsAreAsDrawn(t *testing.T) {
	(&scene{}).build()
	before := RegionStats(1).Free
	_, err := System.Alloc(afterFree, NoWait)
	if after := RegionStats(1).Free; err != nil || before != sliderSize || after != 0 {
		t.Errorf("got %v; the second region had %d bytes free, and has %d", err, before, after)
	}
}

func TestRegionsWhileABlockLeaves(t *testing.T) {
	for _, p := range []*program{touchBlock, freeBlock, allocGap, killer, canceler} {
		play(t, allocAcross, p)
	}
	play(t, allocAcross, touchBlock, killFirst)
}
