package release

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var (
	record = flag.String("record", "", "write the lists of the release `NAME`, and test nothing")
	source = flag.String("source", "", "the source tree to examine (default: this one)")
)

// A list is facts, each of which stands alone.
type list []string

func (l *list) add(format string, args ...any) { *l = append(*l, fmt.Sprintf(format, args...)) }

// lacks returns the facts of kept that l does not have.
func (l list) lacks(kept list) list {
	return slices.DeleteFunc(slices.Clone(kept), func(fact string) bool { return slices.Contains(l, fact) })
}

func lines(text string) list {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// A subject is one mmgen, and the inputs of one release to try on it.
type subject struct {
	source, binary, inputs string
}

func TestNothingReleasedIsGone(t *testing.T) {
	root := testenv.Root(t)
	releases := filepath.Join(root, "internal", "proof", "release", "testdata", "releases")
	s := subject{source: root, binary: filepath.Join(t.TempDir(), "mmgen")}
	if *source != "" {
		s.source = *source
	}
	dependOn(t, s.source)
	succeed(t, exec.Command("go", "build", "-C", s.source, "-buildvcs=false", "-o", s.binary, "./cmd/mmgen"))

	folders := glob(t, releases, "*")
	if *record != "" {
		folders = glob(t, releases, *record)
	}
	require.NotEmpty(t, folders)
	for _, s.inputs = range folders {
		t.Run(filepath.Base(s.inputs), func(t *testing.T) {
			makers := s.makers(t)
			for _, file := range glob(t, s.inputs, "offered/*") {
				assert.Contains(t, makers, stem(file), "the input of %s is gone", file)
			}
			for name, maker := range makers {
				t.Run(name, func(t *testing.T) {
					hold(t, filepath.Join(s.inputs, "offered", name+".txt"), maker(t))
				})
			}
		})
	}
}

// dependOn looks at the command's source, or go test would repeat a cached pass after it changed.
func dependOn(t *testing.T, root string) {
	for _, folder := range []string{"cmd", "internal", "targets"} {
		require.NoError(t, filepath.WalkDir(filepath.Join(root, folder), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
}

// makers returns what makes each list, by its name.
func (s subject) makers(t *testing.T) map[string]func(*testing.T) list {
	makers := map[string]func(*testing.T) list{
		"packages": s.packages,
		"flags":    s.flags,
	}
	for pattern, maker := range map[string]func(*testing.T, string) list{
		"specs/*.yaml": s.generated,
		"go/*":         s.goProgram,
		"c/*":          s.cProgram,
		"commands/*":   s.session,
	} {
		for _, input := range glob(t, s.inputs, pattern) {
			makers[filepath.Dir(pattern)+"-"+stem(input)] = func(t *testing.T) list { return maker(t, input) }
		}
	}
	return makers
}

// replaced has the released facts that were changed on purpose, each with the fact that must stand in its place.
var replaced = map[string]string{
	// A board whose target sets its own stack size keeps it, unless the flag is given.
	"mmgen build --stack-size VALUE, default 4096": "mmgen build --stack-size VALUE, default unset",
}

// hold compares a list with the one kept in file.
func hold(t *testing.T, file string, today list) {
	require.NotEmpty(t, today)
	if *record != "" {
		text := strings.Join(slices.Compact(slices.Sorted(slices.Values(today))), "\n") + "\n"
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o777))
		require.NoError(t, os.WriteFile(file, []byte(text), 0o666))
		return
	}
	kept := lines(read(t, file))
	require.NotEmpty(t, kept)
	for i, fact := range kept {
		kept[i] = cmp.Or(replaced[fact], fact)
	}
	if gone := today.lacks(kept); len(gone) > 0 {
		t.Errorf("released, and now gone or changed:\n\t%s\nnew since the release:\n\t%s",
			strings.Join(gone, "\n\t"), strings.Join(kept.lacks(today), "\n\t"))
	}
}

func (s subject) mmgen(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command(s.binary, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	return cmd
}

// run returns what a command prints, and its exit code.
func run(t *testing.T, cmd *exec.Cmd) (stdout, stderr string, code int) {
	t.Helper()
	var out, complaint strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &complaint
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		require.NoError(t, err)
	}
	return out.String(), complaint.String(), cmd.ProcessState.ExitCode()
}

func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	stdout, stderr, code := run(t, cmd)
	require.Zero(t, code, "%s\n%s%s", cmd, stdout, stderr)
	return stdout
}

// workspace returns a copy of a folder, as the module example.com/mem.
func workspace(t *testing.T, folder string) string {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(folder)))
	require.NoError(t, testenv.WriteModule(dir, nil))
	return dir
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(text)
}

func glob(t *testing.T, dir, pattern string) []string {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(dir, pattern))
	require.NoError(t, err)
	return names
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
