package disk

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoStandInGoesBeforeItsTurn(t *testing.T) {
	const plain, tagged = header + "package mem\n", header + "\n//go:build tinygo\n\npackage mem\n"
	t.Chdir(t.TempDir())
	tree{
		"a.go":          plain, // read before generate.go
		"a_test.go":     header + "package mem_test\n",
		"mm.h":          header,
		"mm_$HOME.go":   plain,
		"mm_board.go":   tagged,
		"mm_core.go":    plain,
		"mm_tinygo.go":  tagged,
		"selftest/a.go": plain,
		"selftest/z.go": tagged,
	}.write(t, ".")
	generate := func() {
		changes, err := Compare(".", nil)
		require.NoError(t, err)
		KeepListed(changes, "generate.go")
		require.NoError(t, Apply(".", changes))
	}

	generate()
	removes := map[string][]string{}
	for name, text := range readTree(t, ".") {
		removes[name] = nil
		for _, match := range regexp.MustCompile(`(?m)^//go:generate rm -f (.*)$`).FindAllStringSubmatch(text, -1) {
			removes[name] = append(removes[name], match[1])
		}
	}
	assert.Equal(t, map[string][]string{
		"mm_$HOME.go":   nil,
		"mm_board.go":   {"mm_board.go"},
		"mm_core.go":    {"mm_board.go", "mm_core.go"},
		"mm_tinygo.go":  {"mm_tinygo.go"},
		"a_test.go":     {"mm_tinygo.go", "a_test.go"},
		"selftest/a.go": {"a.go"},
		"selftest/z.go": {"z.go"},
	}, removes)

	generate()
	assert.Empty(t, readTree(t, "."))
}
