package toolchain

import (
	"cmp"
	"context"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/spec"
)

// A library is made in three steps. GCC compiles mm.c into one object, and takes in the few helpers
// that it has called for, such as memset. objcopy makes those local, and ar wraps the object. The self-test
// is an object of its own, so only a firmware that calls it links it.

const (
	objcopy  = "arm-none-eabi-objcopy"
	archiver = "arm-none-eabi-ar"
)

// LibraryOptions says what C library to build.
type LibraryOptions struct {
	Output    string
	CPU       string // one of CPUs; only for target tinygo
	FloatABI  string // as GCC's -mfloat-abi; default soft
	Opt       string // 1, 2, s or z
	SourceDir string // where a debugger will find the generated files; default the working folder
}

// LibrarySource returns the path of the manager's C among the generated files.
func LibrarySource(s *spec.Spec) string { return "c/" + s.CPrefix() + ".c" }

// LibraryFlags returns the flags with which GCC compiles the library.
func LibraryFlags(s *spec.Spec, o LibraryOptions) ([]string, error) {
	switch {
	case s.Kernel != spec.KernelC:
		return nil, s.Errorf("kernel", "kernel is %s; a C library needs `kernel: c`", s.Kernel)
	case s.Target == spec.TargetHost:
		return nil, s.Errorf("target", "target is host; for a C library set it to s3c2800, or to tinygo for a Cortex-M")
	}
	a, err := chooseABI(s, o)
	if err := cmp.Or(err, checkOpt(o.Opt)); err != nil {
		return nil, err
	}
	opt := strings.Replace(cmp.Or(o.Opt, DefaultOpt), "z", "s", 1) // -Os is GCC's smallest for Arm.
	flags := append(a.gccFlags(), "-std=c99", "-g", "-O"+opt, "-ffunction-sections", "-fdata-sections",
		"-mno-unaligned-access") // A firmware may have set such an access to trap.
	if a.hardFloat {
		flags = append(flags, "-mgeneral-regs-only") // Then no interrupt has to save the FPU's registers for it.
	}
	return flags, nil
}

// BuildLibrary compiles the files generated from s into a static library for C.
func BuildLibrary(ctx context.Context, s *spec.Spec, files map[string][]byte, o LibraryOptions) (Usage, error) {
	flags, err := LibraryFlags(s, o)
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

	sourceDir, err := filepath.Abs(o.SourceDir)
	if err != nil {
		return Usage{}, err
	}
	if err := writeWithFolder(filepath.Join(work, s.CPrefix()+".h"), files[s.CPrefix()+".h"]); err != nil {
		return Usage{}, err
	}
	flags = append(flags, "-I"+work, "-fdebug-prefix-map="+work+"="+sourceDir, "-r", "-nostdlib")
	var objects []string
	for _, name := range []string{LibrarySource(s), "c/" + s.CPrefix() + "_selftest.c"} {
		source := filepath.Join(work, name)
		object := strings.TrimSuffix(source, ".c") + ".o"
		if err := writeWithFolder(source, files[name]); err != nil {
			return Usage{}, err
		}
		if _, err := output(ctx, gcc, slices.Concat(flags, []string{"-o", object, source, "-lc", "-lgcc"})...); err != nil {
			return Usage{}, err
		}
		if err := hideHelpers(ctx, object, s); err != nil {
			return Usage{}, err
		}
		objects = append(objects, object)
	}
	usage, err := usageOfManager(objects[0], s)
	if err != nil {
		return Usage{}, err
	}
	return usage, archive(ctx, objects, o.Output)
}

func writeWithFolder(file string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return disk.WriteFile(file, text)
}

// hideHelpers leaves an object with only the manager's symbols global.
func hideHelpers(ctx context.Context, object string, s *spec.Spec) error {
	args := []string{
		"--wildcard", "--keep-global-symbol=" + s.CPrefix() + "_*", "--keep-global-symbol=MK_*",
		"--remove-section=.ARM.exidx*", // Nothing unwinds through the helpers.
	}
	for _, name := range namedSections(s) { // GCC stores their zeros, which would take flash.
		args = append(args, "--rename-section="+name+"="+name+",alloc")
	}
	_, err := output(ctx, objcopy, append(args, object)...)
	return err
}

func usageOfManager(object string, s *spec.Spec) (Usage, error) {
	file, err := elf.Open(object)
	if err != nil {
		return Usage{}, err
	}
	defer file.Close()
	usage := usageOf(file, spec.BootFlash)
	usage.Manager = 0
	for _, section := range file.Sections {
		isPlaced := s.Target == spec.TargetS3C2800 && section.Flags&elf.SHF_WRITE != 0 && section.Type != elf.SHT_NOBITS
		if isPlaced && strings.HasPrefix(section.Name, "."+s.CPrefix()+".") {
			usage.Manager += int(section.Size)
		}
	}
	usage.Flash -= usage.Manager // The linker fragment loads none of it.
	return usage, nil
}

func archive(ctx context.Context, objects []string, file string) error {
	library := filepath.Join(filepath.Dir(objects[0]), "libmem.a")
	if _, err := output(ctx, archiver, append([]string{"rcsD", library}, objects...)...); err != nil {
		return err
	}
	text, err := os.ReadFile(library)
	if err != nil {
		return err
	}
	return writeWithFolder(file, text)
}
