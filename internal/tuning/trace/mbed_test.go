package trace

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sampleMbed = `sensor node, build #41
#m:0x20001a40;0x8f1-24
#c:0x20001a60;0x9a3-3;20
#m:0x0;0x8f1-90000
radio up
#r:0x20001b00;0xa17-0x20001a40;100
#r:0x0;0xa17-0x20001b00;90000
#r:0x20001a40;0xa17-0x0;8
#f:0x0;0xb2d-0x0
#f:0x0;0xb2d-0x20001a60
#f:0x0;0xb2d-0x20000010
#r:0x0;0xa17-0x20001b00;0
`

func TestMbedAsEachCLibraryPrintsIt(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sampleMbed) }
	for name, text := range map[string]string{
		"0x0":                 sampleMbed,
		"bare 0":              replace("0x0", "0"),
		"(nil)":               replace("0x0", "(nil)"),
		"padded, without 0x":  replace("0x0", "00000000", "0x", ""),
		"capitals":            replace("-0x20001a40", "-0x20001A40"),
		"after other output":  replace("up\n", "up..."),
		"a lost line end":     replace("-24\n", "-24"),
		"output that is like": replace("radio up", "#f: failed, see #m:docs"),
	} {
		t.Run(name, func(t *testing.T) {
			l := load(t, text, Options{})
			assert.Equal(t, []string{
				"start", "take b1 s24", "take b2 s60", "resize b1 s100 a24", "take b3 s8", "free b2 s60", "free b1 s100",
			}, script(t, l))
			assert.Equal(t, Oddities{Failed: 2, UnknownFrees: 1}, l.Oddities)
		})
	}
}

func TestMbedWithoutALastLineEnd(t *testing.T) {
	l := load(t, "#m:0x2000;0x1-24", Options{})
	assert.EqualValues(t, 24, l.PeakBytes)
	assert.Equal(t, []string{"last lines without a line end, taken as whole: 1"}, l.Oddities.Notes())
}

func TestMbedDamage(t *testing.T) {
	const start = "#m:0x2000;0x1-8\n"
	for text, want := range map[string]string{
		"#m:0x2010;0x1":                         "t:2: the log is cut off",
		"#m:0x2010;0xtick\n":                    `t:2: "#m:0x2010;0xtick" is not a whole line`,
		"#m:0x2010;0x1-8;8\n":                   "is not a whole line",
		"#m:0x2010;0x1-1f\n":                    "is not a whole line",
		"#c:0x2010;0x1-8\n":                     "is not a whole line",
		"#r:0x2010;0x1-0x2000\n":                "is not a whole line",
		"#m:0x2000;0x1-8\n":                     `t:2: the id "0x2000" is still in use`,
		"#c:0x2010;0x1-4294967296;4294967296\n": "more than any arena holds",
	} {
		assert.Contains(t, refusal(t, start+text), want)
		assert.Equal(t, 1, load(t, start+text, Options{SkipDamage: true}).Oddities.Damage)
	}
}

func TestMbedLinesGiveWayToAnotherTrace(t *testing.T) {
	const mbedLine = "#m:0x2000;0x1-8\n"
	for _, other := range []string{everyEvent(), sampleTable, "alloc,1,24\n"} {
		assert.Equal(t, script(t, load(t, other, Options{})), script(t, load(t, mbedLine+other, Options{})))
	}
	farApart := mbedLine + strings.Repeat("\n", window) + everyEvent()
	_, err := Parse("t", strings.NewReader(farApart), Options{SkipDamage: true})
	require.ErrorContains(t, err, "both Mbed OS's trace and that of WriteTrace")
}
