package toolchain

import (
	"encoding/binary"
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// buildImage returns the bytes of a small program for a Cortex-M board that has some more keys in its target file.
func buildImage(t *testing.T, output, keys string) ([]byte, Usage) {
	t.Helper()
	board := filepath.Join(t.TempDir(), "board.json")
	require.NoError(t, os.WriteFile(board, []byte(`{"inherits": ["cortex-m-qemu"], `+keys+`}`), 0o666))
	file, usage := build(t, layoutOf(t, anyBoardSpec), Options{Package: "./testdata/empty", Board: board, Opt: "z", Output: output})
	image, err := os.ReadFile(file)
	require.NoError(t, err)
	return image, usage
}

func TestUF2HasTheBoardsFamily(t *testing.T) {
	t.Parallel()
	const blockBytes, payloadBytes = 512, 256
	image, usage := buildImage(t, "FIRMWARE.UF2", `"uf2-family-id": "0xe48bff56"`)
	assert.Equal(t, "UF2\n", string(image[:4]))
	assert.EqualValues(t, 0xe48bff56, binary.LittleEndian.Uint32(image[28:]))
	assert.InDelta(t, usage.Flash, len(image)/blockBytes*payloadBytes, payloadBytes)
}

func TestABoardsOwnFormatIsItsRawImage(t *testing.T) {
	onlyIfLong(t, true)
	t.Parallel()
	const espMagic = 0xe9
	image, _ := buildImage(t, "firmware.bin", `"binary-format": "esp32c3"`)
	assert.EqualValues(t, espMagic, image[0])
}

func TestHexHoldsTheRawImage(t *testing.T) {
	t.Parallel()
	images := map[string]string{}
	for _, name := range []string{"firmware.bin", "firmware.hex"} {
		file, _ := build(t, layoutOf(t, smallSpec+"kernel: none"), Options{Package: "./testdata/empty", Output: name})
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		images[name] = string(text)
	}
	// A record has a length, two bytes of address, a type, the data and a checksum.
	const dataRecord = 0
	var loaded []byte
	for line := range strings.FieldsSeq(images["firmware.hex"]) {
		record, err := hex.DecodeString(strings.TrimPrefix(line, ":"))
		require.NoError(t, err)
		if record[3] == dataRecord {
			require.Len(t, loaded, int(binary.BigEndian.Uint16(record[1:])))
			loaded = append(loaded, record[4:len(record)-1]...)
		}
	}
	assert.Equal(t, []byte(images["firmware.bin"]), loaded)
}
