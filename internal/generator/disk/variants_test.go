package disk

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheFolderOfARemovedVariantGoes(t *testing.T) {
	dir := t.TempDir()
	others := tree{"mm_other/mm_0_base.go": header, "mm_other/mm.ld": header, "mm_pro/notes.txt": "mine"}
	others.write(t, dir)
	require.NoError(t, tree{"mm_lite/mm.h": header, "mm_lite/freertos/mm_heap.c": header, "mm_pro/mm.ld": header}.sync(dir))
	assert.FileExists(t, filepath.Join(dir, "mm_lite/freertos/mm_heap.c"))
	require.NoError(t, tree{}.sync(dir))
	assert.Equal(t, others, readTree(t, dir))
	assert.NoDirExists(t, filepath.Join(dir, "mm_lite"))
}
