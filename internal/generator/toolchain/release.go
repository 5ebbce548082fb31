package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/semver"
)

// TinyGoReleases names the releases whose runtime mmgen knows, each with its patch releases.
// templates/internal/mem/tinygo_sleep.go names them too.
const TinyGoReleases = oldestRelease + " or " + newestRelease

const (
	oldestRelease = "0.41"
	newestRelease = "0.42"
)

const installTinyGo = "install TinyGo " + TinyGoReleases + " (https://tinygo.org/getting-started/install/), " +
	"or run `make tools` in a clone of mmgen and add its bin/ to PATH"

// compareRelease is negative if t is older than a release, and positive if it is newer. It ignores the
// patch number. A version that cannot be read counts as older than any.
func (t *TinyGo) compareRelease(release string) int {
	return semver.Compare(semver.MajorMinor("v"+t.Version), "v"+release)
}

// isLater reports whether t is newer than any release that mmgen knows. Its runtime is then left as it is.
func (t *TinyGo) isLater() bool { return t.compareRelease(newestRelease) > 0 }

// Warning returns what a user should know before building with t, or nothing.
func (t *TinyGo) Warning() string {
	if !t.isLater() {
		return ""
	}
	return fmt.Sprintf("TinyGo %s is newer than %s, the last that this mmgen was tested with. "+
		"The manager will use only its public API, so a waiting task looks for memory every millisecond. "+
		"Run the self-test on your board", t.Version, newestRelease)
}

// portAssumes lists instructions from the assembly files of TinyGo's that the S3C2800 port has its own versions of.
// They show how the runtime lays out a paused goroutine and a deferred call. If that changed, the port
// would still link, and then crash.
var portAssumes = []struct{ file, instruction string }{
	{"src/internal/task/task_stack_arm.S", "mov r0, r5"},
	{"src/internal/task/task_stack_arm.S", "blx r4"},
	{"src/internal/task/task_stack_arm.S", "push {r4-r11, lr}"},
	{"src/internal/task/task_stack_arm.S", "str sp, [r1]"},
	{"src/runtime/asm_arm.S", "ldm r0, {r0, r1}"},
	{"src/runtime/asm_arm.S", "mov sp, r0"},
}

// checkPortFits refuses a release in which the S3C2800 port cannot work.
func (t *TinyGo) checkPortFits() error {
	for _, assumed := range portAssumes {
		text, err := os.ReadFile(filepath.Join(t.Root, assumed.file))
		if err != nil || !strings.Contains(strings.Join(strings.Fields(string(text)), " "), assumed.instruction) {
			return fmt.Errorf("%s has no `%s`, so %s", assumed.file, assumed.instruction, t.portDoesNotFit())
		}
	}
	return nil
}

func (t *TinyGo) portDoesNotFit() string {
	return fmt.Sprintf("the S3C2800 port does not fit the runtime of TinyGo %s; use TinyGo %s, or a newer mmgen", t.Version, TinyGoReleases)
}
