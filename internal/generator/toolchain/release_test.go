package toolchain

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReleases(t *testing.T) {
	for version, want := range map[string]string{
		"0.9.0": "refused", "0.40.1": "refused", "unknown": "refused",
		"0.41.0": "known", "0.41.1": "known", "0.42.0": "known", "0.42.3": "known",
		"0.43.0-dev-1a2b3c4d": "later", "0.100.0": "later", "1.0.0": "later",
	} {
		t.Run(version, func(t *testing.T) {
			fakeInstall(t, version, true, "go")
			tinygo, err := FindTinyGo(t.Context())
			switch want {
			case "refused":
				require.ErrorContains(t, err, "is not supported")
			case "known":
				require.NoError(t, err)
				assert.Empty(t, tinygo.Warning())
			case "later":
				require.NoError(t, err)
				assert.Contains(t, tinygo.Warning(), "TinyGo "+version+" is newer than 0.42")
			}
		})
	}
}

func TestALaterReleaseKeepsItsRuntime(t *testing.T) {
	root := fakeInstall(t, "0.43.0", true, "go")
	for _, c := range []struct{ kernel, scheduler string }{{"none", ""}, {"go", "cores"}} {
		j, err := prepareJob(t, anyBoardSpec+"kernel: "+c.kernel, Options{Board: "riscv-qemu", Scheduler: c.scheduler})
		require.NoError(t, err)
		assert.Equal(t, root, j.root)
	}
}

func TestALaterReleaseIsRefusedOnlyIfThePortCannotWork(t *testing.T) {
	later := *installed(t)
	later.Version = "0.43.0"
	require.NoError(t, later.checkPortFits())

	// This one saves a register more.
	changed := map[string][]byte{}
	require.NoError(t, later.edit(changed, []edit{{"src/internal/task/task_stack_arm.S", "push {r4-r11, lr}", "push {r3-r11, lr}"}}))
	root := t.TempDir()
	require.NoError(t, merge(root, t.TempDir(), changed, systemLinks))
	later.Root = root
	_, err := later.prepare(t.Context(), layoutOf(t, smallSpec), Options{}, t.TempDir())
	require.ErrorContains(t, err, "has no `push {r4-r11, lr}`, so the S3C2800 port does not fit the runtime of TinyGo 0.43.0")

	const complaint = "# runtime\nsrc/runtime/gc.go:28:24: undefined: someNewConstant\n"
	assert.Contains(t, later.advice(complaint, layoutOf(t, smallSpec).Spec, Options{}), "port does not fit")
	assert.Empty(t, later.advice(complaint, layoutOf(t, anyBoardSpec).Spec, Options{}))
	assert.Empty(t, later.advice("# main\nmain.go:3:1: undefined: x\n", layoutOf(t, smallSpec).Spec, Options{}))
}

// forgetTheRuntime makes the manager in dir take the installed TinyGo for a later one, which has none of the private calls.
func forgetTheRuntime(t *testing.T, dir string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, portFile))
	require.NoError(t, err)
	port := string(text)
	for _, release := range []string{oldestRelease, newestRelease} {
		require.Contains(t, port, `"`+release+`."`, "the manager must know the releases that mmgen builds with")
		port = strings.ReplaceAll(port, `"`+release+`."`, `"0.00."`)
	}
	port = regexp.MustCompile(`(?m)^//go:linkname .*$`).ReplaceAllString(port, "${0}IsGone")
	require.NoError(t, os.WriteFile(filepath.Join(dir, portFile), []byte(port), 0o666))
}

func TestWaitingThroughPublicAPI(t *testing.T) {
	t.Parallel()
	dir, specFile := productModule(t, "waits")
	forgetTheRuntime(t, dir)
	firmware, _ := build(t, loadLayout(t, specFile), Options{Dir: dir, Package: "./product", GoHeap: 64 << 10})
	console, code := boot(t, Run{File: firmware, Emulator: EmulatorBoard})
	assert.Equal(t, "served: false on time: true\nserved: true on time: true\n", console)
	assert.Zero(t, code)
}
