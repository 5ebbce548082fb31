package mem

import (
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"testing"
)

var long = flag.Bool("long", false, "explore the larger scenes of three tasks too")

var explored struct {
	scenes, states int
	orders         float64
}

func TestMain(m *testing.M) {
	debug.SetGCPercent(-1) // the collector would shrink and move the threads' stacks
	startThreads()
	code := m.Run()
	fmt.Printf("explored %d scenes: %.3g orders through %d states\n", explored.scenes, explored.orders, explored.states)
	os.Exit(code)
}

func play(t *testing.T, programs ...*program) { playScene(t, &scene{programs: programs}) }

func playScene(t *testing.T, sc *scene) {
	var names []string
	for _, p := range sc.programs {
		names = append(names, p.name)
	}
	t.Run(strings.Join(names, ","), func(t *testing.T) {
		orders, states, err := explore(sc)
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%.3g orders, %d states", orders, states)
		explored.scenes++
		explored.orders += orders
		explored.states += states
	})
}

// The scenes mean what their names say only while the arena is as world_test.go draws it.
func TestTheWorldIsAsDrawn(t *testing.T) {
	for _, want := range []struct {
		size          int
		served        bool
		packed, moves int
	}{{16, true, 0, 0}, {afterSlide, true, 0, 1}, {afterPack, true, 1, 3}, {afterUnpin, false, 1, 3}} {
		(&scene{}).build()
		_, err := System.Alloc(want.size, NoWait)
		if packed, moves := PoolPairs.Stats().Moves, HeapStats().Moves; (err == nil) != want.served || packed != want.packed || moves != want.moves {
			t.Errorf("%+v: got %v, %d packed, %d moves", want, err, packed, moves)
		}
	}
}

func TestTwoHoldersFreeAtOnce(t *testing.T) {
	play(t, freeOnly, freeOnly)
	play(t, freeOnly, freeOnly, getOnly)
	play(t, freeBlock, freeBlock, collector)
	play(t, exitOnly, freeOnly, getOnly)
}

func TestTimeoutMeetsFree(t *testing.T) {
	play(t, freeOnly, getOnlyTimed)
	play(t, freeBlock, allocFree)
	play(t, freeOnly, getOnly, getOnlyTimed)
}

func TestNewcomerCannotTakeWhatASleeperIsOwed(t *testing.T) {
	play(t, freeOnly, tryOnly, getOnly)
	play(t, freeOnly, getOnlyNow, getOnly)
	play(t, freeOnly, getOnly, getOnly)
}

func TestTwoSearchersBothFinish(t *testing.T) {
	playScene(t, &scene{programs: []*program{allocSlide, allocSlide}, equals: true})
	playScene(t, &scene{programs: []*program{allocPack, allocPack}, equals: true})
	play(t, allocSlide, reclaimer)
}

func TestKillsAtEveryStep(t *testing.T) {
	for _, victim := range []*program{getOnly, allocPack, makePool, reclaimer, touchBlock} {
		play(t, victim, killer)
	}
	play(t, freeOnly, getOnly, killer)
	play(t, getOnly, getOnly, killer)
	play(t, exitOnly, killer, getOnly)
}

func TestCallsInMidMove(t *testing.T) {
	for _, p := range []*program{touchHigh, touchBlock, freeHigh, freeBlock, shareHigh, tryPair} {
		play(t, allocPack, p)
		play(t, reclaimer, p)
	}
}

func TestSleeperIsServedOnceItCanBe(t *testing.T) {
	play(t, allocUnpin, unpinPost)
	play(t, allocUnpin, exitPinned)
	play(t, getOnly, exitOnly)
}

// An urgent task must never spin on one that it has preempted. So from every
// step of the first, the second runs alone, and must end or sleep.
func TestUrgentTaskNeverSpins(t *testing.T) {
	for _, preempted := range []*program{allocPack, makePool, reclaimer, getOnly} {
		for _, urgent := range []*program{allocPack, makePool, reclaimer, touchBlock, touchHigh, collector} {
			s := search{scene: &scene{programs: []*program{preempted, urgent}}}
			s.scene.build()
			for more := true; more; s.path = append(s.path, choice{}) {
				s.replay()
				more = threads[0].runnable()
				for steps := 0; threads[1].runnable(); steps++ {
					if threads[1].step(); steps > 1000 {
						t.Fatalf("%s spins after %d steps of %s", urgent.name, len(s.path), preempted.name)
					}
				}
			}
			unwind()
		}
	}
}

func TestTheSearchNoticesALostWakeUp(t *testing.T) {
	loseWakeUps = true
	defer func() { loseWakeUps = false }()
	if _, _, err := explore(&scene{programs: []*program{freeOnly, getOnly}}); err == nil {
		t.Fatal("no order went wrong")
	}
}

func TestEveryPair(t *testing.T) {
	for i, a := range programs {
		for _, b := range programs[i:] {
			if callersDie && !b.kills && !*long {
				continue // the kernels differ in what a kill does
			}
			if !a.kills && (a.uses != post || b.uses != post) && (a.uses != high || b != shareHigh) {
				play(t, a, b)
			}
		}
	}
}

// One task waits, a second makes room for it, and a third comes between.
func TestScenesOfThree(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for _, pair := range [][2]*program{
		{freeOnly, getOnly}, {exitOnly, getOnlyTimed}, {unpinPost, allocUnpin}, {exitPinned, allocUnpin},
		{freeBlock, allocFree}, {freeLow, allocPack}, {freeHigh, makePool},
	} {
		for _, third := range []*program{tryOnly, tryPair, getPair, getOnlyTimed, allocGap, touchHigh, touchBlock, collector, killer} {
			if third.uses == nothing || third.uses != pair[0].uses {
				play(t, pair[0], pair[1], third)
			}
		}
	}
	play(t, allocSlide, allocPack, killer)
	play(t, allocSlide, makePool, killer)
	play(t, reclaimer, touchBlock, tryPair)
	play(t, reclaimer, freeOnly, getOnly)
}
