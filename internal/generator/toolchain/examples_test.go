package toolchain

import (
	"debug/elf"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// An example is a copy of one of the repository's, with its managers generated afresh.
type example struct {
	t    *testing.T
	dir  string     // of its main package
	spec *spec.Spec // of its first manager
}

// copyExample takes the names of the example's folder, and of its managers' folders in that.
func copyExample(t *testing.T, name string, managers ...string) example {
	t.Helper()
	e := example{t: t, dir: t.TempDir()}
	require.NoError(t, os.CopyFS(e.dir, os.DirFS(filepath.Join("../../../examples", name))))
	e.write("go.mod", []byte("module github.com/mmgen/mmgen/examples/"+name+"\n\ngo 1.26\n"))
	for _, manager := range slices.Backward(managers) {
		e.spec = e.generate(manager)
	}
	return e
}

func (e example) generate(folder string) *spec.Spec {
	e.t.Helper()
	old, err := filepath.Glob(filepath.Join(e.dir, folder, "mm_*"))
	require.NoError(e.t, err)
	for _, path := range old {
		require.NoError(e.t, os.RemoveAll(path))
	}
	s, err := spec.Load(filepath.Join(e.dir, folder, "mmgen.yaml"))
	require.NoError(e.t, err)
	s.Package = folder
	files, err := gen.Files(s)
	require.NoError(e.t, err)
	for name, text := range files {
		e.write(filepath.Join(folder, name), text)
	}
	return s
}

func (e example) write(name string, text []byte) {
	e.t.Helper()
	path := filepath.Join(e.dir, name)
	require.NoError(e.t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(e.t, os.WriteFile(path, text, 0o666))
}

// run builds a variant, or with no name the spec itself, and boots it. It must exit with 0.
func (e example) run(variant string, o Options) (firmware string, out printed) {
	e.t.Helper()
	s := e.spec
	if variant != "" {
		s = s.Variants[slices.IndexFunc(s.Variants, func(v *spec.Spec) bool { return v.Variant == variant })]
		o.Tags = []string{variant}
	}
	l, err := layout.New(s)
	require.NoError(e.t, err)
	o.Dir = e.dir
	firmware, _ = build(e.t, l, o)
	r := Run{File: firmware, Emulator: EmulatorBoard, Board: s.Board}
	if o.Board != "" {
		r.Emulator = EmulatorQEMU
	}
	console, code := boot(e.t, r)
	require.Zero(e.t, code, console)
	return firmware, printed{e.t, console}
}

// printed is what an example has written to its console.
type printed struct {
	t    *testing.T
	text string
}

// figure returns the number that follows a pattern at the start of a line.
func (o printed) figure(pattern string) int {
	o.t.Helper()
	match := regexp.MustCompile(`(?m)^` + pattern + ` +(\d+)`).FindStringSubmatch(o.text)
	require.NotNil(o.t, match, "no %q in\n%s", pattern, o.text)
	n, err := strconv.Atoi(match[1])
	require.NoError(o.t, err)
	return n
}

func TestInterruptsFillBuffersDuringCompaction(t *testing.T) {
	t.Parallel()
	_, out := copyExample(t, "irq", "mem").run("", Options{Output: "firmware.bin", Opt: "z"})
	assert.Positive(t, out.figure("interrupts before Collect:"))
	assert.Zero(t, out.figure(`interrupts before Collect: \d+ refused,`))
	assert.Equal(t, 96, out.figure("buffers collected:"))
	assert.Equal(t, 4000, out.figure("samples verified:"))
	assert.Positive(t, out.figure("interrupts during a Step:"))
	assert.Positive(t, out.figure("buffers moved:"))
	assert.Greater(t, out.figure("large blocks served:"), 1)
}

// The gateway's own tests run it on the host.
func TestGatewayNeitherLeaksNorAllocates(t *testing.T) {
	t.Parallel()
	watcher, err := os.ReadFile("testdata/gateway/watch.go")
	require.NoError(t, err)
	for variant, o := range map[string]Options{"lite": {Board: "cortex-m-qemu", Opt: "z"}, "pro": {Output: "firmware.bin", Opt: "z"}} {
		t.Run(variant, func(t *testing.T) {
			t.Parallel()
			gateway := copyExample(t, "pipeline", "mem")
			gateway.write("watch.go", watcher)
			_, out := gateway.run(variant, o)
			assert.Equal(t, 200, out.figure("frames sent:"))
			assert.Equal(t, 200, out.figure("frames delivered:")+out.figure("frames abandoned:")+out.figure("frames stranded:"))
			// QEMU's timer follows the host's clock, so a busy host can make a healthy worker look stuck.
			assert.GreaterOrEqual(t, out.figure("frames delivered:"), 190)
			assert.GreaterOrEqual(t, out.figure("workers restarted:"), 3)
			assert.Zero(t, out.figure("buffers leaked:"))
			assert.Zero(t, out.figure("buffers in use:"))
			assert.Positive(t, out.figure("allocations at the start:"), "the count works")
			assert.Positive(t, out.figure("restarts meanwhile:"))
			assert.Zero(t, out.figure("allocations meanwhile:"))
		})
	}
}

func TestGatewayDoesWithoutUnsafe(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("../../../examples/pipeline/*.go")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.NotContains(t, string(text), `"unsafe"`, file)
	}
}

func TestPaperWithItsHeapInTwoRAMs(t *testing.T) {
	onlyIfLong(t, true)
	t.Parallel()
	firmware, out := copyExample(t, "paper", "reclaiming", "plain").run("split", Options{})
	const without = ` +\d+` // the second column is the manager that does not reclaim
	assert.Zero(t, out.figure("requests refused"))
	assert.Zero(t, out.figure("bytes leaked"))
	assert.Positive(t, out.figure("buffers moved"))
	assert.Equal(t, out.figure("requests served"+without)+out.figure("requests refused"+without), out.figure("requests served"))

	// The pools start with 240 KiB, so neither region alone would do.
	const sram1, sdram0 = 0x02000000, 0x08000000
	assert.Equal(t, map[uint64]uint64{sram1: 128 << 10, sdram0: 200 << 10}, arenaBytesByBank(t, firmware))
}

func arenaBytesByBank(t *testing.T, firmware string) map[uint64]uint64 {
	t.Helper()
	file, err := elf.Open(firmware)
	require.NoError(t, err)
	defer file.Close()
	bytes := map[uint64]uint64{}
	for _, section := range file.Sections {
		if strings.HasPrefix(section.Name, ".mm.arena") {
			bytes[section.Addr/bankSpan*bankSpan] += section.Size
		}
	}
	return bytes
}

func TestOnePoolOnACortexM3(t *testing.T) {
	t.Parallel()
	_, out := copyExample(t, "onepool", "mem").run("", Options{Board: "cortex-m-qemu", Opt: "z"})
	assert.Equal(t, `buffers leaked: 16
buffers collected: 16
same memory: true
stale free refused: mem: freed or forged handle
`, out.text)
}
