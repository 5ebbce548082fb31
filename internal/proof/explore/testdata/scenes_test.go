package mem

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
)

var (
	long  = flag.Bool("long", false, "explore every pair and more scenes of three tasks, and cut each short later")
	pairs = flag.String("pairs", ".", "without -long, explore only the pairs with a program whose name matches")
)

var explored struct {
	scenes, cut, states int
	orders              float64
}

func TestMain(m *testing.M) {
	debug.SetGCPercent(-1) // Within a scene, the collector would shrink and move the threads' stacks.
	startThreads()
	code := m.Run()
	fmt.Printf("explored %d scenes, %d of them in part: %.3g orders through %d states; at most %d sections in a brief call, %d in a long one, %d after expiry\n",
		explored.scenes, explored.cut, explored.orders, explored.states, longest[briefCall], longest[longCall], longest[afterExpiry])
	os.Exit(code)
}

// mostStates says where a scene is cut short. Two tasks that both make room have far more states than these.
func (sc *scene) mostStates() int {
	switch three := len(sc.programs) == 3; {
	case *long && three:
		return 20_000
	case *long:
		return 100_000
	case three:
		return 5_000
	}
	return 15_000
}

func play(t *testing.T, programs ...*program) { playScene(t, &scene{programs: programs}) }

// played keeps TestEveryPair from repeating the pairs that have a test of their own.
var played = map[[2]*program]bool{}

func playScene(t *testing.T, sc *scene) {
	if len(sc.programs) == 2 && !sc.equals && !sc.large && !sc.full && sc.quota == 0 {
		played[[2]*program(sc.programs)] = true
	}
	var names []string
	for _, p := range sc.programs {
		names = append(names, p.name)
	}
	t.Run(strings.Join(names, ","), func(t *testing.T) {
		s, orders, err := explore(sc, sc.mostStates())
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%.3g orders, %d states, cut short: %t", orders, len(s.futures), s.cutShort)
		explored.scenes++
		if s.cutShort {
			explored.cut++
		}
		explored.orders += orders
		explored.states += len(s.futures)
		if len(s.futures) > 10_000 {
			runtime.GC()
		}
	})
}

// The scenes mean what their names say only while the arena is as world_test.go draws it.
//
//mmgen:if hasHeap
func TestTheWorldIsAsDrawn(t *testing.T) {
	for _, want := range []struct {
		size   int
		served bool
		moves  int
	}{{16, true, 0}, {afterSlide, true, 1}, {afterPack, true, 3}, {afterUnpin, false, 1}} {
		(&scene{}).build()
		_, err := System.Alloc(want.size, NoWait)
		if moves := HeapStats().Moves; (err == nil) != want.served || moves != want.moves {
			t.Errorf("%+v: got %v, %d moves", want, err, moves)
		}
	}
}

func TestTwoHoldersFreeAtOnce(t *testing.T) {
	play(t, freeOnly, freeOnly)
	play(t, freeOnly, freeOnly, getOnly)
	play(t, freeBlock, freeBlock, collector)
	play(t, exitOnly, freeOnly, getOnly)
	play(t, giveOnly, freeOnly, exitOnly)
}

func TestTimeoutMeetsFree(t *testing.T) {
	play(t, freeOnly, getOnlyTimed)
	play(t, freeOnly, getOnly, getOnlyTimed)
	if hasHeap {
		play(t, freeBlock, allocFree)
	}
}

func TestNewcomerCannotTakeWhatASleeperIsOwed(t *testing.T) {
	play(t, freeOnly, tryOnly, getOnly)
	play(t, freeOnly, getOnlyNow, getOnly)
	play(t, freeOnly, getOnly, getOnly)
}

//mmgen:if hasHeap
func TestTwoSearchersBothFinish(t *testing.T) {
	playScene(t, &scene{programs: []*program{allocSlide, allocSlide}, equals: true})
	playScene(t, &scene{programs: []*program{allocPack, allocPack}, equals: true})
	play(t, allocSlide, reclaimer)
	play(t, allocSlide, getLate)
	play(t, getLate, reclaimer)
}

