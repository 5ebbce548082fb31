package toolchain

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const anyBoardSpec = "target: tinygo\nheap: {size: 4K}\n"

func TestBoardsAreRefusedBeforeCompiling(t *testing.T) {
	fakeInstall(t, "0.41.1", false, "go", "clang-20", "ld.lld")
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"on-pico.json":  {Data: []byte(`{"inherits": ["pico"]}`)},
		"on-arm.json":   {Data: []byte(`{"inherits": ["cortex-m"]}`)},
		"on-riscv.json": {Data: []byte(`{"inherits": ["riscv-qemu"]}`)},
		"loop.json":     {Data: []byte(`{"inherits": ["loop.json"]}`)},
		"cut.json":      {Data: []byte(`{"inherits": [`)},
	}))
	for board, want := range map[string]string{
		"pico":         "cannot build for pico: .* install the official release",
		"on-pico.json": "cannot build for pico",
		"picco":        `no board "picco"; .tinygo targets. lists them`,
		"loop.json":    "loop.json inherits from itself",
		"cut.json":     "cut.json: unexpected end",
		"absent.json":  "absent.json: no such file",
		// These get as far as the libraries of their own architecture.
		"on-arm.json":   "install Debian's gcc-arm-none-eabi",
		"on-riscv.json": "install Debian's gcc-riscv64-unknown-elf",
	} {
		_, err := Build(t.Context(), layoutOf(t, anyBoardSpec), Options{Output: filepath.Join(dir, "unused"), Board: board, Dir: dir})
		require.Error(t, err, board)
		assert.Regexp(t, "^.*"+want+".*$", err.Error(), "one line")
	}
}

func TestAnOfficialReleaseHasEveryBoard(t *testing.T) {
	fakeInstall(t, "0.41.1", true, "go")
	tinygo, err := FindTinyGo(t.Context())
	require.NoError(t, err)
	_, err = tinygo.findBoard("pico", "")
	assert.NoError(t, err)
}

func TestABoardKeepsItsOwnStackSize(t *testing.T) {
	fakeInstall(t, "0.42.0", true, "go")
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"own.json":  {Data: []byte(`{"inherits": ["pico"], "default-stack-size": 8192}`)},
		"heir.json": {Data: []byte(`{"inherits": ["own.json"]}`)},
	}))
	for _, c := range []struct {
		board string
		asked int
		want  string
	}{{"own.json", 0, ""}, {"heir.json", 0, ""}, {"own.json", 1024, "-stack-size 1024B"}, {"pico", 0, "-stack-size 4096B"}} {
		j, err := prepareJob(t, anyBoardSpec, Options{Board: c.board, Dir: dir, StackSize: c.asked})
		require.NoError(t, err)
		assert.Equal(t, c.want, regexp.MustCompile(`-stack-size \w+`).FindString(strings.Join(j.arguments("x.elf"), " ")), c)
	}
}
