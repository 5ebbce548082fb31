//mmgen:file hasHeap

package mem

import "testing"

const sliderSize = 96

// resizer changes the size of the slider. It must succeed if sure, unless it is killed.
func resizer(name string, size int, w Wait, sure bool) *program {
	return &program{name: name, uses: slider, takes: size > sliderSize, run: func(t *thread) {
		want, err := size, t.task.Resize(world.bufs[slider], size, w)
		if !sure && (err == ErrNoMemory && w == NoWait || err == ErrTimeout && t.expired) {
			want = sliderSize
		} else if !t.survived(err) {
			return
		}
		t.write(world.bufs[slider], func(data []byte) {
			expect(len(data) == want, "Resize left the wrong size")
			inspect(data[:min(want, sliderSize)], world.seeds[slider])
			paint(data, world.seeds[slider])
		})
	}}
}

func TestResizeAmongOtherCalls(t *testing.T) {
	slides := resizer("Resize_that_slides", sliderSize+afterSlide, NoWait, true)
	for _, p := range []*program{touchHigh, freeOnly, exitOnly, killer} {
		play(t, slides, p)
	}
	play(t, resizer("Resize_that_may_be_refused", sliderSize+afterSlide, NoWait, false), allocGap)
	play(t, resizer("Resize_that_shrinks", 8, NoWait, true), allocUnpin)
	play(t, resizer("Resize_timed_that_needs_Unpin", sliderSize+afterUnpin, timed, false), unpinPost)
}
