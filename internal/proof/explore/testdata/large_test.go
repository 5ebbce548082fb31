//mmgen:file hasHeap

package mem

import "testing"

// In these scenes a task holds the large block, since in version 2 one that System holds does not slide.
var (
	holdLarge   = &program{name: "hold_the_large_block", uses: slider, run: func(*thread) {}}
	giveLarge   = passer("Give_the_large_block", slider, Task.Give, false)
	shareLarge  = passer("Share_the_large_block", slider, Task.Share, true)
	allocLarge  = allocator("Alloc_that_slides_it", afterLargeSlide, Forever)
	resizeLarge = resizer("Resize_that_sinks_it", slider, largeSize, largeSize+afterLargeSlide, NoWait, true)
	resizeBelow = resizer("Resize_that_lifts_it", low, smallSize, smallSize+afterLargeSlide, NoWait, true)
)

func largeBlockIsTorn() bool { return m.move.size == largeSize && m.move.torn() }

func playLarge(t *testing.T, programs ...*program) {
	playScene(t, &scene{programs: programs, large: true})
}

func TestTheLargeBlockSlidesOverItself(t *testing.T) {
	for _, p := range []*program{allocLarge, resizeLarge, resizeBelow} {
		s := tour{scene: &scene{programs: []*program{p}, large: true}}
		if p.uses != slider {
			s.scene.programs = append(s.scene.programs, holdLarge)
		}
		s.scene.build()
		s.replay()
		torn := false
		for threads[0].runnable() {
			threads[0].step()
			torn = torn || largeBlockIsTorn()
		}
		if !torn || !threads[0].done || threads[0].err != 0 {
			t.Errorf("%s: torn %t, done %t, error %d", p.name, torn, threads[0].done, threads[0].err)
		}
	}
}

func TestCallsWhileALargeBlockSlides(t *testing.T) {
	for _, mover := range []*program{allocLarge, resizeBelow} {
		for _, holder := range []*program{touchBlock, freeBlock, giveLarge, shareLarge, exiter("Exit_with_the_large_block", slider)} {
			playLarge(t, mover, holder)
		}
	}
	playLarge(t, freeOnly, allocator("Alloc_that_slides_a_small_block_and_then_it", afterLargeSlide+smallSize, Forever), holdLarge)
	playLarge(t, resizeLarge, allocGap)
	playLarge(t, resizeLarge, allocLarge)
}

func TestKillsWhileALargeBlockSlides(t *testing.T) {
	playLarge(t, resizeLarge, killer)
	for _, mover := range []*program{allocLarge, resizeBelow} {
		playLarge(t, mover, holdLarge, killFirst)
		playLarge(t, mover, touchBlock, killFirst)
		playLarge(t, mover, touchBlock, killer)
	}
	playLarge(t, allocLarge, giveLarge, killer)
}
