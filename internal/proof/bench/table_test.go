package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestRewritingATableLeavesTheProse(t *testing.T) {
	file := filepath.Join(t.TempDir(), "page.md")
	require.NoError(t, os.WriteFile(file, []byte("a\n<!-- bench: x -->\nold\n<!-- end -->\nb\n<!-- bench: y -->\n<!-- end -->\n"), 0o666))
	for range 2 {
		require.NoError(t, rewritePage(file, "x", table{{"", "10×"}, {"call", number(1234)}}))
	}
	page, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, `a
<!-- bench: x -->

|      | 10×   |
| ---- | ----- |
| call | 1,234 |

<!-- end -->
b
<!-- bench: y -->
<!-- end -->
`, string(page))
	assert.ErrorContains(t, rewritePage(file, "z", table{{""}}), "<!-- bench: z -->")
}

func TestThePageHasEveryTable(t *testing.T) {
	for _, part := range tables {
		page, err := os.ReadFile(filepath.Join(testenv.Root(t), pageOf(part.name)))
		require.NoError(t, err)
		shown := strings.Contains(string(page), "<!-- bench: "+part.name+" -->\n\n|")
		assert.Equal(t, !slices.Contains(offPage, part.name), shown, part.name)
	}
}

func TestATargetIsJudgedAsItIsShown(t *testing.T) {
	assert.Equal(t, []string{"x", "at most 1.45", "1.45", "met"}, atMost("x", 1.45, 1.454, 2).row())
	assert.Equal(t, []string{"x", "at most 1.45", "1.46", "**missed**"}, atMost("x", 1.45, 1.456, 2).row())
	assert.Equal(t, []string{"x", "at most 1,024", "1,025", "**missed**"}, atMost("x", 1024, 1025, 0).row())
	assert.Equal(t, []string{"x", "at least 0.50", "0.49", "**missed**"}, atLeast("x", 0.5, 0.49, 2).row())
	assert.Equal(t, []string{"x", "at least 0.50", "0.51", "met"}, atLeast("x", 0.5, 0.51, 2).row())
}
