package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/targets/arm920t"
)

// fakeInstall makes a PATH with only a tinygo that knows its version and root, and
// empty tools of the given names. It returns that root.
func fakeInstall(t *testing.T, version string, official bool, tools ...string) string {
	t.Helper()
	files := fstest.MapFS{
		"root/targets/cortex-m.json":           {Data: []byte(`{"libc": "picolibc", "rtlib": "compiler-rt", "gc": "conservative"}`)},
		"root/targets/riscv.json":              {Data: []byte(`{"libc": "picolibc", "rtlib": "compiler-rt", "gc": "conservative"}`)},
		"root/targets/riscv-qemu.json":         {Data: []byte(`{"inherits": ["riscv"], "llvm-target": "riscv32-unknown-none"}`)},
		"root/targets/pico.json":               {Data: []byte(`{"inherits": ["cortex-m"]}`)},
		"root/src/runtime/runtime_arm7tdmi.go": {Data: []byte("theirs")},
		"root/src/runtime/print.go":            {Data: []byte("theirs")},
		"root/src/os/file.go":                  {Data: []byte("theirs")},
	}
	if official {
		files["root/lib/picolibc/newlib/libc/string/memset.c"] = &fstest.MapFile{}
	}
	dir := t.TempDir()
	root := filepath.Join(dir, "root")
	files["bin/tinygo"] = &fstest.MapFile{Mode: 0o777, Data: fmt.Appendf(nil, `#!/bin/sh
if [ "$1" = env ]; then echo '%s'; else echo 'tinygo version %s linux/amd64 (using go version go1.26.0 and LLVM version 20.1.1)'; fi
`, root, version)}
	for _, tool := range tools {
		files["bin/"+tool] = &fstest.MapFile{Mode: 0o777, Data: []byte("#!/bin/sh\n")}
	}
	require.NoError(t, os.CopyFS(dir, files))
	t.Setenv("PATH", filepath.Join(dir, "bin"))
	t.Setenv("XDG_CACHE_HOME", filepath.Join(dir, "cache"))
	return root
}

func TestMissingToolsSayWhatToInstall(t *testing.T) {
	for want, install := range map[string]func(*testing.T){
		"tinygo is not on PATH; install TinyGo 0.41 or 0.42": func(t *testing.T) { t.Setenv("PATH", t.TempDir()) },
		`is not supported: it says "tinygo version 0.39.0`:   func(t *testing.T) { fakeInstall(t, "0.39.0", true) },
		"go is not on PATH, and TinyGo":                      func(t *testing.T) { fakeInstall(t, "0.41.1", true) },
		"install Debian's clang-20":                          func(t *testing.T) { fakeInstall(t, "0.41.1", false, "go") },
		"install Debian's lld-20":                            func(t *testing.T) { fakeInstall(t, "0.41.1", false, "go", "clang-20") },
		"arm-none-eabi-gcc is missing":                       func(t *testing.T) { fakeInstall(t, "0.41.1", false, "go", "clang-20", "ld.lld") },
		"libc.a is missing": func(t *testing.T) {
			fakeInstall(t, "0.41.1", false, "go", "clang-20", "ld.lld", "arm-none-eabi-gcc")
		},
	} {
		t.Run(want, func(t *testing.T) {
			install(t)
			_, err := Build(t.Context(), layoutOf(t, smallSpec), Options{Output: "unused"})
			assert.ErrorContains(t, err, want)
		})
	}
}

func TestOverlay(t *testing.T) {
	for _, official := range []bool{false, true} {
		t.Run(fmt.Sprint("official=", official), func(t *testing.T) {
			theirs := fakeInstall(t, "0.41.1", official, "go", "clang-20", "ld.lld")
			tinygo, err := FindTinyGo(t.Context())
			require.NoError(t, err)
			root, err := tinygo.overlay(filesOf(t, arm920t.Port()))
			require.NoError(t, err)
			read := func(root, name string) string {
				text, err := os.ReadFile(filepath.Join(root, name))
				require.NoError(t, err)
				return string(text)
			}

			assert.Equal(t, "theirs", read(root, "src/runtime/print.go"))
			assert.Equal(t, "theirs", read(root, "src/os/file.go"))
			assert.Contains(t, read(root, "src/runtime/runtime_arm7tdmi.go"), "S3C2800")
			assert.Equal(t, "theirs", read(theirs, "src/runtime/runtime_arm7tdmi.go"), "the installation is untouched")
			for _, target := range []string{"targets/s3c2800.json", "targets/cortex-m.json", "targets/riscv.json"} {
				assert.Contains(t, read(root, target), "conservative")
				if official {
					assert.Contains(t, read(root, target), "picolibc")
				} else {
					assert.NotRegexp(t, "picolibc|compiler-rt", read(root, target))
				}
			}
			if official {
				assert.DirExists(t, filepath.Join(root, "lib/picolibc/newlib"))
				flags, err := tinygo.libraries(t.Context(), armGCC())
				require.NoError(t, err, "an official release needs no GCC")
				assert.Empty(t, flags)
			}

			again, err := tinygo.overlay(filesOf(t, arm920t.Port()))
			require.NoError(t, err)
			assert.Equal(t, root, again)
			other, err := tinygo.overlay(filesOf(t, nil))
			require.NoError(t, err)
			assert.NotEqual(t, root, other)
		})
	}
}

func TestAnUpgradeInPlaceGetsANewOverlay(t *testing.T) {
	theirs := fakeInstall(t, "0.41.1", true, "go")
	tinygo := installed(t)
	_, err := tinygo.overlay(filesOf(t, arm920t.Port()))
	require.NoError(t, err)

	require.NoError(t, os.WriteFile(filepath.Join(theirs, "src/runtime/gc.go"), nil, 0o666))
	tinygo.Version = "0.42.0"
	root, err := tinygo.overlay(filesOf(t, arm920t.Port()))
	require.NoError(t, err)
	assert.FileExists(t, filepath.Join(root, "src/runtime/gc.go"))
}

func TestOverlayWithoutTheRightToLink(t *testing.T) {
	refused := func(string, string) error { return os.ErrPermission }
	for name, l := range map[string]links{"hard links": {refused, os.Link}, "copies": {refused, refused}} {
		t.Run(name, func(t *testing.T) {
			theirs, dir := fakeInstall(t, "0.42.0", true), t.TempDir()
			want := filesOf(t, os.DirFS(theirs))
			require.NoError(t, merge(dir, theirs, map[string][]byte{"src/runtime/print.go": []byte("ours")}, l))

			untouched := filesOf(t, os.DirFS(theirs))
			assert.Equal(t, want, untouched)
			got := filesOf(t, os.DirFS(dir))
			want["src/runtime/print.go"] = []byte("ours")
			assert.Equal(t, want, got)
		})
	}
}