func TestPriorityChangesAtEveryStep(t *testing.T) {
	play(t, getOnly, getOnly, raiser)
	play(t, getOnlyTimed, freeOnly, raiser)
	play(t, getOnly, raiser, killer)
}

func TestKillsAtEveryStep(t *testing.T) {
	if hasHeap {
		for _, victim := range []*program{allocPack, makePool, reclaimer, touchBlock} {
			play(t, victim, killer)
		}
	}
	if !callersDie {
		play(t, withOnly, killer, getOnly)
	}
	play(t, freeOnly, getOnly, killer)
	play(t, getOnly, getOnly, killer)
	play(t, exitOnly, killer, getOnly)
}

//mmgen:if hasHeap
func TestCallsInMidMove(t *testing.T) {
	for _, p := range []*program{touchHigh, touchBlock, freeHigh, freeBlock, shareHigh, tryPair} {
		play(t, allocPack, p)
		play(t, reclaimer, p)
	}
}

func TestSleeperIsServedOnceItCanBe(t *testing.T) {
	play(t, getOnly, exitOnly)
	if hasHeap {
		play(t, allocUnpin, unpinPost)
		play(t, allocUnpin, releasePost)
		play(t, allocUnpin, exitPinned)
		play(t, allocTwice, unpinPost)
	}
}

// An urgent task must never spin on one that it has preempted. So from every
// step of the first, the second runs alone, and must end or sleep.
//
//mmgen:if hasHeap
func TestUrgentTaskNeverSpins(t *testing.T) {
	for _, preempted := range []*program{allocPack, makePool, reclaimer, getOnly} {
		for _, urgent := range []*program{allocPack, makePool, reclaimer, touchBlock, touchHigh, collector} {
			s := tour{scene: &scene{programs: []*program{preempted, urgent}}}
			s.scene.build()
			for more := true; more; s.path = append(s.path, turn{}) {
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

func TestTheTourNoticesALostWakeUp(t *testing.T) {
	loseWakeUps = true
	defer func() { loseWakeUps = false }()
	if _, _, err := explore(&scene{programs: []*program{freeOnly, getOnly}}, 1000); err == nil {
		t.Fatal("no order went wrong")
	}
}

func TestEveryPair(t *testing.T) {
	programs, wanted := allPrograms(), regexp.MustCompile(*pairs)
	for i, a := range programs {
		for _, b := range programs[i:] {
			both := a.uses == b.uses && (a.uses == post || a.uses == high && b == shareHigh) // which the world cannot set up
			quick := wanted.MatchString(a.name+b.name) && !(a.reclaims() && b.reclaims())
			if !a.kills && !both && !played[[2]*program{a, b}] && (*long || quick) {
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
	couples := [][2]*program{{freeOnly, getOnly}, {exitOnly, getOnlyTimed}, {freeOnly, takeOnly}}
	thirds := []*program{tryOnly, tryPair, getPair, getOnlyTimed, touchHigh, touchBlock, collector, raiser, killer}
	if hasHeap {
		couples = append(couples, [][2]*program{{unpinPost, allocUnpin}, {exitPinned, allocUnpin}, {freeBlock, allocFree}, {freeLow, allocPack}, {freeHigh, makePool}}...)
		thirds = append(thirds, allocGap)
		play(t, allocSlide, allocPack, killer)
		play(t, allocSlide, makePool, killer)
		play(t, reclaimer, touchBlock, tryPair)
		play(t, reclaimer, freeOnly, getOnly)
		play(t, allocUnpin, allocFree, unpinPost)
	}
	for _, couple := range couples {
		for _, third := range thirds {
			if third.uses == nothing || third.uses != couple[0].uses {
				play(t, couple[0], couple[1], third)
			}
		}
	}
}
