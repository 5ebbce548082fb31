package ctest

import (
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// costCalls are what testdata/cost/cost.c does between its marks, with the most instructions that each may take.
var costCalls = []struct {
	name string
	most int
}{
	{"TryGet", 100}, {"Pin", 120}, {"Unpin", 60}, {"Size", 95}, {"Give", 120}, {"Free of a buffer", 75},
	{"Get", 105}, {"Share", 235}, {"Alloc", 170}, {"Free of a block", 95}, {"raw get", 25}, {"raw free", 32},
}

var markLine = regexp.MustCompile(`(?m)^mark (\d+)$`)

// costs returns the instructions between each two marks, less what the marks cost.
func costs(t *testing.T, firmware string) []int {
	t.Helper()
	var marks []int
	for _, match := range markLine.FindAllStringSubmatch(run(t, "mmgen-board", "-mark", "mark", firmware), -1) {
		n, err := strconv.Atoi(match[1])
		require.NoError(t, err)
		marks = append(marks, n)
	}
	require.Len(t, marks, 2*(len(costCalls)+1))
	var spans []int
	for i := 2; i < len(marks); i += 2 {
		spans = append(spans, marks[i+1]-marks[i]-(marks[1]-marks[0]))
	}
	return spans
}

func TestTheQuickCallsOfALibraryStayQuick(t *testing.T) {
	t.Parallel()
	text := read(t, "testdata/cost/mmgen.yaml")
	c := generate(t, text+"kernel: c\n")
	library := c.library(t, "", "")
	c.requireOnlyHeaderSymbols(t, library)
	example := filepath.Join(testenv.Root(t), "examples", "c-firmware")
	args := []string{"-mcpu=arm920t", "-I" + example, "-T" + filepath.Join(example, "firmware.ld"), "testdata/cost/cost.c"}
	for _, name := range []string{"start.S", "board.c", "kernel.c", "hooks.c"} {
		args = append(args, filepath.Join(example, name))
	}
	fromC := costs(t, c.link(t, append(args, library)...))
	for i, call := range costCalls {
		t.Log(call.name, fromC[i])
		assert.LessOrEqual(t, fromC[i], call.most, call.name)
	}
}
