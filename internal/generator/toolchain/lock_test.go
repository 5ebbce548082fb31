package toolchain

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

const (
	portFile = "mm_9_tinygo.go"
	rawOnly  = "\nkernel: none\npools: [{size: 8, count: 1, kind: raw}]"
)

// barrierModule returns a module of testdata/barrier and the lock that is generated for a target.
func barrierModule(t *testing.T, target string) (dir string, l *layout.Layout) {
	t.Helper()
	l = layoutOf(t, "target: "+target+rawOnly)
	l.Spec.Package = "main"
	files, err := gen.Files(l.Spec)
	require.NoError(t, err)
	dir = t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/barrier")))
	require.NoError(t, testenv.WriteModule(dir, map[string][]byte{portFile: files[portFile]}))
	return dir, l
}

// On ARM the lock must be the bare mask with no call, and hold every access where the source has it.
func TestLockIsInlinedAndABarrierOnARM(t *testing.T) {
	telling := regexp.MustCompile(`(?m)^ *\w+:\t(mrs|orr|cpsid|msr|ldr|str|bl|ldrex)(?:\.w)?\t`)
	for _, c := range []struct{ target, board, lock string }{{"s3c2800", "", "mrs orr msr"}, {"tinygo", "cortex-m-qemu", "mrs cpsid"}} {
		t.Run(c.target, func(t *testing.T) {
			t.Parallel()
			objdump := testenv.Tool(t, "arm-none-eabi-objdump")
			dir, l := barrierModule(t, c.target)
			file, _ := build(t, l, Options{Dir: dir, Board: c.board, Panic: "trap"})
			for function, want := range map[string]string{"sinkLoad": "( ldr msr", "hoistLoad": "( ldr msr", "mergeStores": "( str msr ( ldr str msr"} {
				code, err := exec.Command(objdump, "--no-show-raw-insn", "--disassemble=main."+function, file).Output()
				require.NoError(t, err)
				var got []string
				for _, match := range telling.FindAllStringSubmatch(string(code), -1) {
					got = append(got, match[1])
				}
				assert.Equal(t, strings.ReplaceAll(want, "(", c.lock), strings.Join(got, " "), "%s", code)
			}
		})
	}
}

var (
	riscvMask   = regexp.MustCompile(`(%\w+) = (?:tail )?call i32 asm sideeffect "csrrc[^\n]*`)
	riscvState  = regexp.MustCompile(`(?:tail )?call i32 asm sideeffect "csrr [^\n]*`)
	riscvUnmask = regexp.MustCompile(`(?:%\w+ = )?(?:tail )?call \w+ asm sideeffect "csrrs[^\n]*`)
	unportable  = regexp.MustCompile(`(?m)^target .*|"target-(cpu|features|abi)"="[^"]*"|.*call void @llvm\.trap.*`)
	llvmTarget  = regexp.MustCompile(`(?m)^ +([\w-]+) +- `)
	restoreCall = regexp.MustCompile(`^ +(CALLr |CALLX0 |[^=]*@main\.callRestore)`) // VE and Xtensa call through a register
	memoryUse   = regexp.MustCompile(`:: \((?:\w+ )*(load|store) .* %ir\.`)
)

// llvmIR compiles the module's critical sections for RISC-V, and returns them in a form that suits any
// architecture. The mask is inline assembly with no memory clobber, as it is on all but Cortex-M.
func llvmIR(t *testing.T, dir string) []byte {
	t.Helper()
	tinygo := installed(t)
	root, err := tinygo.overlay(filesOf(t, nil))
	require.NoError(t, err)
	cmd := tinygo.command(t.Context(), root, "build", "-target=riscv-qemu", "-scheduler=tasks", "-opt=2", "-panic=trap", "-no-debug", "-o=all.ll", ".")
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	code, err := exec.Command(testenv.Tool(t, "llvm-extract-19", "llvm-extract"), "-S", `--rfunc=^main\.(sinkLoad|hoistLoad|mergeStores)$`, "-o", "-", filepath.Join(dir, "all.ll")).Output()
	require.NoError(t, err)
	code = riscvMask.ReplaceAll(code, []byte(`call void asm sideeffect "mask on", ""()`+"\n$1 = freeze i32 0"))
	code = riscvUnmask.ReplaceAll(code, []byte(`call void asm sideeffect "mask off", ""()`))
	code = riscvState.ReplaceAll(code, []byte("freeze i32 8"))
	return unportable.ReplaceAll(code, nil)
}

