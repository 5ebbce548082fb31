package boundscheck

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestNoCallOnCortexMPassesItsBound(t *testing.T) {
	t.Parallel()
	type build struct {
		spec string
		bounds.Options
	}
	rounds, builds := 150, []build{{"heap", bounds.Options{CPU: "cortex-m3", Opt: "2"}}, {"static", bounds.Options{CPU: "cortex-m3", Opt: "s"}}}
	if *long {
		rounds, builds = 2000, append(builds,
			build{"heap", bounds.Options{CPU: "cortex-m3", Opt: "s"}}, build{"heap", bounds.Options{CPU: "cortex-m3", Opt: "1"}},
			build{"heap", bounds.Options{CPU: "cortex-m4", Opt: "2"}}, build{"static", bounds.Options{CPU: "cortex-m3", Opt: "2"}})
	}
	for _, b := range builds {
		t.Run(fmt.Sprintf("%s,%s,-O%s", b.spec, b.CPU, b.Opt), func(t *testing.T) {
			t.Parallel()
			testenv.Tool(t, "arm-none-eabi-gcc")
			dir := t.TempDir()
			report, err := fromFile(t, b.spec).Compute(t.Context(), dir, b.Options)
			require.NoError(t, err)

			const startUp = "../ctest/testdata/cortex/cortex"
			firmware := filepath.Join(dir, "random.elf")
			run(t, "arm-none-eabi-gcc", "-mthumb", "-mcpu="+b.CPU, "-O2", "-fno-optimize-sibling-calls", "-Wall", "-Werror", fmt.Sprint("-DROUNDS=", rounds),
				"-I"+dir, "-nostartfiles", "-T"+startUp+".ld", "-o", firmware, startUp+".c", "testdata/random.c", filepath.Join(dir, bounds.Object))
			seen := traceOnQEMU(t, firmware, report)

			var worst Figures
			for _, call := range report.Calls {
				require.NoError(t, Comparison{call.Name, seen[call.Name], BoundsOf(call)}.Err())
				worst = worst.Max(seen[call.Name])
			}
			assert.Positive(t, seen["mm_try_take"].Whole, "a handler has run")
			assert.Positive(t, seen["mm_get"].Masked)
			t.Logf("masked: seen %d, bound %d; stack: seen %d, bound %d", worst.Masked, report.Masked.Instructions, worst.Stack, report.Stack().Stack)
		})
	}
}

// traceOnQEMU runs firmware an instruction at a time, and returns the worst of each public call.
func traceOnQEMU(t *testing.T, firmware string, report *bounds.Report) map[string]Figures {
	t.Helper()
	code, err := arm.Load(t.Context(), firmware)
	require.NoError(t, err)
	tr := tracer{functions: code.Functions, seen: map[string]Figures{}}
	for _, call := range report.Calls {
		tr.seen[call.Name] = Figures{}
	}
	qemu := exec.CommandContext(t.Context(), testenv.Tool(t, "qemu-system-arm"), "-M", "mps2-an386", "-display", "none", "-monitor", "none",
		"-serial", "none", "-nic", "none", "-semihosting", "-singlestep", "-d", "cpu,nochain", "-D", "/dev/stdout", "-kernel", firmware)
	log, err := qemu.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, qemu.Start())
	require.NoError(t, tr.read(log))
	require.NoError(t, qemu.Wait(), "the manager must be sound at the end")
	return tr.seen
}

// A tracer keeps the calls, hooks and handlers that are under way. A hook of random.c may make calls of its own.
type tracer struct {
	functions map[uint32]string
	seen      map[string]Figures
	frames    []*frame
}

type frame struct {
	function      string
	returnTo, top uint32
	isCall        bool
	inHandler     bool
	// For a call:
	locks, masked int
	took          Figures
}

func (tr *tracer) read(log io.Reader) error {
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		if line := lines.Text(); strings.HasPrefix(line, "R12=") { // R12=... R13=... R14=... R15=...
			register := func(i int) uint32 {
				n, _ := strconv.ParseUint(line[13*i+4:][:8], 16, 32)
				return uint32(n)
			}
			tr.step(register(1), register(2)&^1, register(3))
		}
	}
	return lines.Err()
}

func (tr *tracer) innermost() *frame {
	if len(tr.frames) == 0 {
		return &frame{}
	}
	return tr.frames[len(tr.frames)-1]
}

func (tr *tracer) step(sp, lr, pc uint32) {
	for f := tr.innermost(); f.function != "" && pc == f.returnTo && sp == f.top; f = tr.innermost() {
		tr.frames = tr.frames[:len(tr.frames)-1]
		if !f.inHandler {
			f.took.Whole = 0 // The bound on a whole call is for a handler's.
		}
		if f.isCall {
			tr.seen[f.function] = tr.seen[f.function].Max(f.took)
		}
	}
	tr.enter(tr.functions[pc], lr, sp)
	if f := tr.innermost(); f.isCall {
		f.masked++
		if f.locks == 0 {
			f.masked = 0
		}
		f.took = f.took.Max(Figures{Masked: f.masked, Whole: f.took.Whole + 1, Stack: int(f.top - sp)})
	}
}

func (tr *tracer) enter(function string, lr, sp uint32) {
	caller := tr.innermost()
	switch function {
	case "mm_hook_lock":
		caller.locks++
	case "mm_hook_unlock":
		caller.locks--
	}
	_, public := tr.seen[function]
	isHook := strings.HasPrefix(function, "mm_hook_") || function == "visit"
	if public && !caller.isCall || isHook || function == "handler" {
		tr.frames = append(tr.frames, &frame{function: function, returnTo: lr, top: sp, isCall: public, inHandler: caller.function == "handler"})
	}
}
