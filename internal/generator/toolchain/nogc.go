package toolchain

import (
	"embed"
	"maps"
)

// noGC holds replacements for the parts of TinyGo's runtime that allocate in order
// to compare errors. With them, == and errors.Is link without a garbage collector.
//
//go:embed all:_nogc
var noGC embed.FS

// replaced renames the originals out of the way.
var replaced = []edit{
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
	return t.edit(files, replaced)
}
