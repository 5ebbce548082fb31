package main

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNewlinesDropOneCRBeforeEachLF(t *testing.T) {
	var screen strings.Builder
	w := &newlines{to: bufio.NewWriter(&screen)}
	for _, part := range []string{"a\r", "\nb\rc\r\r\n", "\n"} {
		_, err := w.Write([]byte(part))
		require.NoError(t, err)
	}
	require.NoError(t, w.to.Flush())
	assert.Equal(t, "a\nb\rc\r\n\n", screen.String())
}
