package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// TestNewcomer follows the manual from an empty module, with mmgen taken from this checkout.
func TestNewcomer(t *testing.T) {
	if testing.Short() {
		t.Skip("builds mmgen as a tool of another module")
	}
	t.Parallel()
	n := newcomer{dir: t.TempDir(), env: append(os.Environ(), "GOWORK=off", "MMGEN="+testenv.Root(t))}
	// With our checksums at hand, go has no need to ask the checksum database.
	n.run(t, `cp "$MMGEN/go.sum" .`)

	host, board, found := strings.Cut(readPage(t, "docs/guide.md"), "\n## 4. ")
	require.True(t, found)
	assert.Regexp(t, `(?m)^ok\s+example.com/product/mem\s`, n.follow(t, host))
	n.run(t, "go tool mmgen check mem && go vet ./...")

	t.Run("firmware", func(t *testing.T) {
		testenv.Tool(t, "tinygo")
		testenv.Tool(t, "qemu-system-arm")
		n.follow(t, board)
	})
	t.Run("the first program, and the hand-off", func(t *testing.T) {
		first, _, found := strings.Cut(readPage(t, "README.md"), "\n## In a clone\n")
		require.True(t, found)
		assert.Contains(t, n.follow(t, first), "5 bytes written")
		handOff, _, found := strings.Cut(readPage(t, "docs/passing.md"), "\n## Queues\n")
		require.True(t, found)
		n.follow(t, handOff)
	})
}

type newcomer struct {
	dir string
	env []string
}

var codeBlock = regexp.MustCompile("(?s)(?:\n`([\\w./]+)`:\n\n)?```(\\w+)\n(.*?)```")

// follow saves each block that comes after a file's name, runs each sh block, and expects
// each text block in the output of the last. It returns all that was printed.
func (n newcomer) follow(t *testing.T, page string) string {
	t.Helper()
	var outputs []string
	for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
		switch file, language, text := block[1], block[2], block[3]; {
		case file != "":
			require.NoError(t, os.WriteFile(filepath.Join(n.dir, file), []byte(text), 0o666))
		case language == "sh":
			outputs = append(outputs, n.run(t, text))
		default:
			require.Equal(t, "text", language, "a block that is neither saved nor run")
			require.NotEmpty(t, outputs)
			assert.Contains(t, outputs[len(outputs)-1], text)
		}
	}
	require.NotEmpty(t, outputs)
	return strings.Join(outputs, "")
}

func (n newcomer) run(t *testing.T, script string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = n.dir, n.env
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", script, out)
	return strings.ReplaceAll(string(out), "\r\n", "\n")
}
