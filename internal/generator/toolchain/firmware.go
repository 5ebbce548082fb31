package toolchain

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/targets/arm920t"
)

// The defaults of Options.
const (
	DefaultOpt       = "2"
	DefaultPanic     = "print"
	DefaultStackSize = 4 << 10
	DefaultGoHeap    = 2 << 20
)

const (
	minStackSize = 256
	maxGoHeap    = bankSpan
)

// Options says what to build. Only Output is needed.
type Options struct {
	Output    string // a raw image if it ends in .bin, and otherwise an ELF file
	Package   string // the main package; default "."
	Dir       string // where Package is looked for; default: the working folder
	Board     string // TinyGo's name for it; only for target tinygo
	Opt       string // TinyGo's -opt
	Panic     string // TinyGo's -panic
	GC        string // TinyGo's -gc; default: none for kernel none, else the target's
	Scheduler string // tasks, or cores for all of a board's cores; only for kernel go
	Tags      []string
	StackSize int // bytes a goroutine
	GoHeap    int // bytes; only for target s3c2800
}

// target is what a build adds to one of TinyGo's targets.
type target struct {
	Inherits     []string `json:"inherits"`
	LinkerScript string   `json:"linkerscript,omitempty"`
	LDFlags      []string `json:"ldflags,omitempty"`
}

// Build compiles and links a main package that uses the manager which l describes.
func Build(ctx context.Context, l *layout.Layout, o Options) (Usage, error) {
	if err := buildable(l.Spec, o); err != nil {
		return Usage{}, err
	}
	if l.Spec.Kernel == spec.KernelNone {
		o.GC = cmp.Or(o.GC, "none")
	}
	work, err := os.MkdirTemp("", "mmgen-build-")
	if err != nil {
		return Usage{}, err
	}
	defer os.RemoveAll(work)

	tinygo, err := FindTinyGo(ctx)
	if err != nil {
		return Usage{}, err
	}
	var b board
	if o.Board != "" {
		if b, err = tinygo.findBoard(o.Board, o.Dir); err != nil {
			return Usage{}, err
		}
	}
	if b.Scheduler == "cores" { // the other cores cost every lock, so they are not started unasked
		o.Scheduler = cmp.Or(o.Scheduler, "tasks")
	}
	if l.Spec.Kernel == spec.KernelNone {
		o.Scheduler = "none"
	}
	targetFile, port, err := writeTarget(ctx, tinygo, l, b, o, work)
	if err != nil {
		return Usage{}, err
	}
	files, err := readAll(port, ".")
	if err == nil && o.GC == "none" {
		err = tinygo.addNoGC(files)
	}
	if err == nil && o.Scheduler == "cores" {
		err = tinygo.edit(files, forCores)
	}
	if err != nil {
		return Usage{}, err
	}
	root, err := tinygo.overlay(files)
	if err != nil {
		return Usage{}, err
	}
	linked := filepath.Join(work, "firmware.elf")
	cmd := tinygo.Command(ctx, root, arguments(o, targetFile, linked)...)
	cmd.Dir = o.Dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return Usage{}, fmt.Errorf("%s%s", out, advice(string(out), l.Spec, o, err))
	}
	if err := checkSections(linked, l); err != nil {
		return Usage{}, err
	}
	return deliver(linked, o.Output, l.Spec.Board.Boot)
}

func buildable(s *spec.Spec, o Options) error {
	switch {
	case slices.Contains([]string{".hex", ".uf2", ".o", ".a"}, strings.ToLower(filepath.Ext(o.Output))):
		return fmt.Errorf("%s would be an ELF file in spite of its name; end it in .elf or .bin", o.Output)
	case o.StackSize < 0 || o.StackSize%8 != 0 || o.StackSize != 0 && o.StackSize < minStackSize:
		return fmt.Errorf("--stack-size is %d; make it a multiple of 8, and at least %d", o.StackSize, minStackSize)
	case o.GoHeap < 0 || o.GoHeap > maxGoHeap:
		return fmt.Errorf("--go-heap is %d; it lies in one bank, so make it at most %d", o.GoHeap, maxGoHeap)
	case s.Target == spec.TargetHost:
		return s.Errorf("target", "target is host, which `go build` builds; for firmware, set it to s3c2800 or tinygo")
	case s.Kernel == spec.KernelC:
		return s.Errorf("kernel", "kernel is c, so the firmware is yours to link; build the manager with --lib")
	case s.Target == spec.TargetTinyGo && o.Board == "":
		return errors.New("target tinygo needs a board: add --board with a name from `tinygo targets`, such as cortex-m-qemu")
	case s.Target == spec.TargetS3C2800 && o.Board != "":
		return errors.New("--board is for target tinygo; the spec's `board` describes an S3C2800's")
	case s.Kernel == spec.KernelNone && o.Scheduler != "":
		return s.Errorf("kernel", "kernel is none, which has no scheduler; leave out --scheduler, or set kernel to go")
	case o.Scheduler == "cores" && cmp.Or(o.GC, "conservative") != "conservative":
		return errors.New("TinyGo runs several cores only with its collector; leave out --gc")
	case s.Target == spec.TargetS3C2800 && o.Scheduler == "cores":
		return errors.New("an S3C2800 has one core; leave out --scheduler")
	}
	return cmp.Or(checkOpt(o.Opt), oneOf("panic", o.Panic, "print", "trap"),
		oneOf("gc", o.GC, "conservative", "leaking", "none"), oneOf("scheduler", o.Scheduler, "tasks", "cores"))
}

