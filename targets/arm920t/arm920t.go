// Package arm920t holds all that mmgen knows about the S3C2800 and its ARM920T
// core: where the manager's sections go, the linker scripts, and the TinyGo port.
package arm920t

import (
	"embed"
	"io/fs"
)

// The underscore keeps the go command out of files that only TinyGo can build.
//
//go:embed all:_port
var port embed.FS

// Port returns the files that, laid over a TinyGo root, add the S3C2800 to it.
// A file replaces TinyGo's of the same name.
func Port() fs.FS {
	root, err := fs.Sub(port, "_port")
	if err != nil {
		panic(err) // the name is a valid constant
	}
	return root
}
