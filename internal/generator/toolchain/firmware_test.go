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

func TestATinyGoFromItsModuleSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	tinygo, l := installed(t), layoutOf(t, smallSpec)
	if tinygo.Complete {
		t.Skip("an official release lacks nothing")
	}
	_, err := Build(t.Context(), l, Options{Package: "./testdata/net", Output: filepath.Join(t.TempDir(), "firmware.elf")})
	require.ErrorContains(t, err, "lacks the package net, since it was built from its Go module; install the official release")
	for name, want := range map[string]string{"net/http": "lacks the package net/http,", "device/nrf": "lacks the package device/nrf,", "network/mem": "mmgen generate"} {
		assert.Contains(t, tinygo.advice("main.go:3:8: package "+name+" is not in std", l.Spec, Options{}), want)
	}
}
