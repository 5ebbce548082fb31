package spec

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

// TestMistakes reads specs, each followed by exactly the errors that it must get.
func TestMistakes(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/mistakes.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for i := 0; i < len(archive.Files); i += 2 {
		input, want := archive.Files[i], archive.Files[i+1]
		t.Run(input.Name, func(t *testing.T) {
			_, err := Parse("s.yaml", input.Data)
			assert.EqualError(t, err, strings.TrimSpace(string(want.Data)))
		})
	}
}
