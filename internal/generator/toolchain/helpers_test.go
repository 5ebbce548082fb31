package toolchain

import (
	"context"
	"flag"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

// hangLimit only ends a test whose firmware never would.
const hangLimit = 10 * time.Minute

var long = flag.Bool("long", false, "build every case for every board; without it, the slow ones are sampled")

// onlyIfLong skips a case that is left out of the sample.
func onlyIfLong(t *testing.T, leftOut bool) {
	t.Helper()
	if leftOut && !*long {
		t.Skip("run with -long")
	}
}

func layoutOf(t *testing.T, text string) *layout.Layout {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(text))
	require.NoError(t, err)
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

// installed returns the TinyGo on PATH.
func installed(t *testing.T) *TinyGo {
	t.Helper()
	testenv.Tool(t, "tinygo")
	tinygo, err := FindTinyGo(t.Context())
	require.NoError(t, err)
	return tinygo
}

// filesOf returns all the files of a tree, which may be nil.
func filesOf(t *testing.T, tree fs.FS) map[string][]byte {
	t.Helper()
	files, err := readAll(tree, ".")
	require.NoError(t, err)
	return files
}

// prepareJob does all of a build that comes before TinyGo runs.
func prepareJob(t *testing.T, specText string, o Options) (*job, error) {
	t.Helper()
	return installed(t).prepare(t.Context(), layoutOf(t, specText), o, t.TempDir())
}

// build returns the firmware's path; o.Output is its name, by default an ELF file's.
func build(t *testing.T, l *layout.Layout, o Options) (string, Usage) {
	t.Helper()
	testenv.Tool(t, "tinygo")
	if o.Board == "riscv-qemu" {
		testenv.Tool(t, riscvGCC.name)
	}
	if o.Output == "" {
		o.Output = "firmware.elf"
	}
	o.Output = filepath.Join(t.TempDir(), o.Output)
	usage, err := Build(t.Context(), l, o)
	require.NoError(t, err)
	return o.Output, usage
}

// boot runs firmware, and returns its console followed by the emulator's complaints.
func boot(t *testing.T, r Run) (console string, code int) {
	t.Helper()
	tool := map[Emulator]string{EmulatorBoard: "mmgen-board", EmulatorQEMU: "qemu-system-arm"}[r.Emulator]
	if kind, _ := kindOf(r.File); kind == riscvImage {
		tool = "qemu-system-riscv32"
	}
	testenv.Tool(t, tool)
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	defer cancel()
	var out strings.Builder
	r.Stdout, r.Stderr = &out, &out
	code, err := Emulate(ctx, r)
	require.NoError(t, err, out.String())
	return out.String(), code
}
