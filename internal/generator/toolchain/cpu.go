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
	name   string // to GCC
	mayFPU bool
}

var arm920tCore = core{name: "arm920t"}

var cortexCores = []core{
	{"cortex-m0", false},
	{"cortex-m0plus", false},
	{"cortex-m3", false},
	{"cortex-m4", true},
	{"cortex-m7", true},
	{"cortex-m23", false},
	{"cortex-m33", true},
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

// gccFlags name the core and the ABI, by which GCC also picks among its builds of the libraries.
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
