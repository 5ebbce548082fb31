package gen

import (
	"bytes"
	"fmt"
	"maps"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/assemble"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/templates"
)

const (
	generatedLine = assemble.GeneratedLine
	// filePrefix keeps the manager's files, those of later releases too, apart from the user's own.
	filePrefix = "mm_"
	// templatePackage is the name that the templates are written under.
	templatePackage = "mem"
)

// specFiles write the parts of the manager that depend on the spec. They are
// folded with the templates, so they may use flags and declare more than is used.
var specFiles = map[string]assemble.Writer{
	"base_doc.go":         writeDoc,
	"base_config.go":      writeConfig,
	"base_regions.go":     writeRegions,
	"raw_calls.go":        writeRawPools,
	"tasks_pools.go":      writePools,
	"types_calls.go":      writeTypedCalls,
	"queues_tables.go":    writeQueues,
	"heap_tables.go":      writeHeapTables,
	"monitoring_names.go": writeMonitor,
}

func managerFiles(l *layout.Layout) (map[string][]byte, error) {
	sources, err := assemble.Render(l, specFiles)
	if err != nil {
		return nil, err
	}
	maps.Copy(sources, templates.Manager())
	contents := map[string][]string{}
	for _, layer := range layers {
		contents[layer.file()] = layer.sources()
		// Of that layer, TinyGo needs only the port. The rest is folded all the same, which keeps what it calls for the suite to test.
		if layer.name == layerForC {
			contents[layer.file()] = []string{"c_lock.go", "c_sleep.go"}
		}
	}
	files, err := assemble.Files(l.Spec.Package, sources, l.Flags(), contents)
	if !l.TwoCompilers() {
		for name, text := range files {
			files[name] = bytes.Replace(text, []byte("//go:build !tinygo\n\n"), nil, 1)
		}
	}
	return files, err
}

// comment adds one line of comment. Jennifer would take text that starts like a
// comment as one already, and a spec's text may start with anything.
func comment(f *jen.File, format string, args ...any) {
	f.Comment("// " + fmt.Sprintf(format, args...))
}
