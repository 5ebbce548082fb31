package ctest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

// costCalls are what testdata/cost's two programs do between their marks.
var costCalls = []string{"TryGet", "Pin", "Unpin", "Size", "Give", "Free of a buffer", "Get", "Share", "Alloc", "Free of a block", "raw get", "raw free"}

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

func TestACallFromCCostsAtMostTenMoreInstructions(t *testing.T) {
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

	g := generateIn(t, spec.LanguageGo, text+"kernel: go\n")
	require.NoError(t, os.CopyFS(filepath.Join(g.dir, "cost"), os.DirFS("testdata/cost/go")))
	l, err := layout.New(g.spec)
	require.NoError(t, err)
	o := toolchain.Options{Output: filepath.Join(g.dir, "cost.elf"), Dir: g.dir, Package: "./cost", Panic: "trap"}
	_, err = toolchain.Build(t.Context(), l, o)
	require.NoError(t, err)
	fromGo := costs(t, o.Output)

	var table strings.Builder
	for i, call := range costCalls {
		fmt.Fprintf(&table, "| %s | %d | %d | %+d |\n", call, fromGo[i], fromC[i], fromC[i]-fromGo[i])
		assert.LessOrEqual(t, fromC[i]-fromGo[i], 10, call)
	}
	t.Logf("| Call | Go | C | More |\n%s", &table)
}
