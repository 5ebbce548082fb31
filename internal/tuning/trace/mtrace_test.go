package trace

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The log is glibc 2.36's, of a program that makes every kind of call.
func TestMtraceWithFailures(t *testing.T) {
	l, err := Read([]string{"testdata/failures.mtrace"}, Options{})
	require.NoError(t, err)
	defer l.Close()
	assert.Equal(t, []string{
		"start", "take b1", "resize b1 s100", "free b1 s100", "take b1 s7", "take b2 s12", "take b3 s10",
	}, script(t, l))
	assert.Equal(t, Oddities{Failed: 3, UnknownFrees: 1}, l.Oddities)
	assert.Equal(t, int64(100), l.PeakBytes)
}

func TestMtraceForms(t *testing.T) {
	l := load(t, `+ 0x10 0x8
@ /my programs/a + b:(main+1f)[0x11] + 0x20 0x10
@ [0x11] < 0x10
@ [0x12] + 0x10 0x1
@ [0x11] > 0x30 0x20
@ [0x11] < 0x99
@ [0x11] > 0x40 0x2
@ [0x12] + 0x20 0x3
= End
= Start
+ 0x20 0x4
`, Options{})
	assert.Equal(t, []string{
		"start", "take b1 s8", "take b2 s16", "take b3 s1", "resize b1 s32 a8", "take b4 s2", "free b2 s16", "take b2 s3",
		"start", "take b1 s4",
	}, script(t, l))
	assert.Equal(t, Oddities{UnknownFrees: 1, MissedFrees: 1}, l.Oddities)
}

func TestMtraceDamage(t *testing.T) {
	const start = "= Start\n@ a:[0x1] + 0x10 0x8\n"
	for want, text := range map[string]string{
		"t:3: the log is cut off in the middle": "@ a:[0x1] + 0x20 0x1",
		"t:3: the log is cut off in a realloc":  "@ a:[0x1] < 0x10\n",
		"t:3: the second half of a realloc":     "@ a:[0x1] > 0x10 0x8\n",
		`t:3: "@ a:[0x1] + 0x20" is not a line`: "@ a:[0x1] + 0x20\n",
		`t:3: "+ 0x20 16" is not a line`:        "+ 0x20 16\n",
		"t:3: a request for 4294967296 bytes":   "+ 0x20 0x100000000\n",
	} {
		assert.Contains(t, refusal(t, start+text), want)
		assert.Equal(t, 1, load(t, start+text, Options{SkipDamage: true}).Oddities.Damage)
	}
}
