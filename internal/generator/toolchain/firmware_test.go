package toolchain

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestBadFlagsAreRefused(t *testing.T) {
	for want, o := range map[string]Options{
		`--opt is "9"; use one of 1, 2, s, z`: {Opt: "9"},
		`--panic is "halt"; use one of`:       {Panic: "halt"},
		`--gc is "boehm"; use one of`:         {GC: "boehm"},
	} {
		_, err := Build(t.Context(), layoutOf(t, smallSpec), o)
		assert.ErrorContains(t, err, want)
	}
}

func TestFailedBuildsGiveAdvice(t *testing.T) {
	t.Parallel()
	testenv.Tool(t, "tinygo")
	for _, c := range []struct{ board, main, want string }{
		// This is what makes a build with kernel none a proof that nothing allocates.
		{"{}", "./testdata/allocates", "the program allocates"},
		{"{}", "nowhere/mem", "run `mmgen generate` first"},
		{"{banks: {flash0: 1K, sdram0: 1M}}", "./testdata/errors", "too large for the board"},
	} {
		o := Options{Package: c.main, Output: filepath.Join(t.TempDir(), "firmware.elf")}
		_, err := Build(t.Context(), layoutOf(t, smallSpec+"kernel: none\nboard: "+c.board), o)
		require.ErrorContains(t, err, c.want)
		assert.NoFileExists(t, o.Output)
	}
}
