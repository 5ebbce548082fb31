package drawnspecs

import (
	"context"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// boardSpecs are small enough for an emulator, and have a Go main to run their self-test.
var boardSpecs = specRange{
	targets: []string{"s3c2800"}, kernels: []string{"go", "none"}, boots: []string{"flash"},
	most: 512, poolBytes: 32 << 10, needsSuite: true,
}

const selfTestMain = `package main

import mem "example.com/mem"

func main() { mem.SelfTest() }
`

// The quick set has none. The toolchain's tests run the self-test on each board, with specs of their own.
func TestFirmwarePassesItsSelfTest(t *testing.T) {
	boardSpecs.each(t, 0, func(t *testing.T, text string) {
		testenv.Tool(t, "tinygo")
		testenv.Tool(t, "mmgen-board")
		l, files := generate(t, text)
		files["firmware/main.go"] = []byte(selfTestMain)
		dir := module(t, files)
		image := filepath.Join(dir, "firmware.elf")
		usage, err := toolchain.Build(t.Context(), l, toolchain.Options{Output: image, Package: "./firmware", Dir: dir})
		require.NoError(t, err)
		require.Equal(t, l.RAM, usage.Manager, "the plan and the image disagree")

		ctx, stop := context.WithTimeout(t.Context(), 10*time.Minute) // against a hang
		defer stop()
		var console strings.Builder
		code, err := toolchain.Emulate(ctx, toolchain.Run{File: image, Stdout: &console, Stderr: &console})
		require.NoError(t, err, console.String())
		require.Zero(t, code, console.String())
		require.Contains(t, console.String(), "PASS\n")
	})
}
