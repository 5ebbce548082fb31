//mmgen:file hasHeap

package mem

import "testing"

// resizer changes the size of x, and checks its bytes. If it is servable, it must succeed unless another takes something.
func resizer(name string, x thing, from, to int, w Wait, servable bool) *program {
	wish := func(t Task) error { return t.Resize(world.bufs[x], to, NoWait) }
	return &program{name: name, uses: x, wish: wish, servable: servable, takes: to > from, run: func(t *thread) {
		mayTake(longCall)
		err := t.task.Resize(world.bufs[x], to, w)
		t.behind = t.behind && to > from
		t.answered(err, w)
		expect(err == nil || to > from || !t.task.alive(), "a block could not shrink")
		want := to
		if err != nil {
			want = from
		}
		t.write(world.bufs[x], func(data []byte) {
			expect(len(data) == want, "Resize left the wrong size")
			inspect(data[:min(want, from)], world.seeds[x])
			paint(data, world.seeds[x])
		})
	}}
}

func sliderResizer(name string, growth int, w Wait) *program {
	return resizer(name, slider, sliderSize, sliderSize+growth, w, growth <= afterPack)
}

// doomedResizer grows the slider, which freeTheFirsts frees meanwhile.
func doomedResizer(name string, growth int) *program {
	resize := func(t Task, w Wait) error { return t.Resize(world.bufs[slider], sliderSize+growth, w) }
	wish := func(t Task) error { return resize(t, NoWait) }
	return &program{name: name, uses: slider, wish: wish, takes: true, run: func(t *thread) {
		mayTake(longCall)
		err := resize(t.task, Forever)
		t.answered(err, Forever)
		expect(err == nil || err == ErrStale || !t.task.alive(), "a Resize of a freed block gives the wrong error")
	}}
}

var (
	resizeSlide = sliderResizer("Resize_that_slides", afterSlide, NoWait)
	resizePack  = sliderResizer("Resize_that_packs", afterPack, NoWait)
	resizeUnpin = sliderResizer("Resize_that_needs_Unpin", afterUnpin, Forever)
	resizeTimed = sliderResizer("Resize_timed_that_needs_Unpin", afterUnpin, timed)
	shrinker    = sliderResizer("Resize_that_shrinks", 8-sliderSize, NoWait)

	// It acts as the first task, as a second thread of that task would.
	freeTheFirsts = &program{name: "Free_the_first_tasks_block", run: func(*thread) {
		first := &threads[0]
		first.survived(first.task.Free(world.bufs[slider]))
		first.forget(slider)
	}}
)

func TestResizeAmongOtherCalls(t *testing.T) {
	for _, p := range []*program{touchHigh, freeOnly, exitOnly, allocGap, killer} {
		play(t, resizeSlide, p)
	}
	for _, p := range []*program{touchHigh, freeLow, killer} {
		play(t, resizePack, p)
	}
	play(t, resizeSlide, allocSlide, killFirst)
}

func TestResizeMakesRoomForASleeper(t *testing.T) {
	play(t, shrinker, allocUnpin)
	play(t, shrinker, allocUnpin, killFirst)
}

func TestResizeSleeps(t *testing.T) {
	play(t, resizeUnpin, killer)
	play(t, resizeUnpin, unpinPost)
	play(t, resizeTimed, unpinPost)
	play(t, resizeUnpin, unpinPost, killFirst)
}

func TestResizeOfABlockThatIsFreed(t *testing.T) {
	for _, p := range []*program{doomedResizer("Resize_that_slides", afterSlide), doomedResizer("Resize_that_sleeps", arenaSize-sliderSize)} {
		play(t, p, freeTheFirsts)
		play(t, p, freeTheFirsts, killFirst)
	}
}
