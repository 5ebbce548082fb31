package bounds

import (
	"bytes"
	"context"
	_ "embed"
	"os"
	"path/filepath"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

//go:embed _main/keep.go
var keepFile []byte

// buildGo links the manager for the S3C2800, as `mmgen build` would.
func (m *Manager) buildGo(ctx context.Context, dir string, o Options) (*follow.Image, []publicCall, error) {
	if o.CPU != "" && o.CPU != arm920t {
		return nil, nil, m.Spec.Errorf("kernel", "kernel is %s, and Go is followed only for the S3C2800; leave out --cpu, or set kernel to c", m.Spec.Kernel)
	}
	l, err := layout.New(m.Spec)
	if err != nil {
		return nil, nil, err
	}
	exported, err := exportedFunctions(m.Files)
	if err != nil {
		return nil, nil, err
	}
	var callers bytes.Buffer
	if err := callsFile(exported).Render(&callers); err != nil {
		return nil, nil, err
	}
	if err := writeFiles(dir, m.Files, map[string][]byte{
		"go.mod":        []byte("module " + managerPackage + "\n\ngo 1.24\n"),
		"go.work":       []byte("go 1.24\n\nuse .\n"), // It hides any workspace that dir may lie in.
		"main/keep.go":  keepFile,
		"main/calls.go": callers.Bytes(),
	}); err != nil {
		return nil, nil, err
	}
	const goHeap = 16 << 10 // The program is never run.
	firmware := filepath.Join(dir, "manager.elf")
	if _, err := toolchain.Build(ctx, l, toolchain.Options{Output: firmware, Dir: dir, Package: "./main", Opt: o.Opt, GoHeap: goHeap}); err != nil {
		return nil, nil, err
	}
	image, err := follow.Open(ctx, firmware, m.Files)
	var calls []publicCall
	for _, e := range exported {
		calls = append(calls, publicCall{name: e.callName(), symbol: "main." + e.callerName(), inHandler: e.inHandler})
	}
	return image, calls, err
}

// callsFile gives each public function a caller of its own, which main keeps.
func callsFile(exported []goFunction) *jen.File {
	f := jen.NewFile("main")
	f.Func().Id("main").Params().BlockFunc(func(body *jen.Group) {
		body.Id("keepHooks").Call()
		for _, e := range exported {
			body.Id("keep").Call(jen.Id(e.callerName()))
		}
	})
	for _, e := range exported {
		f.Add(e.caller())
	}
	return f
}

func writeFiles(dir string, sets ...map[string][]byte) error {
	for _, files := range sets {
		for name, text := range files {
			path := filepath.Join(dir, name)
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
				return err
			}
			if err := os.WriteFile(path, text, 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}