func checkOpt(opt string) error { return oneOf("opt", opt, "1", "2", "s", "z") }

// oneOf refuses a flag's value here, since TinyGo would answer with its whole usage.
func oneOf(flag, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("--%s is %q; use one of %s", flag, value, strings.Join(choices, ", "))
}

// writeTarget writes the target file of one build, and returns it with the port it needs, if any.
func writeTarget(ctx context.Context, tinygo *TinyGo, l *layout.Layout, b board, o Options, work string) (file string, port fs.FS, err error) {
	t := target{Inherits: []string{o.Board}}
	lender, port, err := b.needs()
	if err != nil {
		return "", nil, err
	}
	if l.Spec.Target == spec.TargetS3C2800 {
		scripts, err := arm920t.Files(l)
		if err != nil {
			return "", nil, err
		}
		t = target{Inherits: []string{"s3c2800"}, LinkerScript: filepath.Join(work, arm920t.ScriptFile)}
		if err := os.WriteFile(t.LinkerScript, scripts[arm920t.ScriptFile], 0o666); err != nil {
			return "", nil, err
		}
		if o.GC != "none" {
			t.LDFlags = []string{fmt.Sprint("--defsym=_heap_size=", cmp.Or(o.GoHeap, DefaultGoHeap))}
		}
		lender, port = armGCC("-marm", "-mcpu=arm920t"), arm920t.Port()
	}
	libraries, err := tinygo.libraries(ctx, lender)
	if err != nil {
		return "", nil, err
	}
	t.LDFlags = append(t.LDFlags, libraries...)

	text, err := json.Marshal(t)
	if err != nil {
		return "", nil, err
	}
	file = filepath.Join(work, "target.json")
	return file, port, os.WriteFile(file, text, 0o666)
}

func arguments(o Options, targetFile, output string) []string {
	args := []string{
		"build", "-o", output, "-target", targetFile,
		"-opt", cmp.Or(o.Opt, DefaultOpt),
		"-panic", cmp.Or(o.Panic, DefaultPanic),
		"-stack-size", fmt.Sprint(cmp.Or(o.StackSize, DefaultStackSize), "B"),
	}
	if o.Scheduler != "" {
		args = append(args, "-scheduler", o.Scheduler)
	}
	if o.GC != "" {
		args = append(args, "-gc", o.GC)
	}
	if len(o.Tags) > 0 {
		args = append(args, "-tags", strings.Join(o.Tags, " "))
	}
	return append(args, "--", cmp.Or(o.Package, "."))
}

// unmet reports whether a complaint is of the kind that comes when a build constraint leaves the manager out.
func unmet(constraint, complaint string) bool {
	return constraint != "" && (strings.Contains(complaint, "undefined: ") || strings.Contains(complaint, "build constraints exclude"))
}

// advice closes TinyGo's complaint, with the way out where mmgen knows it.
func advice(complaint string, s *spec.Spec, o Options, err error) string {
	switch {
	case o.GC == "none" && strings.Contains(complaint, "runtime.alloc"):
		return "the program allocates, but is built without a garbage collector, as kernel none is by default; " +
			"remove the allocation, or add --gc conservative"
	case strings.Contains(complaint, "without a scheduler"):
		return "kernel none is built without a scheduler; for goroutines, set `kernel: go` in the spec"
	case strings.Contains(complaint, "is not in std"):
		return "a package is missing; run `mmgen generate` first, and start the name of a folder with ./"
	case unmet(s.Build, complaint):
		return "if a name of the manager is missing, the cause may be the spec's `build: \"" + s.Build + "\"`; set its tags with --tags"
	case strings.Contains(complaint, "will not fit in region") && o.Board == "":
		return "the program is too large for the board; try --opt z and --panic trap, or fit more in the spec's board.banks"
	case o.Scheduler == "cores" && strings.Contains(complaint, "undefined: numCPU"):
		return "TinyGo runs " + o.Board + " on one core only; leave out --scheduler"
	}
	return "tinygo: " + err.Error()
}
