package templates

import (
	"embed"
	"io/fs"
)

//go:embed internal/probe
var probes embed.FS

// Probes returns the programs that measure a manager, under internal/probe. They lie
// here so that they compile against internal/mem. Their content is no part of mmgen's API.
func Probes() fs.FS { return probes }
