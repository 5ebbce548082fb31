package toolchain

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// Guards are left out of these, since they fill whole buffers under the lock in any case.
const (
	fullHeap = `
tasks: 8
task_pools: 2
heap: {size: 16KiB}
pools:
  - {name: small, size: 20, count: 70, initial: 33, reserve: 3}
  - {name: fixed, size: 96, count: 5, align: 32, kind: fixed}
  - {name: fast, size: 64, count: 9, kind: raw}
features: {wipe: true, sharing: true, stats: true, trace: true, quotas: true}`
	fullStatic = `
pools: [{size: 21, count: 70, align: 1}, {size: 96, count: 5}]
features: {wipe: true, sharing: true, stats: true, trace: true, quotas: true}`
	plainHeap = "\nheap: {size: 16KiB}\npools: [{size: 20, count: 70}]"
)

// withoutTheLock lists the manager's functions that may call a library, since they do so while the lock is free.
var withoutTheLock = []string{
	"zero", "initPools", // Init runs beside no other call.
	"rawList.wiped", "WaitFor", "writeSpec", "traceLine.add", "traceLine.hex",
	"findCorruption", "Reclaim", // Each clears a struct of its own before it takes the lock.
}

// The memset and memmove of an official TinyGo go byte by byte, so a call of either lengthens a masked run by
// 80 instructions or more. The compiler makes such calls unasked: of a loop that clears, and of assigning a struct.
//
// With kernel none, linking every call is also the proof that none allocates.
func TestNoLibraryIsCalledUnderTheLock(t *testing.T) {
	const s3c2800, tinygo = "target: s3c2800", "target: tinygo"
	for i, c := range []struct{ name, spec, board string }{
		{"heap without a kernel", "kernel: none\n" + s3c2800 + fullHeap, ""},
		{"heap", s3c2800 + fullHeap, ""},
		{"plain heap", s3c2800 + plainHeap, ""},
		{"static pools", s3c2800 + fullStatic, ""},
		{"heap on Cortex-M", tinygo + fullHeap, "cortex-m-qemu"},
		{"static pools on Cortex-M", tinygo + fullStatic, "cortex-m-qemu"},
		{"heap on RISC-V", tinygo + fullHeap, "riscv-qemu"},
	} {
		t.Run(c.name, func(t *testing.T) {
			onlyIfLong(t, i > 0)
			t.Parallel()
			l := layoutOf(t, "version: 2\npackage: mem\ntests: false\n"+c.spec)
			dir := everyCallModule(t, l)
			firmware, _ := build(t, l, Options{Dir: dir, Package: "./product", Board: c.board})
			callsNoLibraryUnderTheLock(t, firmware, dir)
		})
	}
}

// callsNoLibraryUnderTheLock looks through the code that was made of the manager in dir.
func callsNoLibraryUnderTheLock(t *testing.T, firmware, dir string) {
	t.Helper()
	calls := libraryCalls(t, firmware, functionsOf(t, dir))
	for function, where := range calls {
		assert.Contains(t, withoutTheLock, function, "%s; see zeroPiece and request.set", where)
	}
	if s3c2800, _ := openELF(t, firmware); s3c2800.Section(".mm.state") != nil {
		assert.Contains(t, calls, "zero", "Init calls memset there, so this must see it")
	}
}

// A function is one of the manager's, with the lines that it takes.
type function struct {
	name, file  string // a method is named as Type.method
	first, last int
}

func functionsOf(t *testing.T, dir string) (all []function) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "mm_[0-9]_*.go"))
	require.NoError(t, err)
	set := token.NewFileSet()
	for _, path := range paths {
		tree, err := parser.ParseFile(set, path, nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		for _, decl := range tree.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				name := f.Name.Name
				if f.Recv != nil {
					name = strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*") + "." + name
				}
				all = append(all, function{name, filepath.Base(path), set.Position(f.Pos()).Line, set.Position(f.End()).Line})
			}
		}
	}
	return all
}

var exportedName = regexp.MustCompile(`^([A-Z]\w*\.)?[A-Z]\w*$`)

// everyCallModule returns a module whose ./product links every exported function of a manager.
func everyCallModule(t *testing.T, l *layout.Layout) (dir string) {
	t.Helper()
	files, err := gen.Files(l.Spec)
	require.NoError(t, err)
	dir = t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	var keeps strings.Builder
	for _, f := range functionsOf(t, dir) {
		if exportedName.MatchString(f.name) {
			fmt.Fprintf(&keeps, "\tkeep(mem.%s)\n", f.name)
		}
	}
	require.NoError(t, testenv.WriteModule(dir, map[string][]byte{"product/main.go": fmt.Appendf(nil, everyCallMain, &keeps)}))
	return dir
}

const everyCallMain = `package main

import (
	"runtime/volatile"
	"unsafe"

	"example.com/mem"
)

var kept uint32

// keep stores a function's address, which is the second word of its value, where the linker cannot drop it.
func keep[F any](f F) { volatile.StoreUint32(&kept, (*[2]uint32)(unsafe.Pointer(&f))[1]) }

func main() {
%s}
`

var (
	sourceLine  = regexp.MustCompile(`^; .*/([^/]+):(\d+)$`)
	libraryCall = regexp.MustCompile(`\t(?:b|j|call|tail)\S*\t.*<(__\w+|mem(?:set|cpy|move|cmp)|bcmp)>`)
)

// libraryCalls returns the calls of the C library and of the compiler's helpers, by the function whose line each was made of.
func libraryCalls(t *testing.T, firmware string, functions []function) map[string][]string {
	t.Helper()
	code, err := exec.Command(testenv.Tool(t, "llvm-objdump-19", "llvm-objdump"), "-dl", "--no-show-raw-insn", firmware).Output()
	require.NoError(t, err)
	calls, file, line := map[string][]string{}, "", 0
	for text := range strings.SplitSeq(string(code), "\n") {
		if strings.HasSuffix(text, ">:") { // A symbol starts.
			file = ""
		} else if source := sourceLine.FindStringSubmatch(text); source != nil {
			file = source[1]
			line, _ = strconv.Atoi(source[2])
		} else if call := libraryCall.FindStringSubmatch(text); call != nil {
			for _, f := range functions {
				if f.file == file && f.first <= line && line <= f.last {
					calls[f.name] = append(calls[f.name], fmt.Sprintf("%s:%d calls %s", file, line, call[1]))
				}
			}
		}
	}
	return calls
}
