//mmgen:file hasQuotas

package mem

import "testing"

// donor gives x to the first task, whose quota may refuse it.
func donor(name string, x thing) *program {
	return &program{name: name, uses: x, run: func(t *thread) {
		first := threads[0].task
		err := t.task.Give(world.bufs[x], first)
		t.err, _ = err.(errorCode)
		expect(err == nil || err == ErrQuota || !first.alive(), "Give fails")
		if err == nil {
			world.holders[x][0] = first
		}
	}}
}

// Each quota has room for what the first task asks for or for what it is given, but not for both.
func TestQuotaHoldsWhileATaskAsks(t *testing.T) {
	const pairSize, onlySize = 72, 16
	giveLow := donor("Give_to_the_first", low)
	try := func(asked int, asker *program, others ...*program) {
		playScene(t, &scene{programs: append([]*program{asker, giveLow}, others...), quota: asked + pairSize - 1})
	}
	try(onlySize, getOnly, freeOnly)
	try(onlySize, getOnlyTimed, freeOnly)
	try(onlySize, getOnly, killFirst)
	if hasHeap {
		slides := asker("Alloc_that_slides", NoWait, false, func(t Task, w Wait) (Buf, error) { return t.Alloc(afterSlide, w) })
		try(afterSlide, slides)
		try(afterUnpin, allocUnpin, unpinPost)
		try(afterUnpin, allocUnpin, killFirst)
		grows := resizer("Resize_that_slides", slider, sliderSize, sliderSize+afterSlide, NoWait, false)
		try(sliderSize+afterSlide, grows)
		try(sliderSize+afterSlide, grows, killFirst)
		try(sliderSize+afterUnpin, resizeUnpin, unpinPost)
	}
}
