package disk

import (
	"bufio"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The faults here are the kernel's own. Each needs a process to itself, which
// is the test run again with childFolder set.
const childFolder = "MMGEN_TEST_FOLDER"

func child(t *testing.T, dir string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), childFolder+"="+dir, "GORACE=atexit_sleep_ms=0")
	return cmd
}

var usersFiles = tree{"mine.go": "package mem\n", "mmgen.yaml": "pools: []\n"}

// edition returns a generated package. Each differs from the others in every file.
func edition(n, fileBytes int) tree {
	files := tree{fmt.Sprintf("selftest/only%d.go", n): header}
	for i := range 8 {
		files[fmt.Sprintf("f%d.go", i)] = header + strings.Repeat(fmt.Sprint(n), fileBytes)
	}
	return files
}

func withUsers(files tree) tree {
	all := maps.Clone(files)
	maps.Copy(all, usersFiles)
	return all
}

func TestFullDisk(t *testing.T) {
	dir := os.Getenv(childFolder)
	if dir == "" {
		cmd := child(t, t.TempDir())
		cmd.SysProcAttr = &syscall.SysProcAttr{
			Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
			UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
			GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
		}
		out, err := cmd.CombinedOutput()
		if cmd.Process == nil || strings.Contains(string(out), "cannot mount") {
			t.Skipf("no small file system can be mounted here, so TestWriteCutShort stands in: %v %s", err, out)
		}
		require.NoError(t, err, "%s", out)
		return
	}
	require.NoError(t, syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=2m"), "cannot mount")
	before, after := withUsers(edition(1, 100)), edition(2, 100<<10)
	before["big"] = strings.Repeat("x", 1<<20+1<<19)
	before.write(t, dir)

	require.ErrorIs(t, after.sync(dir), syscall.ENOSPC)
	require.Equal(t, before, readTree(t, dir))

	require.NoError(t, os.Remove(filepath.Join(dir, "big")))
	require.NoError(t, after.sync(dir))
	require.Equal(t, withUsers(after), readTree(t, dir))
}

func TestWriteCutShort(t *testing.T) {
	before, after := withUsers(edition(1, 100)), edition(2, 100)
	after["f5.go"] += strings.Repeat("x", 1<<20)
	if dir := os.Getenv(childFolder); dir != "" {
		require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 19, Max: 1 << 19}))
		require.EqualError(t, after.sync(dir), "cannot write "+filepath.Join(dir, "f5.go")+": file too large")
		require.ErrorIs(t, WriteFile(filepath.Join(dir, "mine.go"), []byte(after["f5.go"])), syscall.EFBIG)
		return
	}
	dir := t.TempDir()
	before.write(t, dir)
	out, err := child(t, dir).CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, before, readTree(t, dir))

	require.NoError(t, after.sync(dir))
	assert.Equal(t, withUsers(after), readTree(t, dir))
}

func TestReadOnlyFolder(t *testing.T) {
	before, after := withUsers(edition(1, 100)), edition(2, 100)
	if dir := os.Getenv(childFolder); dir != "" {
		t.Chdir(dir)
		if os.Geteuid() == 0 { // root may write anywhere
			const nobody = 65534
			require.NoError(t, syscall.Seteuid(nobody))
			defer func() { require.NoError(t, syscall.Seteuid(0)) }()
		}
		err := after.sync(".")
		require.ErrorIs(t, err, os.ErrPermission)
		require.ErrorContains(t, err, "cannot write")
		return
	}
	for _, locked := range []string{".", "selftest"} {
		dir := t.TempDir()
		before.write(t, dir)
		require.NoError(t, os.Chmod(dir, 0o777))
		require.NoError(t, os.Chmod(filepath.Join(dir, locked), 0o555))
		out, err := child(t, dir).CombinedOutput()
		require.NoError(t, os.Chmod(filepath.Join(dir, locked), 0o755))
		require.NoError(t, err, "%s", out)
		assert.Equal(t, before, readTree(t, dir))

		require.NoError(t, after.sync(dir))
		assert.Equal(t, withUsers(after), readTree(t, dir))
	}
}

// TestKill stops a process that rewrites the package over and over, each time
// after another number of events in the folder.
func TestKill(t *testing.T) {
	editions := []tree{edition(1, 64<<10), edition(2, 64<<10)}
	if dir := os.Getenv(childFolder); dir != "" {
		for i := 1; ; i++ {
			require.NoError(t, editions[i%2].sync(dir))
		}
	}
	midway := 0
	for events := 1; events < 60; events += 3 {
		dir := t.TempDir()
		withUsers(editions[0]).write(t, dir)
		killAfter(t, dir, events)

		found := readTree(t, dir)
		if !maps.Equal(found, withUsers(editions[0])) && !maps.Equal(found, withUsers(editions[1])) {
			midway++
		}
		for name, text := range found {
			whole := text == editions[0][name] || text == editions[1][name] || text == usersFiles[name]
			require.True(t, whole && text != "" || stagedName.MatchString(filepath.Base(name)), "%s is half written", name)
		}
		require.NoError(t, editions[1].sync(dir))
		require.Equal(t, withUsers(editions[1]), readTree(t, dir))
	}
	assert.Positive(t, midway, "no kill came in the middle of a run")
}

func killAfter(t *testing.T, dir string, events int) {
	t.Helper()
	fd, err := syscall.InotifyInit1(syscall.IN_CLOEXEC | syscall.IN_NONBLOCK)
	require.NoError(t, err)
	watch := os.NewFile(uintptr(fd), "inotify")
	defer watch.Close()
	_, err = syscall.InotifyAddWatch(fd, dir, syscall.IN_CREATE|syscall.IN_MODIFY|syscall.IN_MOVED_TO)
	require.NoError(t, err)

	cmd, done := child(t, dir), make(chan error)
	require.NoError(t, cmd.Start())
	go func() {
		err := cmd.Wait()
		watch.Close() // so that a child that fails does not leave us waiting
		done <- err
	}()
	const eventBytes = syscall.SizeofInotifyEvent + 48 // with a staged file's padded name
	_, err = bufio.NewReader(watch).Discard(events * eventBytes)
	require.NoError(t, err)
	require.NoError(t, cmd.Process.Kill())
	require.EqualError(t, <-done, "signal: killed")
}
