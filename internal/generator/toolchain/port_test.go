package toolchain

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	smallSpec = "target: s3c2800\nheap: {size: 4K}\n"

	onAnyCore = `variables: 640
woke in order: 10 20 30
recovered: 42
survived collection: 4950
slept 50 ms: true
clock is steady: true
`
	withInterrupts = `woken by interrupts: true
while masked: 0 after: 1
woken at once: true
`
)

func TestPort(t *testing.T) {
	for name, c := range map[string]struct{ board, output string }{
		"raw image in flash": {"{crystal: 10MHz, data_cache: true}", "firmware.bin"},
		"ELF file in SDRAM":  {"{crystal: 8MHz, boot: ram, banks: {sdram1: 1M}}", "firmware.elf"},
	} {
		t.Run(name, func(t *testing.T) {
			onlyIfLong(t, c.output != "firmware.bin")
			t.Parallel()
			l := layoutOf(t, smallSpec+"board: "+c.board)
			file, usage := build(t, l, Options{Package: "./testdata/port", Output: c.output, GoHeap: 128 << 10})
			assert.Equal(t, l.RAM, usage.Manager)
			assert.Equal(t, 128<<10, usage.GoHeap)
			if strings.HasSuffix(file, ".bin") {
				image, err := os.ReadFile(file)
				require.NoError(t, err)
				assert.Len(t, image, usage.Flash)
			}

			for emulator, want := range map[Emulator]string{EmulatorBoard: onAnyCore + withInterrupts, EmulatorQEMU: onAnyCore} {
				console, code := boot(t, Run{File: file, Emulator: emulator, Board: l.Spec.Board})
				assert.Equal(t, want, console, emulator)
				assert.Equal(t, 7, code, emulator)
			}
		})
	}
}

func TestEndings(t *testing.T) {
	t.Parallel()
	file, _ := build(t, layoutOf(t, smallSpec), Options{Package: "./testdata/endings", GoHeap: 64 << 10})
	for key, want := range map[string]struct {
		console string
		code    int
	}{
		"r": {`^returning\n$`, 0},
		"p": {`^panic: on purpose\n$`, 1},
		"i": {`^panic: runtime error at 0x\w+: index out of range\n$`, 1},
		"d": {`deadlock: every goroutine is asleep`, 1},
		"f": {`^the board stopped at a write to flash at 0x00000100, by the instruction at 0x\w+ \(.+\)\n$`, 1},
		"v": {`an instruction that ARMv4T lacks \(0xe16f0f10\)`, 1},
	} {
		console, code := boot(t, Run{File: file, Emulator: EmulatorBoard, Stdin: strings.NewReader(key)})
		assert.Regexp(t, want.console, console)
		assert.Equal(t, want.code, code, key)
	}

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := Emulate(ctx, Run{File: file, Stdin: strings.NewReader("l")})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}
