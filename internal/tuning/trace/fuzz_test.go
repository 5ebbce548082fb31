package trace

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// requireSound checks what the replay relies on: whatever the input, an op
// names live tasks only, and a buffer that its task holds.
func requireSound(t *testing.T, text string) {
	t.Helper()
	l, err := Parse("t", strings.NewReader(text), Options{SkipDamage: true})
	if err != nil {
		require.Regexp(t, `^t:\d+: `, err.Error())
		return
	}
	defer l.Close()
	var tasks map[uint32]bool
	var pins map[uint32]map[uint32]int // by buffer, for each holder
	var queues map[uint32][]uint32
	require.NoError(t, l.Each(func(_ int, o op.Op) {
		switch o.Kind {
		case op.Start:
			tasks, pins, queues = map[uint32]bool{0: true}, map[uint32]map[uint32]int{}, map[uint32][]uint32{}
			return
		case op.NewTask:
			require.False(t, tasks[o.Task])
			tasks[o.Task] = true
		case op.Take:
			require.Empty(t, pins[o.Buffer])
			pins[o.Buffer] = map[uint32]int{o.Task: 0}
		case op.Receive:
			require.NotEmpty(t, queues[o.Arg])
			require.Equal(t, queues[o.Arg][0], o.Buffer)
			queues[o.Arg] = queues[o.Arg][1:]
			delete(pins[o.Buffer], inQueue.number)
			pins[o.Buffer][o.Task] += 0
		}
		require.True(t, tasks[o.Task])
		holders := pins[o.Buffer]
		if o.Buffer != 0 {
			require.Contains(t, holders, o.Task)
		}
		switch o.Kind {
		case op.Exit:
			delete(tasks, o.Task)
			for _, holders := range pins {
				delete(holders, o.Task)
			}
		case op.Pin:
			holders[o.Task]++
		case op.Unpin:
			require.Positive(t, holders[o.Task])
			holders[o.Task]--
		case op.Share, op.Give:
			require.True(t, tasks[o.Arg])
			holders[o.Arg] += 0
		case op.Send:
			require.NotContains(t, holders, inQueue.number)
			holders[inQueue.number], queues[o.Arg] = 0, append(queues[o.Arg], o.Buffer)
			require.LessOrEqual(t, len(queues[o.Arg]), l.Queues[o.Arg].Depth)
		}
		if o.Kind == op.Free || o.Kind == op.Drop || o.Kind == op.Give || o.Kind == op.Send {
			require.Zero(t, holders[o.Task])
			delete(holders, o.Task)
			require.Equal(t, o.Kind == op.Free, len(holders) == 0)
		}
	}))
}

func FuzzParse(f *testing.F) {
	for _, seed := range samples(f) {
		f.Add(seed)
	}
	f.Fuzz(requireSound)
}

// FuzzEvents gets behind the checksums, which FuzzParse hardly can.
func FuzzEvents(f *testing.F) {
	f.Add("T3 G3,1,1 S3,1,4 P4,1 X3 V4,1,1 K1,3,2 N1,3,8 Y1,1,3 F1,1\n!3\nX4\n=0/2 {}")
	f.Add("G3,1,1 G3,2,1 G3,3,1 S3,2,1 P3,1 Q3,1,1 Q3,2,1 Q3,3,1 Q1,2,2 E4,3,1 Q4,3,2 G1,3,1 D0,2,2")
	f.Fuzz(func(t *testing.T, bodies string) {
		records, sequence := []string{header("0")}, 0
		for body := range strings.SplitSeq(bodies, "\n") {
			records = append(records, strconv.FormatInt(int64(sequence), 16)+" "+body)
			sequence += len(strings.Fields(body))
		}
		requireSound(t, wire(records...))
	})
}
