package mem

import "testing"

// canceler cancels the task that comes before it. That task runs on, with any kernel.
var canceler = &program{name: "Cancel", kills: true, run: func(t *thread) {
	victim := t.before()
	err := victim.task.Cancel()
	expect(err == nil || !victim.task.alive(), "Cancel fails")
}}

func TestCancelAtEveryStep(t *testing.T) {
	for _, victim := range []*program{getOnly, getOnlyTimed, takeOnly, tryPair, touchHigh} {
		play(t, victim, canceler)
	}
	play(t, freeOnly, getOnly, canceler)
	play(t, exitOnly, getOnly, canceler)
	if hasHeap {
		for _, victim := range []*program{allocPack, allocUnpin, makePool} {
			play(t, victim, canceler)
		}
		play(t, unpinPost, allocUnpin, canceler)
	}
}
