package toolchain

import (
	"bytes"
	"embed"
	"fmt"
	"maps"
	"os"
	"path/filepath"
)

// noGC holds replacements for the parts of TinyGo's runtime that allocate in order
// to compare errors. With them, == and errors.Is link without a garbage collector.
//
//go:embed all:_nogc
var noGC embed.FS

// replaced renames the originals out of the way.
var replaced = []struct{ file, from, to string }{
	{"src/runtime/interface.go", "func interfaceEqual(", "func allocatingInterfaceEqual("},
	{"src/internal/reflectlite/type.go", "func (t *RawType) String(", "func (t *RawType) allocatingString("},
	{"src/internal/reflectlite/type.go", "func (e *TypeError) Error(", "func (e *TypeError) allocatingError("},
}

// addNoGC adds those replacements to the files of an overlay.
func (t *TinyGo) addNoGC(files map[string][]byte) error {
	ours, err := readAll(noGC, "_nogc")
	if err != nil {
		return err
	}
	maps.Copy(files, ours)
	for _, r := range replaced {
		path, text := filepath.Join(t.Root, r.file), files[r.file]
		if text == nil {
			if text, err = os.ReadFile(path); err != nil {
				return err
			}
		}
		if !bytes.Contains(text, []byte(r.from)) {
			return fmt.Errorf("%s is not that of TinyGo %s; %s", path, TinyGoVersion, installTinyGo)
		}
		files[r.file] = bytes.Replace(text, []byte(r.from), []byte(r.to), 1)
	}
	return nil
}
