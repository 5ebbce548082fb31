package trace

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatATraceCannotShow(t *testing.T) {
	for text, want := range map[string][2]bool{
		wire(header("0"), "0 G1,1,1"):   {false, false},
		sampleTable:                     {false, true},
		"op,id,size,task\nalloc,1,8,\n": {true, true},
		sampleMbed:                      {true, true},
	} {
		l := load(t, text, Options{})
		assert.Equal(t, want, [2]bool{l.TasksUnknown, l.SharesUnknown}, text)
	}
}

func TestOnlyFilesWithoutTasksAreDealt(t *testing.T) {
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "named.csv"), filepath.Join(dir, "plain.csv")}
	require.NoError(t, os.WriteFile(paths[0], []byte("alloc,a,8,net\nalloc,b,8\n"), 0o600))
	require.NoError(t, os.WriteFile(paths[1], []byte("alloc,a,8\nalloc,b,8\nalloc,c,8\nrealloc,b,16\nfree,a\n"), 0o600))
	l, err := Read(paths, Options{})
	require.NoError(t, err)
	defer l.Close()
	dealt, err := l.DealtAmong(2)
	require.NoError(t, err)
	defer dealt.Close()

	ops := script(t, dealt)
	assert.Equal(t, []string{
		"start", "task t1", "take t1 b1 s8", "take b2 s8",
		"start a1", "task t1", "task t2", "take t1 b1 s8", "take t2 b2 s8", "take t1 b3 s8", "resize t2 b2 s16 a8", "free t1 b1 s8",
	}, ops)
	assert.Len(t, ops, dealt.Ops)
	assert.Equal(t, "resize t2 b2 s16 a8", ops[dealt.PeakOp])
}
