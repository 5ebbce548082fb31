package trace

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const sampleLab = `4000
3
8
1
a 0 300
a 1 16
r 0 450
r 2 70
f 1
f -1
r 2 0
f 0
`

var labScript = []string{
	"start", "take b1 s300", "take b2 s16", "resize b1 s450 a300", "take b3 s70", "free b2 s16", "free b3 s70", "free b1 s450",
}

func TestLabForms(t *testing.T) {
	for name, text := range map[string]string{
		"first edition":    sampleLab,
		"later edition":    strings.Replace(sampleLab, "4000\n3\n8\n1\n", "1\n3\n8\n536\n", 1),
		"blank lines":      strings.ReplaceAll(sampleLab, "\n", "\n\n"),
		"tabs and indents": strings.NewReplacer(" ", "\t", "\n", " \n  ").Replace(sampleLab),
		"title":            "2031\nby hand\n" + sampleLab,
		"no last line end": strings.TrimSpace(sampleLab),
	} {
		t.Run(name, func(t *testing.T) {
			l := load(t, text, Options{})
			assert.Equal(t, labScript, script(t, l))
			assert.Zero(t, l.Oddities)
		})
	}
	assert.Equal(t, slices.Repeat(labScript, 2), script(t, load(t, sampleLab+sampleLab, Options{})), "joined files are runs")
}

func TestLabDamage(t *testing.T) {
	const start = "0\n2\n2\n1\na 0 8\n"
	for text, want := range map[string]string{
		"":           "t:5: the header's third number promises 2 calls, and 1 follow it",
		"f 0\nf 0\n": "t:7: the header's third number promises 2 calls, and 3 follow it",
		"f 0\n9\n":   "t:7: the file is cut off in a header",
		"a 1\n":      `t:6: "a 1" is not a call`,
		"a 1 -8\n":   `t:6: "a 1 -8" is not a call`,
		"a -1 8\n":   `t:6: "a -1 8" is not a call`,
		"w 0 8\n":    `t:6: "w 0 8" is not a call`,
		"a 0 8\n":    `t:6: the id "0" is still in use`,
	} {
		assert.Contains(t, refusal(t, start+text), want)
		assert.Equal(t, 1, load(t, start+text, Options{SkipDamage: true}).Oddities.Damage)
	}
	assert.Contains(t, refusal(t, "2\n2\na 0 8\nf 0\n"), "t:3: this is a call of a malloc lab trace, but the four lines")
}

func TestNumbersAboveATableAreItsTitle(t *testing.T) {
	assert.Equal(t, []string{"start", "take b1 s8"}, script(t, load(t, "1\n2\n3\n4\nop,id,size\nalloc,1,8\n", Options{})))
}
