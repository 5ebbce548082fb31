package toolchain

import (
	"context"
	"encoding/json"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// An AVR has pointers of 16 bits, so no constant or type of the manager's may need more.
func TestAHeapFitsSixteenBitAddresses(t *testing.T) {
	t.Parallel()
	s := layoutOf(t, "version: 2\npackage: mem\ntests: false\ntarget: tinygo\nkernel: none"+plainHeap+"\nfeatures: {wipe: true}").Spec
	files, err := gen.Files(s)
	require.NoError(t, err)
	set := token.NewFileSet()
	var trees []*ast.File
	for name, text := range files {
		if strings.HasSuffix(name, ".go") && name != portFile {
			tree, err := parser.ParseFile(set, name, text, parser.SkipObjectResolution)
			require.NoError(t, err)
			trees = append(trees, tree)
		}
	}
	config := types.Config{Importer: importer.ForCompiler(set, "source", nil), Sizes: &types.StdSizes{WordSize: 2, MaxAlign: 1}}
	_, err = config.Check("mem", set, trees, nil)
	assert.NoError(t, err)
}

func TestSelfTestOnAVR(t *testing.T) {
	onlyIfLong(t, true)
	t.Parallel()
	simavr := testenv.Tool(t, "simavr")
	tinygo := installed(t)
	libraries, err := tinygo.gccLibraries(t.Context(), crossGCC{
		name: testenv.Tool(t, "avr-gcc"), packages: "avr-libc", flags: []string{"-mmcu=atmega1284p"}, archives: []string{"libc.a", "libgcc.a"},
	})
	require.NoError(t, err)
	dir, _ := productModule(t, "avr")
	board, err := json.Marshal(target{Inherits: []string{"test-avr"}, LDFlags: libraries})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "board.json"), board, 0o666))
	root, err := tinygo.overlay(filesOf(t, os.DirFS("testdata/avr")))
	require.NoError(t, err)
	cmd := tinygo.command(t.Context(), root, "build", "-target=board.json", "-o=firmware.elf", "./product")
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)

	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	defer cancel()
	console, err := exec.CommandContext(ctx, simavr, "-m", "atmega1284p", "-f", "20000000", filepath.Join(dir, "firmware.elf")).CombinedOutput()
	require.NoError(t, err, "%s", console)
	assert.Contains(t, string(console), "ok model/random_calls")
	assert.Contains(t, string(console), "PASS")
}
