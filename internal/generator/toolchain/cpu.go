package toolchain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/spec"
)

// A core is a processor that a C library can be built for.
type core struct {
	name   string // to both GCC and LLVM
	arch   string // as it starts an LLVM target
	mayFPU bool
}

var arm920tCore = core{name: "arm920t", arch: "armv4t"}

var cortexCores = []core{
	{"cortex-m0", "thumbv6m", false},
	{"cortex-m0plus", "thumbv6m", false},
	{"cortex-m3", "thumbv7m", false},
	{"cortex-m4", "thumbv7em", true},
	{"cortex-m7", "thumbv7em", true},
	{"cortex-m23", "thumbv8m.base", false},
	{"cortex-m33", "thumbv8m.main", true},
}

// CPUs lists the values of LibraryOptions.CPU.
func CPUs() string {
	var names []string
	for _, c := range cortexCores {
		names = append(names, c.name)
	}
	return strings.Join(names, ", ")
}

// An abi is a core and the way that it passes floats.
type abi struct {
	core
	hardFloat bool
}

func chooseABI(s *spec.Spec, o LibraryOptions) (abi, error) {
	a := abi{core: arm920tCore, hardFloat: o.FloatABI == "hard"}
	at := slices.IndexFunc(cortexCores, func(c core) bool { return c.name == o.CPU })
	switch {
	case !slices.Contains([]string{"", "soft", "softfp", "hard"}, o.FloatABI):
		return a, fmt.Errorf("--float-abi is %q; use soft, softfp or hard, as the firmware's -mfloat-abi does", o.FloatABI)
	case s.Target == spec.TargetS3C2800:
		if cmp.Or(o.CPU, a.name) != a.name {
			return a, s.Errorf("target", "target is s3c2800, whose CPU is %s; leave out --cpu, or for a Cortex-M set target to tinygo", a.name)
		}
	case o.CPU == "":
		return a, errors.New("target tinygo needs a CPU: add --cpu with one of " + CPUs())
	case at < 0:
		return a, fmt.Errorf("--cpu is %q; use one of %s", o.CPU, CPUs())
	default:
		a.core = cortexCores[at]
	}
	if a.hardFloat && !a.mayFPU {
		return a, fmt.Errorf("%s has no floating-point unit; leave out --float-abi hard", a.name)
	}
	return a, nil
}

func (a abi) llvmTarget() string {
	if a.hardFloat {
		return a.arch + "-unknown-unknown-eabihf"
	}
	return a.arch + "-unknown-unknown-eabi"
}

// llvmFeatures never uses the FPU, so that no interrupt has to save its
// registers, nor an unaligned access, which a firmware may have set to trap.
func (a abi) llvmFeatures() string {
	const common = "+soft-float,+strict-align,-fpregs,"
	if a.core == arm920tCore {
		return common + "-thumb-mode"
	}
	return common + "+thumb-mode"
}

// gccFlags pick GCC's matching build of its libraries.
func (a abi) gccFlags() []string {
	flags := []string{"-mcpu=" + a.name, "-mthumb", "-mfloat-abi=soft"}
	if a.core == arm920tCore {
		flags[1] = "-marm"
	}
	if a.hardFloat {
		flags[2] = "-mfloat-abi=hard"
	}
	return flags
}
