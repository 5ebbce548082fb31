package release

import (
	"debug/dwarf"
	"debug/elf"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func gcc(t *testing.T, args ...string) string {
	t.Helper()
	return succeed(t, exec.Command(testenv.Tool(t, "arm-none-eabi-gcc"), args...))
}

var (
	prototypeLine = regexp.MustCompile(`(?m)^/\* .*mm\.h:.* \*/ extern (.*);$`)
	// The two macros for task slots tell the size of a table, which may change with the manager.
	macroLine = regexp.MustCompile(`(?m)^#define (MM_TASK_SLOTS|MM_TASK_SLOT\(|MM_.*\S)`)
)

// cAPI lists what the firmware's compiler finds in a header.
func cAPI(t *testing.T, header string) (facts list) {
	work := t.TempDir()
	object, prototypes := filepath.Join(work, "mm.o"), filepath.Join(work, "prototypes")
	gcc(t, "-xc", "-c", "-g", "-fno-eliminate-unused-debug-types", "-aux-info", prototypes, "-o", object, header)
	facts.addMatches("function", prototypeLine, read(t, prototypes))
	facts.addMatches("macro", macroLine, gcc(t, "-xc", "-E", "-dM", header))

	file, err := elf.Open(object)
	require.NoError(t, err)
	defer file.Close()
	debug, err := file.DWARF()
	require.NoError(t, err)
	for entries := debug.Reader(); ; {
		entry, err := entries.Next()
		require.NoError(t, err)
		if entry == nil {
			return facts
		}
		name, _ := entry.Val(dwarf.AttrName).(string)
		switch {
		case !strings.HasPrefix(strings.ToLower(name), "mm_"):
		case entry.Tag == dwarf.TagEnumerator:
			facts.add("enum %s = %d", name, entry.Val(dwarf.AttrConstValue))
		case entry.Tag == dwarf.TagTypedef:
			typ, err := debug.Type(entry.Offset)
			require.NoError(t, err)
			meaning := typ.(*dwarf.TypedefType).Type
			facts.add("typedef %s %s", name, meaning)
			// A struct may grow at its end, since header and library come from one spec.
			if record, ok := meaning.(*dwarf.StructType); ok {
				for _, field := range record.Field {
					facts.add("field %s.%s %s at %d", name, field.Name, field.Type, field.ByteOffset)
				}
			}
		}
	}
}

// librarySymbols lists what a static library gives to the linker.
func librarySymbols(t *testing.T, library string) (facts list) {
	symbols := succeed(t, exec.Command(testenv.Tool(t, "arm-none-eabi-nm"), "--extern-only", "--defined-only", library))
	facts.addMatches("library defines", regexp.MustCompile(`(?m)^\w+ \w (\w+)$`), symbols)
	return facts
}
