package gen

import (
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/testgen"
)

func filesOf(t *testing.T, text string) (*spec.Spec, map[string][]byte) {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte("package: mem\npools: [{size: 8, count: 2}]\n"+text))
	require.NoError(t, err)
	files, err := Files(s)
	require.NoError(t, err)
	return s, files
}

func TestHeaderOpensEveryFile(t *testing.T) {
	for _, text := range []string{"kernel: c\ntarget: tinygo\n", "target: s3c2800\n"} {
		_, plain := filesOf(t, text)
		_, files := filesOf(t, text+"header: |\n  SPDX-License-Identifier: MIT\n\n  Example Ltd\n")
		require.Len(t, files, len(plain))
		for name, body := range plain {
			want := "/* SPDX-License-Identifier: MIT\n\n   Example Ltd */\n\n"
			if path.Ext(name) == ".go" {
				want = "// SPDX-License-Identifier: MIT\n//\n// Example Ltd\n\n"
			}
			assert.Equal(t, want+string(body), string(files[name]), name)
		}
	}
}

func TestHeaderStaysAComment(t *testing.T) {
	hostile := []string{
		"*/ oops /*", "/", "*", "/*/", "a *\\\n/ oops", "a /\\\n* b", "a *??/\n/ oops", "???/", "ends in \\", "a \\ \nb",
		"a\roops\r\noops\u2028oops", "\x00\ufeff\xff\u202e 버퍼", " \n\tindented\n\n", "#error oops", "\"'",
		"//go:build ignore", "go:build ignore //go:build ignore", "+build ignore", "// +build ignore", "a +build b",
		"//go:generate false", "go:generate false", "//go:debug panicnil=1", "//line other.go:1", "Package mem is wrong.",
	}
	dir := t.TempDir()
	write := func(name string, text []byte) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	run := func(tool string, args ...string) string {
		cmd := exec.Command(testenv.Tool(t, tool), args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s\n%s", cmd, out)
		return string(out)
	}

	write("go.mod", []byte("module mem\n\ngo 1.22\n"))
	var inC []byte
	for i, header := range hostile {
		files := map[string][]byte{"a.go": []byte("package mem\n"), "a.h": nil}
		addHeader(files, header)
		tree, err := parser.ParseFile(token.NewFileSet(), "", files["a.go"], parser.ParseComments)
		require.NoError(t, err, header)
		assert.Nil(t, tree.Doc, header)
		formatted, err := format.Source(files["a.go"])
		require.NoError(t, err)
		assert.Equal(t, string(formatted), string(files["a.go"]))
		write(string(rune('a'+i))+".go", files["a.go"])
		inC = append(append(inC, files["a.h"]...), "kept = 1;\n"...)
	}
	assert.Equal(t, "[]\n", run("go", "list", "-f", "{{.IgnoredGoFiles}}"))
	assert.Empty(t, run("go", "vet"))
	assert.Empty(t, run("go", "generate", "-n"))

	write("all.h", inC)
	assert.Equal(t, strings.Repeat("kept = 1;\n", len(hostile)), run("gcc", "-E", "-P", "-std=c99", "-Wall", "-Werror", "all.h"))
	run("arm-none-eabi-as", "-o", "empty.o", os.DevNull)
	for _, linker := range []string{"arm-none-eabi-ld", "ld.lld-19"} {
		assert.Empty(t, run(linker, "-r", "-T", "all.h", "-o", "linked.o", "empty.o"))
	}
}

func TestTestsFalseLeavesOutTheSuiteAlone(t *testing.T) {
	s, want := filesOf(t, "target: s3c2800\n")
	l, err := layout.New(s)
	require.NoError(t, err)
	suite, err := testgen.Files(l)
	require.NoError(t, err)
	require.NotEmpty(t, suite)
	for name := range suite {
		delete(want, name)
	}
	_, files := filesOf(t, "target: s3c2800\ntests: false\n")
	assert.Equal(t, slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(files)))
	for name, text := range files {
		assert.NotContains(t, string(text), "func SelfTest", name)
	}
}
