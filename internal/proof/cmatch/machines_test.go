package cmatch

import (
	"context"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// A machine is a compiler, and what runs its programs.
type machine struct {
	name     string
	compile  string // a command, to which the sources are added
	emulator string // a command, to which the program is added
}

const (
	qemu   = " -display none -monitor none -serial none -nic none -semihosting -kernel"
	cortex = "arm-none-eabi-gcc -mthumb -nostartfiles -Ttestdata/cortex.ld ../ctest/testdata/cortex/cortex.c "
)

var (
	host = machine{"host", "gcc -g -fsanitize=address,undefined -fno-sanitize-recover=all testdata/stdio.c", ""}
	// Unlike GCC, clang keeps the arithmetic of narrow types in int, where its sanitizer sees an overflow.
	hostClang = machine{"clang", "clang -fsanitize=undefined -fsanitize-trap=all testdata/stdio.c", ""}
	// This board traps an unaligned access. It is given more RAM than the real one.
	cortexM0 = machine{"cortex-m0", cortex + "-mcpu=cortex-m0 -Os", "qemu-system-arm -M microbit -global nrf51-soc.sram-size=1048576" + qemu}
	cortexM3 = machine{"cortex-m3", cortex + "-mcpu=cortex-m3 -O2", "qemu-system-arm -M mps2-an385" + qemu}
	armV4T   = machine{
		"armv4t", "arm-none-eabi-gcc -mcpu=arm920t -O2 --specs=rdimon.specs testdata/stdio.c",
		"qemu-system-arm -M integratorcp -cpu ti925t -audiodev none,id=mute -global pl041.audiodev=mute" + qemu,
	}
	rv32 = machine{
		"rv32", "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -Os --specs=picolibc.specs --oslib=semihost testdata/stdio.c " +
			"-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=1M,--defsym=__ram=0x80100000,--defsym=__ram_size=1M,--defsym=__stack_size=16K",
		"qemu-system-riscv32 -M virt -bios none" + qemu,
	}
	avr = machine{"avr", "avr-gcc -mmcu=atmega1284 -Os testdata/avr.c", "simavr -m atmega1284 -f 16000000"}
)

// run returns all that a command prints, and fails the test if the command fails.
func run(t *testing.T, command string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	words := append(strings.Fields(command), args...)
	out, err := exec.CommandContext(ctx, testenv.Tool(t, words[0]), words[1:]...).CombinedOutput()
	require.NoError(t, err, "%s\n%s", strings.Join(words, " "), out)
	return string(out)
}

// notOutput matches what the emulators say themselves. simavr also colours each line, and ends it with a dot.
var notOutput = regexp.MustCompile(`(Loaded|qemu-system-arm: warning:) .*|\x1b\[\d+m|\.+\n`)

// results builds the C in a folder with no warning, runs it, and returns the words that it prints.
func (m machine) results(t *testing.T, dir string, defines ...string) []string {
	t.Helper()
	program := filepath.Join(dir, m.name+".elf")
	strict := []string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-I" + dir, "-Itestdata", "-o", program}
	sources := []string{"testdata/harness.c", filepath.Join(dir, "calls.c"), filepath.Join(dir, "c", "mm_selftest.c")}
	require.Empty(t, run(t, m.compile, slices.Concat(strict, defines, sources)...))
	return strings.Fields(notOutput.ReplaceAllString(run(t, m.emulator, program), "\n"))
}
