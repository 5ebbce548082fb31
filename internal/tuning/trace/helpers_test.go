package trace

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

func load(t *testing.T, text string, opts Options) *Load {
	t.Helper()
	l, err := Parse("t", strings.NewReader(text), opts)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, l.Close()) })
	return l
}

func refusal(t *testing.T, text string) string {
	t.Helper()
	_, err := Parse("t", strings.NewReader(text), Options{})
	require.Error(t, err)
	return err.Error()
}

var kindNames = [...]string{
	op.Start: "start", op.NewTask: "task", op.Exit: "exit", op.Take: "take", op.Resize: "resize", op.Free: "free",
	op.Drop: "drop", op.Leak: "leak", op.Pin: "pin", op.Unpin: "unpin", op.Share: "share", op.Give: "give",
	op.NewPool: "pool", op.Collect: "collect", op.Reclaim: "reclaim", op.Send: "send", op.Receive: "receive",
}

// script spells out each op as kind, task, buffer, size and argument, without those that are zero.
func script(t *testing.T, l *Load) []string {
	t.Helper()
	var ops []string
	require.NoError(t, l.Each(func(_ int, o op.Op) {
		text := kindNames[o.Kind]
		for i, n := range []uint32{o.Task, o.Buffer, o.Size, o.Arg} {
			if n != 0 {
				text += fmt.Sprintf(" %c%d", "tbsa"[i], n)
			}
		}
		ops = append(ops, text)
	}))
	return ops
}

// wire turns "SEQUENCE BODY" into lines as WriteTrace writes them.
func wire(records ...string) string {
	var text strings.Builder
	for _, r := range records {
		text.WriteString(sealed(marker + version + " " + r))
	}
	return text.String()
}

func sealed(line string) string { return fmt.Sprintf("%s *%04x\n", line, Checksum(line)) }

// header is the record of a spec with a raw pool and then pools of 32 and 100 bytes.
func header(sequence string) string {
	const text = "{pools: [{size: 8, count: 1, kind: raw}, {size: 32, count: 4}, {name: rx, size: 100, count: 2}], " +
		"queues: [{name: in, depth: 2}, {name: out, depth: 1}]}"
	return fmt.Sprintf("%s =0/%x %s", sequence, len(text), text)
}
