package trace

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestChecksumIsCCITT(t *testing.T) {
	assert.Equal(t, uint16(0x29b1), Checksum("123456789"))
}

func everyEvent() string {
	return wire(header("0"),
		"0 T3,0,5 T4 G3,1,1 Y3,2,2 A1,3,1f4",
		"5 P3,1 U3,1 S3,1,4 V3,2,4 F3,1",
		"a K4,3,2 N4,3,10 G4,4,3 R4,1,20 W4,0,8",
		"f F4,4 X4 C L F1,3")
}

func TestEveryEvent(t *testing.T) {
	l := load(t, everyEvent(), Options{})
	assert.Equal(t, []string{
		"start", "task t1 a5", "task t2", "take t1 b1 s32", "take t1 b2 s100", "take b3 s500",
		"pin t1 b1 s32", "unpin t1 b1 s32", "share t1 b1 s32 a2", "give t1 b2 s100 a2", "drop t1 b1 s32",
		"pool t2 s16 a2", "take t2 b4 s16", "free t2 b4 s16",
		"leak t2 b1 s32", "leak t2 b2 s100", "exit t2", "collect", "reclaim", "free b3 s500",
	}, script(t, l))
	assert.Equal(t, Oddities{Failed: 1, Waits: 1}, l.Oddities)
	assert.Equal(t, []Leak{{"task 2", "t", 5, Held{2, 132}}}, l.Leaks.Worst)
	assert.Equal(t, int64(648), l.PeakBytes)
	assert.Equal(t, []int{4, 2, 2}, []int{l.PeakBuffers, l.PeakTasks, l.PeakShares})
	assert.Len(t, l.Spec.Pools, 3)
	assert.Equal(t, "rx", l.Pools[1].Name)
}

func TestAmongOtherOutput(t *testing.T) {
	want := script(t, load(t, everyEvent(), Options{}))
	for name, lineEnd := range map[string]string{
		"serial":       "\r\n",
		"doubled CR":   "\r\r\n",
		"timestamps":   "\n[12:00:01.250] ",
		"colours":      "\x1b[0m\n\x1b[32m",
		"chatter":      "\nfree,1,2\nmail me@mm.example *1234\nno line end yet...",
		"no line ends": "",
		"long line":    "\n" + strings.Repeat("\xfe\x00", window) + "\n",
	} {
		t.Run(name, func(t *testing.T) {
			capture := "\x00\xffboot\n" + strings.ReplaceAll(everyEvent(), "\n", lineEnd)
			assert.Equal(t, want, script(t, load(t, capture, Options{})))
		})
	}
}

func TestNoBreakSpacesAreSpaces(t *testing.T) {
	pasted := strings.ReplaceAll(everyEvent(), " ", "\u00a0")
	assert.Equal(t, script(t, load(t, everyEvent(), Options{})), script(t, load(t, pasted, Options{})))
}

func TestNativeDamage(t *testing.T) {
	start := wire(header("0"), "0 G1,1,1")
	for want, text := range map[string]string{
		"t:3: the trace is cut off":                   start + "@mm1 1 F1",
		"t:3: the line has lost its end":              start + "@mm1 1 F1tick\n,1 *1234\n",
		"t:3: the checksum does not match":            start + strings.Replace(wire("1 F1,1"), "F1,1", "F1,2", 1),
		"t:3: 9 events are missing":                   start + wire("a F1,1"),
		"t:3: 16 events were overwritten in the ring": start + wire("1 !10"),
		"t:3: the events go back":                     start + wire("0 G1,1,1"),
		"t:3: handle 1 is given out while":            start + wire("1 G1,1,1"),
		"t:3: the task in slot 1 uses handle 2":       start + wire("1 F1,2"),
		"t:3: a buffer comes from pool 3":             start + wire("1 G1,2,3"),
		`t:3: "y" has a good checksum`:                start + wire("1 y"),
		"t:3: the task in slot 1 resizes handle 1":    start + wire("1 Z1,1,8"),
		"t:1: the capture begins after":               wire("7 G1,1,1"),
		"t:2: 7 events are missing":                   wire(header("7"), "7 G1,1,1"),
		"t:1: a line of the recorded spec is missing": wire("0 =8/10 abcdefgh"),
		"t:1: the trace ends before the whole":        wire("0 =0/10 {pools:"),
		"t:1: the trace ends without one request":     wire(header("0")),
	} {
		assert.Contains(t, refusal(t, text), want)
	}
}

// Only the last line can go unnoticed, since nothing follows it to miss it.
func TestNoChangedByteGoesUnnoticed(t *testing.T) {
	clean := everyEvent()
	want := script(t, load(t, clean, Options{}))
	for i := range strings.LastIndex(clean, marker) {
		for _, text := range []string{clean[:i] + clean[i+1:], clean[:i] + string(clean[i]^1) + clean[i+1:]} {
			if l, err := Parse("t", strings.NewReader(text), Options{}); err == nil {
				assert.Equal(t, want, script(t, l), text)
				require.NoError(t, l.Close())
			}
		}
	}
}

func TestSkippedLossIsCounted(t *testing.T) {
	l := load(t, wire("2 F1,9", header("3"), "3 G3,1,1 P3,1", "5 !4", "b F3,1 F3,2"), Options{SkipDamage: true})
	assert.Equal(t, []string{"start", "task t1", "take t1 b1 s32", "pin t1 b1 s32", "unpin t1 b1 s32", "free t1 b1 s32"}, script(t, l))
	assert.Equal(t, uint64(3+4+2), l.Oddities.LostEvents)
	assert.Equal(t, 4, l.Oddities.Damage)
	assert.Contains(t, l.Oddities.Notes()[0], "events lost")
}

func TestRepeatedSpecAndRestart(t *testing.T) {
	l := load(t, wire(header("0"), "0 G1,1,1", header("1"), "1 G1,2,1", header("0"), "0 G1,1,2"), Options{})
	assert.Equal(t, []string{"start", "take b1 s32", "take b2 s32", "start", "take b1 s100"}, script(t, l))
	assert.Equal(t, Held{3, 164}, l.Leaks.AtEnd)
	assert.Len(t, l.Pools, 2)
}

func TestNewerVersionIsNeverSkipped(t *testing.T) {
	_, err := Parse("t", strings.NewReader(sealed("@mm2 0 G1,1,1")), Options{SkipDamage: true})
	assert.ErrorContains(t, err, "t:1: the trace has version 2")
}
