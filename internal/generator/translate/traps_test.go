package translate

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/translate/traps"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var edges = []uint32{0, 1, 2, 7, 15, 16, 31, 32, 33, 64, 127, 200, 255, 256, 0x7fff, 0x8000, 0xffff, 0x12345, 0x7fffffff, 0x9abcdef1, 0xffffffff}

// trapsMain prints a line for each trap, with a hash of what it gives for all pairs of edges.
const trapsMain = `
#include <stdio.h>
#ifdef __AVR__
#include <avr/io.h>
#include <avr/sleep.h>

static int put(char c, FILE *file)
{
    (void)file;
    UCSR0B = _BV(TXEN0);
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = c;
    return 0;
}
#endif

static void try(const char *name, uint32_t (*trap)(uint32_t, uint32_t))
{
    static const uint32_t edges[] = {EDGES};
    uint32_t hash = 0;

    for (size_t i = 0; i < sizeof edges / sizeof *edges; i++)
        for (size_t j = 0; j < sizeof edges / sizeof *edges; j++)
            hash = (hash ^ (hash >> 15) ^ trap(edges[i], edges[j])) * 0x01000193;
    printf("%s=%lu\n", name, (unsigned long)hash);
}

int main(void)
{
#ifdef __AVR__
    fdevopen(put, NULL);
#endif
    TRIES
#ifdef __AVR__
    sleep_enable();
    sleep_cpu();
#endif
    return 0;
}
`

func hashOf(trap func(a, b uint32) uint32) (hash uint32) {
	for _, a := range edges {
		for _, b := range edges {
			hash = (hash ^ hash>>15 ^ trap(a, b)) * 0x01000193
		}
	}
	return hash
}

func TestTrapsGiveInCWhatTheyGiveInGo(t *testing.T) {
	var header, tries, numbers string
	var want []string
	for _, name := range slices.Sorted(maps.Keys(traps.All)) {
		header += "uint32_t " + name + "(uint32_t a, uint32_t b);\n"
		tries += fmt.Sprintf("try(%q, %[1]s);\n", name)
		want = append(want, fmt.Sprint(name, "=", hashOf(traps.All[name])))
	}
	for _, n := range edges {
		numbers += fmt.Sprintf("%#x,", n)
	}
	source, err := os.ReadFile("traps/traps.go")
	require.NoError(t, err)
	text, err := ToC(Source{
		Opening: "Traps.", Preamble: "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n" + header,
		Layers: []Layer{{"traps", []File{{"traps.go", source}}}}, Header: header, Prefix: "mm",
	})
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "traps.c")
	require.NoError(t, os.WriteFile(file, []byte(text+strings.NewReplacer("EDGES", numbers, "TRIES", tries).Replace(trapsMain)), 0o644))

	// The two compilers evaluate arguments in opposite orders, and on the AVR an int has 16 bits.
	for name, c := range map[string]struct{ compile, emulator string }{
		"gcc":   {"gcc -O2", ""},
		"clang": {"clang -fsanitize=undefined -fsanitize-trap=all", ""},
		"avr":   {"avr-gcc -mmcu=atmega1284 -Os", "simavr -m atmega1284 -f 16000000"},
	} {
		t.Run(name, func(t *testing.T) {
			program := filepath.Join(t.TempDir(), "traps.elf")
			require.Empty(t, run(t, c.compile+" -std=c99 -Wall -Wextra -pedantic -Wshadow", "-o", program, file), text)
			assert.Equal(t, want, regexp.MustCompile(`mm_\w+=\d+`).FindAllString(run(t, c.emulator, program), -1))
		})
	}
}

func run(t *testing.T, command string, args ...string) string {
	t.Helper()
	words := append(strings.Fields(command), args...)
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, words[0]), words[1:]...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}
