package noalloc

import (
	"context"
	"flag"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
	"github.com/mmgen/mmgen/spec"
)

var long = flag.Bool("long", false, "also try static pools, kernel go on a board, and every --opt")

// A subject has every feature. Its tags say which of the calls can be made.
type subject struct {
	name string
	keys string // are added to testdata/mem/mmgen.yaml
	tags []string
	opt  string // for firmware
	long bool
}

const (
	withHeap = "heap: {regions: [{size: 4KiB}, {size: 4KiB}]}\ntask_pools: 1\n"
	onBoard  = "target: tinygo\n"
	noKernel = onBoard + "kernel: none\n"
)

// The tag captures is missing where TinyGo is known to allocate the variables that a closure captures.
var subjects = []subject{
	{name: "host", keys: withHeap, tags: []string{"heap", "waits", "captures"}},
	{name: "no collector", keys: withHeap + noKernel, tags: []string{"heap", "captures"}, opt: "2"},
	{name: "host, static", tags: []string{"waits", "captures"}, long: true},
	{name: "no collector, static, opt s", keys: noKernel, opt: "s", long: true},
	{name: "no collector, opt z", keys: withHeap + noKernel, tags: []string{"heap"}, opt: "z", long: true},
	{name: "no collector, opt 1", keys: withHeap + noKernel, tags: []string{"heap"}, opt: "1", long: true},
	{name: "goroutines", keys: withHeap + onBoard, tags: []string{"heap", "waits"}, opt: "2", long: true},
}

func TestNoCallAllocates(t *testing.T) {
	for _, s := range subjects {
		t.Run(s.name, func(t *testing.T) {
			if s.long && !*long {
				t.Skip("run with -long")
			}
			t.Parallel()
			dir := s.writeProgram(t)
			assert.Empty(t, s.neverCalled(t, dir), "call each of these in testdata/calls")
			if s.opt == "" {
				out, err := testenv.GoTest(dir, s.tagsFlag(), ".").CombinedOutput()
				assert.NoError(t, err, string(out))
			} else {
				assert.Equal(t, "allocations: 0\n", s.runFirmware(t, dir))
			}
		})
	}
}

func (s subject) tagsFlag() string { return "-tags=" + strings.Join(s.tags, ",") }

func specIn(dir string) string { return filepath.Join(dir, "mem", "mmgen.yaml") }

// writeProgram returns the folder of a module with the manager, and the calls twice.
func (s subject) writeProgram(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata")))
	require.NoError(t, os.CopyFS(filepath.Join(dir, "again"), os.DirFS("testdata/calls")))
	common, err := os.ReadFile(specIn(dir))
	require.NoError(t, err)
	require.NoError(t, testenv.WriteModule(dir, map[string][]byte{"mem/mmgen.yaml": append(common, s.keys...)}))
	files, err := generated.Files(specIn(dir))
	require.NoError(t, err)
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "mem", name), text, 0o666))
	}
	return dir
}

// neverCalled lists the manager's exported functions and methods that the calls leave out.
// It also lists the calls' own functions that nothing uses, since the linker would drop them.
func (s subject) neverCalled(t *testing.T, dir string) (names []string) {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedTypesInfo | packages.NeedSyntax,
		Dir:  dir, Env: testenv.Go(dir).Env, BuildFlags: []string{s.tagsFlag(), "-gcflags=-dwarf=false -l"},
	}, "./calls", "./mem")
	require.NoError(t, err)
	require.Len(t, loaded, 2)
	used := map[types.Object]bool{}
	calls := loaded[slices.IndexFunc(loaded, func(p *packages.Package) bool { return p.Name == "calls" })]
	for _, object := range calls.TypesInfo.Uses {
		used[object] = true
	}
	for _, p := range loaded {
		require.Empty(t, p.Errors)
		for _, f := range functionsOf(p.Types) {
			if !used[f] && f.Exported() == (p != calls) {
				names = append(names, f.FullName())
			}
		}
	}
	return names
}

// functionsOf returns a package's functions, and the methods of its exported types.
func functionsOf(p *types.Package) (all []*types.Func) {
	for _, name := range p.Scope().Names() {
		switch object := p.Scope().Lookup(name).(type) {
		case *types.Func:
			all = append(all, object)
		case *types.TypeName:
			if named, ok := object.Type().(*types.Named); ok && object.Exported() {
				all = slices.AppendSeq(all, named.Methods())
			}
		}
	}
	return all
}

// runFirmware builds the program for a Cortex-M3, as mmgen build does, and returns its console.
func (s subject) runFirmware(t *testing.T, dir string) string {
	t.Helper()
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "qemu-system-arm")
	parsed, err := spec.Load(specIn(dir))
	require.NoError(t, err)
	l, err := layout.New(parsed)
	require.NoError(t, err)
	firmware := filepath.Join(dir, "firmware.elf")
	_, err = toolchain.Build(t.Context(), l, toolchain.Options{Output: firmware, Dir: dir, Board: "cortex-m-qemu", Opt: s.opt, Tags: s.tags})
	require.NoError(t, err)

	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var console strings.Builder
	code, err := toolchain.Emulate(ctx, toolchain.Run{File: firmware, Stdout: &console, Stderr: &console})
	require.NoError(t, err, console.String())
	require.Zero(t, code, console.String())
	return console.String()
}
