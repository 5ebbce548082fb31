package toolchain

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/mmgen/mmgen/spec"
)

var (
	// notInModule finds a package that only an official release has: net, or the registers of a chip.
	notInModule = regexp.MustCompile(`package (net|net/http\S*|device/\w+) is not in std`)
	// inRuntime finds a complaint about TinyGo's runtime, which the S3C2800 port is part of.
	inRuntime = regexp.MustCompile(`(?m)^# (runtime|internal/task)|undefined symbol: (runtime|tinygo_|_)`)
)

// advice returns the way out of a complaint of TinyGo's, or nothing if mmgen knows none.
func (t *TinyGo) advice(complaint string, s *spec.Spec, o Options) string {
	says := func(text string) bool { return strings.Contains(complaint, text) }
	allocates := o.GC == "none" && (says("runtime.alloc") || says("-gc=none"))
	lacking := notInModule.FindStringSubmatch(complaint)
	switch {
	case allocates && t.isLater():
		return noCollector + ". TinyGo " + t.Version + " may itself allocate to compare errors, and for a panic unless you add --panic trap"
	case allocates:
		return noCollector
	case says("without a scheduler"):
		return "kernel none is built without a scheduler; for goroutines, set `kernel: go` in the spec"
	case lacking != nil && !t.Complete:
		return fmt.Sprintf("%s lacks the package %s, since it was built from its Go module; install the official release of TinyGo %s",
			t.Path, lacking[1], TinyGoReleases)
	case says("is not in std"):
		return "a package is missing; run `mmgen generate` first, and start the name of a folder with ./"
	case s.Target == spec.TargetS3C2800 && t.isLater() && inRuntime.MatchString(complaint):
		return t.portDoesNotFit()
	case o.Scheduler == "cores" && says("undefined: numCPU"):
		return "TinyGo runs " + o.Board + " on one core only; leave out --scheduler"
	case s.Build != "" && (says("undefined: ") || says("build constraints exclude")):
		return "if a name of the manager is missing, the cause may be the spec's `build: \"" + s.Build + "\"`; set its tags with --tags"
	case says("will not fit in region") && o.Board == "":
		return "the program is too large for the board; try --opt z and --panic trap, or fit more in the spec's board.banks"
	}
	return ""
}

const noCollector = "the program allocates, but is built without a garbage collector, as kernel none is by default; " +
	"remove the allocation, or add --gc conservative"
