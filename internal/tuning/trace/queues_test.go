package trace

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAQueueHoldsItsBuffers(t *testing.T) {
	l := load(t, wire(header("0"), "0 G4,1,1 P4,1 Q4,1,1 G4,2,1 Q4,2,1 X4 E5,1,1 P5,1 Q5,1,2 D0,2,1"), Options{})
	assert.Equal(t, []string{
		"start", "task t1", "take t1 b1 s32", "pin t1 b1 s32", "unpin t1 b1 s32", "send t1 b1 s32", "take t1 b2 s32", "send t1 b2 s32", "exit t1",
		"task t1", "receive t1 b1 s32", "pin t1 b1 s32", "unpin t1 b1 s32", "send t1 b1 s32 a1", "receive b2 s32", "free b2 s32",
	}, script(t, l))
	assert.Equal(t, Leaks{AtEnd: Held{1, 32}}, l.Leaks, "a sender that ends leaks nothing")
	assert.Equal(t, []int{2, 2, 1, 1}, []int{l.Queues[0].Sent, l.Queues[0].Peak, l.Queues[1].Sent, l.Queues[1].Peak})
}

func TestDrainLeavesTheOtherHoldersOfASharedBuffer(t *testing.T) {
	l := load(t, wire(header("0"), "0 G4,1,1 S4,1,1 Q4,1,1 D0,1,1 F1,1"), Options{})
	assert.Equal(t, []string{"start", "task t1", "take t1 b1 s32", "share t1 b1 s32", "send t1 b1 s32", "receive b1 s32", "free b1 s32"}, script(t, l))
	assert.Equal(t, 2, l.PeakShares)
}

func TestQueueDamage(t *testing.T) {
	for want, events := range map[string]string{
		"queue 3, which the recorded spec does not have": "Q1,1,3",
		"slot 4 sends handle 1, which it does not hold":  "Q4,1,1",
		"slot 1 uses handle 1, which it does not hold":   "Q1,1,1 F1,1",
		"handle 1 is sent while it is in a queue":        "S1,1,4 Q1,1,1 Q4,1,2",
		"a message enters queue out while it is full":    "Q1,1,2 Q1,2,2",
		"handle 1 leaves queue out, which it is not in":  "Q1,1,1 E1,1,2",
		"handle 2 leaves queue in out of turn":           "Q1,1,1 Q1,2,1 D0,2,1",
		"handle 2 is given out while it is in use":       "Q1,1,1 Q1,2,1 G1,2,1",
	} {
		assert.Contains(t, refusal(t, wire(header("0"), "0 G1,1,1 G1,2,1 "+events)), want)
	}
}

func TestAnyQueueEventsGiveSoundOps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var events strings.Builder
	for range 5000 {
		const letters = "GGQQQQEEDFPSVX"
		slots := [...]int{1, 4}
		letter, arg := letters[random.IntN(len(letters))], 1+random.IntN(2)
		if letter == 'S' || letter == 'V' {
			arg = slots[arg-1]
		}
		fmt.Fprintf(&events, " %c%x,%x,%x", letter, slots[random.IntN(2)], 1+random.IntN(4), arg)
	}
	requireSound(t, wire(header("0"), "0"+events.String()))
}
