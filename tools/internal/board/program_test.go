package board_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/tools/internal/board"
	"github.com/mmgen/mmgen/tools/internal/fixture"
)

// prelude gives the tests' programs their vectors and a few macros. A program
// defines start, and irq and swi if it needs them.
const prelude = `
	.syntax unified
	.macro put address, value
	ldr r10, =\address
	ldr r11, =\value
	str r11, [r10]
	.endm
	.macro sdram
	put 0x10010014, 0x008301e9
	put 0x10010018, 0x00020d55
	put 0x1001001c, 0x30
	.endm
	.macro clock
	put 0x10000004, 0x1ffc
	put 0x10000000, 0x5c010
	.endm
	.macro uart divisor
	put 0x10170000, 3
	put 0x10170004, 5
	put 0x10170028, \divisor
	.endm
	.macro exit
	mov r0, #0x18
	ldr r1, =0x20026
	svc 0x123456
	.endm

	.global _start
	.weak irq, swi
_start:
	b start
	b .
	b swi
	b .
	b .
	b .
	b irq
`

// power assembles a program, for a core that has more than ARMv4T, and powers a board with it.
func power(t *testing.T, program string) (*board.Board, *strings.Builder) {
	t.Helper()
	gcc, dir := fixture.Tool(t, "arm-none-eabi-gcc"), t.TempDir()
	source, linked := filepath.Join(dir, "test.s"), filepath.Join(dir, "test.elf")
	require.NoError(t, os.WriteFile(source, []byte(prelude+program+"\n"), 0o666))
	out, err := exec.Command(gcc, "-march=armv7ve", "-marm", "-nostdlib", "-Wl,-Ttext=0,-n", "-o", linked, source).CombinedOutput()
	require.NoError(t, err, "%s", out)

	b, err := board.Open(linked)
	require.NoError(t, err)
	t.Cleanup(b.Close)
	console := new(strings.Builder)
	b.Console = console
	return b, console
}

func address(t *testing.T, b *board.Board, label string) uint32 {
	t.Helper()
	symbol, ok := b.Image().Symbol(label)
	require.True(t, ok, label)
	return symbol.Address
}

func runTo(t *testing.T, b *board.Board, label string) {
	t.Helper()
	reached, err := b.RunTo(address(t, b, label), 10_000_000)
	require.NoError(t, err)
	require.True(t, reached, label)
}
