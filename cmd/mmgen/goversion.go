package main

import (
	"bytes"
	"fmt"
	goversion "go/version"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// goLine does the work of x/mod. Were mmgen to import another module, go generate
// would stop for go mod tidy in each module that takes mmgen from a clone.
var goLine = regexp.MustCompile(`(?m)^[ \t]*go[ \t]+(\d[\w.]*)`)

// warnOfOldGo tells why the package in dir will not compile, if its module asks for too old a Go.
func warnOfOldGo(w io.Writer, dir string) {
	path, text := enclosingModule(dir)
	if path == "" {
		return
	}
	line, has := 1, "no go line"
	if at := goLine.FindSubmatchIndex(text); at != nil {
		asked := string(text[at[2]:at[3]])
		if goversion.Compare("go"+asked, "go"+layout.LeastGo) >= 0 {
			return
		}
		line, has = 1+bytes.Count(text[:at[0]], []byte("\n")), "go "+asked
	}
	fmt.Fprintf(w, "%s:%d: warning: the module has %s, and the generated package needs Go %s or later to compile; run 'go mod edit -go=%[4]s'\n",
		path, line, has, layout.LeastGo)
}

// enclosingModule returns the nearest go.mod at or above dir, which need not exist yet.
func enclosingModule(dir string) (path string, text []byte) {
	dir, err := filepath.Abs(dir)
	for below := ""; err == nil && dir != below; below, dir = dir, filepath.Dir(dir) {
		path := filepath.Join(dir, "go.mod")
		if text, err := os.ReadFile(path); err == nil {
			return path, text
		}
	}
	return "", nil
}
