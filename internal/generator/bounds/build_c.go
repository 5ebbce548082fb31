package bounds

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

const gcc = "arm-none-eabi-gcc"

// Object is the file in which Compute leaves a manager that it has compiled from C.
const Object = "manager.o"

// prototype matches a function in the header, with the comment just above it if there is one.
var prototype = regexp.MustCompile(`(?m)(?:^/\*((?:[^*]|\*[^/])*)\*/\n)?^\w[\w *]*[ *](\w+)\(`)

// buildC compiles the manager as `mmgen build --lib` would, and links it with hooks that do nothing.
func (m *Manager) buildC(ctx context.Context, dir string, o Options) (*follow.Image, []publicCall, error) {
	flags, err := toolchain.LibraryFlags(m.Spec, toolchain.LibraryOptions{CPU: o.CPU, Opt: o.Opt})
	if err != nil {
		return nil, nil, err
	}
	if _, err := exec.LookPath(gcc); err != nil {
		return nil, nil, fmt.Errorf("%s is not on PATH; install the GNU Arm toolchain, which on Debian is gcc-arm-none-eabi and libnewlib-arm-none-eabi", gcc)
	}
	calls, hooks := readHeader(string(m.Files[m.Spec.CPrefix()+".h"]))
	if err := writeFiles(dir, m.Files, map[string][]byte{"hooks.c": hooks}); err != nil {
		return nil, nil, err
	}
	object, linked := filepath.Join(dir, Object), filepath.Join(dir, "manager.elf")
	for _, step := range [][]string{
		{"-I" + dir, "-c", "-o", object, filepath.Join(dir, toolchain.LibrarySource(m.Spec))},
		{"-nostartfiles", "-Wl,--entry=0", "-o", linked, object, filepath.Join(dir, "hooks.c")},
	} {
		if out, err := exec.CommandContext(ctx, gcc, slices.Concat(flags, step)...).CombinedOutput(); err != nil {
			return nil, nil, fmt.Errorf("%s%s: %w", out, gcc, err)
		}
	}
	image, err := follow.Open(ctx, linked, m.Files)
	return image, calls, err
}

// readHeader returns the public calls, and the source of an empty function for each hook.
func readHeader(header string) (calls []publicCall, hooks []byte) {
	for _, match := range prototype.FindAllStringSubmatch(header, -1) {
		comment, name := match[1], match[2]
		switch {
		case strings.HasSuffix(name, "_self_test"): // It is no part of the manager.
		case strings.Contains(name, "_hook_"):
			hooks = fmt.Appendf(hooks, "void %s(void) {}\n", name)
		default:
			calls = append(calls, publicCall{name: name, symbol: name, inHandler: safeInHandler.MatchString(comment)})
		}
	}
	return calls, hooks
}
