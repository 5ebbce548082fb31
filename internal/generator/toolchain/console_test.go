package toolchain

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLineFeedsDropOneCRBeforeEachLF(t *testing.T) {
	var screen strings.Builder
	w := &lineFeeds{to: &screen}
	for _, part := range []string{"a\r", "\nb\r", "c\r\r\n", "\n"} {
		_, err := w.Write([]byte(part))
		require.NoError(t, err)
	}
	assert.Equal(t, "a\nb\rc\r\n\n", screen.String())
}
