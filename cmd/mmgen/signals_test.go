//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// busyTool stands in for a compiler or an emulator. It makes a temporary file, says so, and never ends.
const busyTool = `#!/bin/sh
: >"$TMPDIR/object"
echo started >"$STARTED"
exec sleep 600
`

// A scene is a folder with a spec and a trace, in which every outside tool is a busyTool.
type scene struct {
	dir, temp string
	started   string // a named pipe, which a busyTool writes to
}

func newScene(t *testing.T) scene {
	t.Helper()
	s := scene{dir: t.TempDir(), temp: t.TempDir()}
	s.started = filepath.Join(s.dir, "started")
	require.NoError(t, syscall.Mkfifo(s.started, 0o600))
	require.NoError(t, os.Mkdir(filepath.Join(s.dir, "bin"), 0o700))
	for name, text := range map[string]string{
		"mmgen.yaml": "{version: 2, target: s3c2800, heap: {size: 4KiB}}",
		"load.csv":   "alloc,1,8\n",
		"fw.bin":     "code",
		"out.yaml":   "the old output",
		"bin/go":     busyTool, "bin/tinygo": busyTool, "bin/mmgen-board": busyTool,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o700))
	}
	return s
}

func (s scene) mmgen(t *testing.T, args string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "mmgen", strings.Fields(args)...)
	cmd.Dir = s.dir
	cmd.Env = append(cmd.Environ(), "TMPDIR="+s.temp, "STARTED="+s.started, "GORACE=atexit_sleep_ms=0",
		"PATH="+filepath.Join(s.dir, "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	return cmd
}

// wait returns how a shell would report the command's end, and checks that it left nothing behind.
func (s scene) wait(t *testing.T, cmd *exec.Cmd) int {
	t.Helper()
	hung := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
	defer hung.Stop()
	require.Error(t, cmd.Wait())

	left, err := os.ReadDir(s.temp)
	require.NoError(t, err)
	assert.Empty(t, left, "temporary files")
	files, err := os.ReadDir(s.dir)
	require.NoError(t, err)
	assert.Len(t, files, 6, "the scene's own files, and no other")
	output, err := os.ReadFile(filepath.Join(s.dir, "out.yaml"))
	require.NoError(t, err)
	assert.Equal(t, "the old output", string(output))

	if status := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal())
	}
	return cmd.ProcessState.ExitCode()
}

func TestASignalEndsACommandAndItsTool(t *testing.T) {
	t.Parallel()
	for args, afterTerm := range map[string]int{
		"replay --spec . load.csv --html out.html": 143,
		"tune load.csv -o out.yaml":                143,
		"build -o out.elf":                         143,
		"measure":                                  143,
		"run fw.bin":                               exitInterrupted,
	} {
		for sig, want := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: afterTerm} {
			t.Run(args+"/"+sig.String(), func(t *testing.T) {
				s := newScene(t)
				cmd := s.mmgen(t, args)
				require.NoError(t, cmd.Start())
				started, err := os.OpenFile(s.started, os.O_RDWR, 0)
				require.NoError(t, err)
				defer started.Close()
				_ = started.SetReadDeadline(time.Now().Add(time.Minute)) // not every system has deadlines on a named pipe
				_, err = bufio.NewReader(started).ReadString('\n')
				require.NoError(t, err)

				require.NoError(t, cmd.Process.Signal(sig))
				assert.Equal(t, want, s.wait(t, cmd))
			})
		}
	}
}

func TestASignalEndsACommandThatWaitsForInput(t *testing.T) {
	t.Parallel()
	for _, args := range []string{"tune started -o out.yaml", "generate started"} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			s := newScene(t)
			cmd := s.mmgen(t, args)
			require.NoError(t, cmd.Start())
			input, err := os.OpenFile(s.started, os.O_WRONLY, 0) // it returns once mmgen has opened the other end
			require.NoError(t, err)
			defer input.Close()

			require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
			assert.Equal(t, 143, s.wait(t, cmd))
		})
	}
}

func TestAClosedPipeEndsACommandQuietly(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	defer writer.Close()
	var complaint strings.Builder
	cmd := s.mmgen(t, "plan")
	cmd.Stdout, cmd.Stderr = writer, &complaint
	require.NoError(t, cmd.Start())
	assert.Equal(t, 141, s.wait(t, cmd))
	assert.Empty(t, complaint.String())
}
