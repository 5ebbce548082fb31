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

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/targets/arm920t"
)

// The defaults of Options. DefaultStackSize is for the S3C2800, and for a board that sets none.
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
	Output    string // an ELF file, unless it ends in one of imageExtensions
	Package   string // the main package; default "."
	Dir       string // where Package is looked for; default: the working folder
	Board     string // TinyGo's name for it; only for target tinygo
	Opt       string // TinyGo's -opt
	Panic     string // TinyGo's -panic
	GC        string // TinyGo's -gc; default: none for kernel none, else the target's
	Scheduler string // tasks, or cores for all of a board's cores; only for kernel go
	Tags      []string
	StackSize int // bytes a goroutine; default: the board's own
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
	tinygo, err := FindTinyGo(ctx)
	if err != nil {
		return Usage{}, err
	}
	return tinygo.build(ctx, l, o)
}

func (t *TinyGo) build(ctx context.Context, l *layout.Layout, o Options) (Usage, error) {
	work, err := os.MkdirTemp("", "mmgen-build-")
	if err != nil {
		return Usage{}, err
	}
	defer os.RemoveAll(work)
	j, err := t.prepare(ctx, l, o, work)
	if err != nil {
		return Usage{}, err
	}
	linked, err := j.compile(ctx, ".elf")
	if err != nil {
		return Usage{}, err
	}
	usage, err := checkLinked(linked, l)
	if err != nil {
		return Usage{}, err
	}
	image, err := j.image(ctx, linked)
	if err != nil {
		return Usage{}, err
	}
	if err := os.MkdirAll(filepath.Dir(o.Output), 0o777); err != nil {
		return Usage{}, err
	}
	return usage, disk.WriteFile(o.Output, image)
}

// A job is a build for which all is ready.
type job struct {
	Options // with the defaults that depend on the spec and the board
	tinygo  *TinyGo
	spec    *spec.Spec
	root    string // the overlay
	work    string // a temporary folder, which has targetFile
}

const targetFile = "target.json"

func (t *TinyGo) prepare(ctx context.Context, l *layout.Layout, o Options, work string) (*job, error) {
	var b board
	var port fs.FS
	var err error
	switch {
	case l.Spec.Target == spec.TargetTinyGo:
		b, err = t.findBoard(o.Board, o.Dir)
	case t.isLater():
		port, err = arm920t.Port(), t.checkPortFits()
	default:
		port = arm920t.Port()
	}
	if err != nil {
		return nil, err
	}
	j := &job{Options: o.withDefaults(l.Spec, b), tinygo: t, spec: l.Spec, work: work}
	if err := j.writeTarget(ctx, l, b); err != nil {
		return nil, err
	}
	files, err := readAll(port, ".")
	if err != nil {
		return nil, err
	}
	if err := t.mendRuntime(files, b, j.Options); err != nil {
		return nil, err
	}
	j.root, err = t.overlay(files)
	return j, err
}

func (o Options) withDefaults(s *spec.Spec, b board) Options {
	if b.Scheduler == "cores" { // the other cores cost every lock, so they are not started unasked
		o.Scheduler = cmp.Or(o.Scheduler, "tasks")
	}
	if s.Kernel == spec.KernelNone {
		o.Scheduler, o.GC = "none", cmp.Or(o.GC, "none")
	}
	if b.StackSize == 0 {
		o.StackSize = cmp.Or(o.StackSize, DefaultStackSize)
	}
	return o
}

// compile runs TinyGo, and returns the file that it wrote. TinyGo chooses the format by the extension.
func (j *job) compile(ctx context.Context, extension string) (string, error) {
	file := filepath.Join(j.work, "firmware"+extension)
	cmd := j.tinygo.command(ctx, j.root, j.arguments(file)...)
	cmd.Dir = j.Dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s%s", out, cmp.Or(j.tinygo.advice(string(out), j.spec, j.Options), "tinygo: "+err.Error()))
	}
	return file, nil
}

func buildable(s *spec.Spec, o Options) error {
	switch {
	case slices.Contains([]string{".o", ".a"}, extensionOf(o.Output)):
		return fmt.Errorf("%s would be linked firmware in spite of its name; end it in .elf, .bin, .hex or .uf2", o.Output)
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

// writeTarget writes the job's target file, and for an S3C2800 the linker script that it names.
func (j *job) writeTarget(ctx context.Context, l *layout.Layout, b board) error {
	t, lender := target{Inherits: []string{j.Board}}, b.lender()
	if l.Spec.Target == spec.TargetS3C2800 {
		scripts, err := arm920t.Files(l)
		if err != nil {
			return err
		}
		t = target{Inherits: []string{"s3c2800"}, LinkerScript: filepath.Join(j.work, arm920t.ScriptFile)}
		if err := os.WriteFile(t.LinkerScript, scripts[arm920t.ScriptFile], 0o666); err != nil {
			return err
		}
		if j.GC != "none" {
			t.LDFlags = []string{fmt.Sprint("--defsym=_heap_size=", cmp.Or(j.GoHeap, DefaultGoHeap))}
		}
		lender = armGCC("-marm", "-mcpu=arm920t")
	}
	libraries, err := j.tinygo.libraries(ctx, lender)
	if err != nil {
		return err
	}
	t.LDFlags = append(t.LDFlags, libraries...)
	text, err := json.Marshal(t)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(j.work, targetFile), text, 0o666)
}

func (j *job) arguments(output string) []string {
	args := []string{
		"build", "-o", output, "-target", filepath.Join(j.work, targetFile),
		"-opt", cmp.Or(j.Opt, DefaultOpt),
		"-panic", cmp.Or(j.Panic, DefaultPanic),
	}
	if j.StackSize != 0 {
		args = append(args, "-stack-size", fmt.Sprint(j.StackSize, "B"))
	}
	if j.Scheduler != "" {
		args = append(args, "-scheduler", j.Scheduler)
	}
	if j.GC != "" {
		args = append(args, "-gc", j.GC)
	}
	if len(j.Tags) > 0 {
		args = append(args, "-tags", strings.Join(j.Tags, " "))
	}
	return append(args, "--", cmp.Or(j.Package, "."))
}
