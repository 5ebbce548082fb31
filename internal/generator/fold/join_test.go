package fold

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestJoin(t *testing.T) {
	for name, c := range map[string]struct {
		parts []string
		want  string
	}{
		"the first head, and the bodies in order": {
			[]string{"//go:build a\n\n// Package p is first.\npackage p\n\n// Z is.\nvar Z int\n", "//go:build b\n\npackage p\n\n// A note.\n\n// A is.\nvar A int\n"},
			"//go:build a\n\n// Package p is first.\npackage p\n\n// Z is.\nvar Z int\n\n// A note.\n\n// A is.\nvar A int\n",
		},
		"one import": {
			[]string{"package p\n", "package p\n\nimport (\n\t\"os\"\n)\n\nvar A os.File\n", "package p\n\nimport \"os\"\n\nvar B os.File\n"},
			"package p\n\nimport \"os\"\n\nvar A os.File\n\nvar B os.File\n",
		},
		"imports keep their names and comments": {
			[]string{"package p\n\nimport _ \"unsafe\" // for linkname\n\nvar A int\n", "package p\n\nimport \"os\"\nimport r \"io\"\n\n// B is.\nvar B int\n"},
			"package p\n\nimport (\n\tr \"io\"\n\t\"os\"\n\t_ \"unsafe\" // for linkname\n)\n\nvar A int\n\n// B is.\nvar B int\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var parts [][]byte
			for _, part := range c.parts {
				parts = append(parts, []byte(part))
			}
			got, err := Join(parts)
			require.NoError(t, err)
			assert.Equal(t, c.want, string(got))
		})
	}
}

func TestJoinRefusesWhatIsNotGo(t *testing.T) {
	for _, part := range []string{"var A int\n", "package p\n\nfunc {\n"} {
		_, err := Join([][]byte{[]byte("package p\n"), []byte(part)})
		assert.Error(t, err, part)
	}
}
