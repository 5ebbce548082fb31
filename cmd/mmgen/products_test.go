package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestProductScripts(t *testing.T) { runCompilingScripts(t, "testdata/products") }

func TestBuildLinksTheChosenVariant(t *testing.T) {
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
	dir := t.TempDir()
	t.Chdir(dir)
	require.NoError(t, os.Mkdir("mem", 0o777))
	for name, text := range map[string]string{
		"go.mod": "module product\n\ngo 1.22\n",
		"mem/mmgen.yaml": "version: 2\ntests: false\nkernel: none\npools: [{name: frame, size: 8, count: 1}]\n" +
			"variants: {lite: , pro: {target: s3c2800, pools: [{name: frame, size: 777}]}}",
		"main.go": `package main
import "product/mem"
func main() {
	mem.Init()
	_, data, _ := mem.System.Take(mem.PoolFrame, mem.NoWait)
	println(len(data), "bytes")
}`,
	} {
		require.NoError(t, os.WriteFile(filepath.FromSlash(name), []byte(text), 0o666))
	}
	var out bytes.Buffer
	for _, args := range [][]string{
		{"generate", "mem"},
		{"build", "--spec", "mem", "--variant", "pro", "-o", "pro.bin"},
		{"run", "--spec", "mem", "--variant", "pro", "pro.bin"},
	} {
		cmd := rootCommand()
		cmd.SetArgs(args)
		cmd.SetOut(&out)
		require.NoError(t, cmd.Execute())
	}
	assert.Contains(t, out.String(), "777 bytes")
}
