package toolchain

import (
	"cmp"
	"context"
	"debug/elf"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

// A library is made in three steps. TinyGo links the package into one relocatable
// object, and keeps only what the C functions lead to: that drops Go's start-up,
// and takes in the few helpers such as memcpy. objcopy then makes every other
// symbol local, and ar wraps the object.

//go:embed all:_library
var libraryFiles embed.FS

const (
	objcopy  = "arm-none-eabi-objcopy"
	archiver = "arm-none-eabi-ar"
	// libraryPackage is what the manager's local symbols start with.
	libraryPackage = "mem"
	hookPrefix     = "mm_hook_"
)

var exportLine = regexp.MustCompile(`(?m)^//export (\w+)$`)

// exports returns the functions that files give to C, in order.
func exports(files map[string][]byte) (names []string) {
	for _, text := range files {
		for _, match := range exportLine.FindAllSubmatch(text, -1) {
			if name := string(match[1]); !strings.HasPrefix(name, hookPrefix) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return names
}

// LibraryOptions says what C library to build.
type LibraryOptions struct {
	Output   string
	CPU      string // one of CPUs; only for target tinygo
	FloatABI string // as GCC's -mfloat-abi; default soft
	Opt      string // TinyGo's -opt
}

// BuildLibrary compiles the files generated from s into a static library for C.
func BuildLibrary(ctx context.Context, s *spec.Spec, files map[string][]byte, o LibraryOptions) (Usage, error) {
	switch {
	case s.Kernel != spec.KernelC:
		return Usage{}, s.Errorf("kernel", "kernel is %s; a C library needs `kernel: c`", s.Kernel)
	case s.Target == spec.TargetHost:
		return Usage{}, s.Errorf("target", "target is host; for a C library set it to s3c2800, or to tinygo for a Cortex-M")
	}
	a, err := chooseABI(s, o)
	if err := cmp.Or(err, checkOpt(o.Opt)); err != nil {
		return Usage{}, err
	}
	tinygo, err := FindTinyGo(ctx)
	if err != nil {
		return Usage{}, err
	}
	for _, tool := range []string{gcc, objcopy, archiver} {
		if _, err := exec.LookPath(tool); err != nil {
			return Usage{}, fmt.Errorf("%s is not on PATH; install the GNU Arm toolchain, "+
				"which on Debian is gcc-arm-none-eabi and libnewlib-arm-none-eabi", tool)
		}
	}
	work, err := os.MkdirTemp("", "mmgen-lib-")
	if err != nil {
		return Usage{}, err
	}
	defer os.RemoveAll(work)

	if err := writeModule(work, files); err != nil {
		return Usage{}, err
	}
	object, err := tinygo.linkObject(ctx, work, a, o.Opt, exports(files))
	if err != nil {
		return Usage{}, err
	}
	return archive(ctx, object, o.Output, namedSections(s))
}

// writeModule gives the package a module and a main package, so that a C project needs neither.
func writeModule(dir string, files map[string][]byte) error {
	module := map[string][]byte{
		"go.mod":       []byte("module " + libraryPackage + "\n\ngo 1.24\n"),
		"main/main.go": []byte("package main\n\nimport _ \"" + libraryPackage + "\"\n\nfunc main() {}\n"),
	}
	for name, text := range files {
		if strings.HasSuffix(name, ".go") && !strings.Contains(name, "/") {
			module[name] = text
		}
	}
	if err := os.Mkdir(filepath.Join(dir, "main"), 0o777); err != nil {
		return err
	}
	for name, text := range module {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// libraryTarget is a TinyGo target with no chip behind it.
type libraryTarget struct {
	LLVMTarget string   `json:"llvm-target"`
	CPU        string   `json:"cpu"`
	Features   string   `json:"features"`
	BuildTags  []string `json:"build-tags"`
	GOOS       string   `json:"goos"`
	GOARCH     string   `json:"goarch"`
	Linker     string   `json:"linker"`
	LDFlags    []string `json:"ldflags"`
}

// speedFlags keep a call from C within ten instructions of the same call from Go.
var speedFlags = []string{
	// To LLVM, go:inline is a hint, and a call to a hook outweighs it.
	"--mllvm=-inlinehint-threshold=1000",
	// A quick path gets its own copy of the code that stores the result and returns.
	"--mllvm=-tail-dup-size=8", "--mllvm=-tail-dup-placement-threshold=8",
	// An early return for a null pointer would cost every other call an instruction.
	"--mllvm=-enable-shrink-wrap=false",
	// Pin has a second caller, and so is not compiled into its C function unasked.
	"--lto-newpm-passes=forceattrs,thinlto<O2>", "--mllvm=-force-attribute=(" + libraryPackage + ".Task).Pin:inlinehint",
}

func (t *TinyGo) linkObject(ctx context.Context, work string, a abi, opt string, keep []string) (string, error) {
	flags, err := t.gccLibraries(ctx, armGCC(a.gccFlags()...))
	if err != nil {
		return "", err
	}
	flags = append(flags, "--relocatable", "--gc-sections")
	if opt == "" || opt == DefaultOpt {
		flags = append(flags, speedFlags...)
	}
	for _, name := range keep {
		flags = append(flags, "--undefined="+name)
	}
	text, err := json.Marshal(libraryTarget{
		LLVMTarget: a.llvmTarget(), CPU: a.name, Features: a.llvmFeatures(),
		// The tag arm7tdmi picks TinyGo's one Arm runtime that touches no hardware.
		BuildTags: []string{"mmgen_library", "arm7tdmi", "baremetal", "linux", "arm"},
		GOOS:      "linux", GOARCH: "arm", Linker: "ld.lld", LDFlags: flags,
	})
	if err != nil {
		return "", err
	}
	targetFile, object := filepath.Join(work, "target.json"), filepath.Join(work, "linked.elf")
	if err := os.WriteFile(targetFile, text, 0o666); err != nil {
		return "", err
	}
	extra, err := fs.Sub(libraryFiles, "_library")
	if err != nil {
		return "", err
	}
	root, err := t.Overlay(extra)
	if err != nil {
		return "", err
	}
	cmd := t.Command(ctx, root, "build", "-o", object, "-target", targetFile, "-opt", cmp.Or(opt, DefaultOpt),
		"-gc", "none", "-scheduler", "none", "-panic", "trap", "-no-debug", "./main")
	cmd.Dir, cmd.Env = work, append(cmd.Env, "GOWORK=off", "GOFLAGS=")
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%stinygo: %w", out, err)
	}
	return object, nil
}

func archive(ctx context.Context, linked, file string, sections []string) (Usage, error) {
	object, library := filepath.Join(filepath.Dir(linked), "mem.o"), filepath.Join(filepath.Dir(linked), "libmem.a")
	args := []string{
		"--wildcard", "--keep-global-symbol=mm_*", "--keep-global-symbol=MK_*",
		"--remove-section=.ARM.exidx*",     // nothing unwinds through the manager
		"--remove-section=.note.GNU-stack", // or ld warns of each object that has none
		"--strip-debug",
	}
	for _, name := range sections { // TinyGo stores their zeros, which would take flash
		args = append(args, "--rename-section="+name+"="+name+",alloc")
	}
	if _, err := output(ctx, objcopy, append(args, linked, object)...); err != nil {
		return Usage{}, err
	}
	usage, err := inspect(object)
	if err != nil {
		return Usage{}, err
	}
	if _, err := output(ctx, archiver, "rcsD", library, object); err != nil {
		return Usage{}, err
	}
	text, err := os.ReadFile(library)
	if err != nil {
		return Usage{}, err
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return Usage{}, err
	}
	return usage, disk.WriteFile(file, text)
}

// inspect measures an object, and refuses one that needs anything but the hooks.
func inspect(object string) (Usage, error) {
	file, err := elf.Open(object)
	if err != nil {
		return Usage{}, err
	}
	defer file.Close()
	symbols, err := file.Symbols()
	if err != nil {
		return Usage{}, err
	}
	for _, s := range symbols {
		if s.Section == elf.SHN_UNDEF && s.Name != "" && !strings.HasPrefix(s.Name, hookPrefix) {
			return Usage{}, fmt.Errorf("the library would need %s, which C firmware does not have; this is a fault in mmgen", s.Name)
		}
	}
	usage := usageOf(file, spec.BootFlash)
	usage.Flash -= usage.Manager // the linker fragment loads none of it
	return usage, nil
}