// accesses returns each function's loads and stores in the order of its machine code, with the lock as brackets.
func accesses(t *testing.T, llc, arch string, code []byte) map[string]string {
	t.Helper()
	cmd := exec.Command(llc, "-O2", "-mtriple="+arch, "-no-integrated-as", "-stop-after=funclet-layout", "-o", "-",
		// What fills a delay slot runs before the call, but is listed after it.
		"-disable-mips-delay-filler", "-disable-sparc-delay-filler", "-lanai-nop-delay-filler")
	var complaint strings.Builder
	cmd.Stdin, cmd.Stderr = bytes.NewReader(code), &complaint
	out, err := cmd.Output()
	require.NoError(t, err, "%s: %s", arch, &complaint)
	found := map[string]string{}
	for _, function := range strings.Split(string(out), "\nname:")[1:] {
		name := strings.Fields(function)[0]
		_, body, _ := strings.Cut(function, "\nbody:")
		for line := range strings.Lines(body) {
			switch use := memoryUse.FindStringSubmatch(line); {
			case strings.Contains(line, "mask off"), restoreCall.MatchString(line):
				found[name] += ")"
			case strings.Contains(line, "mask on"):
				found[name] += "("
			case use != nil:
				found[name] += use[1][:1]
			}
		}
	}
	return found
}

func TestLockIsABarrierOnEveryArchitecture(t *testing.T) {
	t.Parallel()
	llc := testenv.Tool(t, "llc-19", "llc")
	dir, _ := barrierModule(t, "tinygo")
	code := llvmIR(t, dir)
	assert.NotContains(t, string(code), "cmpxchg", "one core needs no spin lock")

	version, err := exec.Command(llc, "--version").Output()
	require.NoError(t, err)
	targets := llvmTarget.FindAllStringSubmatch(string(version), -1)
	require.NotEmpty(t, targets)
	for _, match := range targets {
		arch := strings.NewReplacer("x86-64", "x86_64", "x86", "i386").Replace(match[1])
		if arch == "amdgcn" || arch == "r600" { // graphics processors, which cannot compile a plain pointer
			continue
		}
		t.Run(arch, func(t *testing.T) {
			onlyIfLong(t, !slices.Contains([]string{"avr", "xtensa", "mips", "aarch64", "riscv32", "riscv64"}, arch))
			got := accesses(t, llc, arch, code)
			assert.Regexp(t, `^(\(l+\))+$`, got["main.sinkLoad"])
			assert.Regexp(t, `^(\(l+\))+$`, got["main.hoistLoad"])
			assert.Regexp(t, `^\(s+\)\(l[ls]*s\)$`, got["main.mergeStores"])
		})
	}

	// The same code with the call inlined must fail, or the above shows nothing.
	inlined := regexp.MustCompile(`(?:tail )?call \w* ?void @main\.callRestore.*`).ReplaceAll(code, []byte(`call void asm sideeffect "mask off", ""()`))
	assert.Equal(t, "()l", accesses(t, llc, "riscv32", inlined)["main.sinkLoad"])
}

func TestStressWithAHandlerOnRISCV(t *testing.T) {
	for _, c := range []struct{ name, scheduler, harts string }{
		{"four cores", "cores", "15"},
		{"one core", "tasks", "1"},
		{"a later release", "tasks", "1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			onlyIfLong(t, c.scheduler != "cores")
			testenv.Tool(t, riscvGCC.name)
			dir, specFile := productModule(t, "cores")
			if c.name == "a later release" {
				forgetTheRuntime(t, dir)
			}
			o := Options{Dir: dir, Package: "./product", Board: filepath.Join(dir, "product", "board.json"), Scheduler: c.scheduler}
			firmware, _ := build(t, loadLayout(t, specFile), o)
			console, code := boot(t, Run{File: firmware, Emulator: EmulatorQEMU})
			t.Log(console)
			assert.Regexp(t, "^harts "+c.harts+`( \w+ [1-9]\d+){6}\n$`, console)
			assert.Zero(t, code)
		})
	}
}
