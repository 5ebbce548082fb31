package gen

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/assemble"
	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/translate"
	"github.com/mmgen/mmgen/templates"
)

// layerForC is the layer that is only translated. In C it takes the place of the ports, which follow it.
const layerForC = "c"

// flagsInC differ from those of the Go package of the same spec, which is built for tests on a workstation.
var flagsInC = map[string]bool{
	"inC": true, "hasSuite": false, "twoCompilers": true, "usesMemset": true,
	"masksInterrupts": true, "linkerAligns": true, "callersDie": true,
}

var titlesInC = map[string]string{"raw": "raw pools", layerForC: "the port"}

// managerInC returns mm.c, which is the manager's Go, folded and translated.
func managerInC(l *layout.Layout, header string) ([]byte, error) {
	// The text must not depend on where it is written, since build --lib makes it again.
	s := *l.Spec.WithoutTypes()
	s.Package, s.Language = templatePackage, ""
	l, err := layout.New(&s)
	if err != nil {
		return nil, err
	}
	p, flags := prefix(s.CPrefix()), l.Flags()
	maps.Copy(flags, flagsInC)
	source := translate.Source{Preamble: preambleInC(l), Header: header, Prefix: string(p), Names: specNamesInC(l)}
	if source.Opening, err = openingInC(l, flags); err != nil {
		return nil, err
	}
	if source.Layers, err = layersInC(l, flags); err != nil {
		return nil, err
	}
	text, err := translate.ToC(source)
	if err != nil {
		return nil, fmt.Errorf("this is a fault in mmgen: %w", err)
	}
	return []byte(generatedLineInC + text), nil
}

// layersInC folds the layers up to the one that is for C.
func layersInC(l *layout.Layout, flags map[string]bool) (list []translate.Layer, _ error) {
	p := prefix(l.Spec.CPrefix())
	all, err := assemble.Render(l, specFiles)
	if err != nil {
		return nil, err
	}
	for name, text := range templates.Manager() {
		all[name] = []byte(p.apply(string(text)))
	}
	delete(all, "base_doc.go")
	maps.DeleteFunc(all, func(name string, _ []byte) bool {
		return strings.HasPrefix(name, "host_") || strings.HasPrefix(name, "tinygo_")
	})
	folded, err := fold.Package(all, flags)
	for _, layer := range layers {
		inC := translate.Layer{Title: p.apply(cmp.Or(titlesInC[layer.name], layer.name))}
		for _, name := range layer.sources() {
			if folded[name] != nil {
				inC.Files = append(inC.Files, translate.File{Name: name, Text: folded[name]})
			}
		}
		list = append(list, inC)
	}
	return list, err
}

// specNamesInC has the names that the header makes from the spec's, by rules of its own.
func specNamesInC(l *layout.Layout) map[string]string {
	p, names := prefix(l.Spec.CPrefix()), map[string]string{}
	for _, pool := range l.Pools {
		names[poolConstant(pool)] = p.apply("MM_POOL_") + strings.ToUpper(pool.Symbol)
	}
	for _, queue := range l.Spec.Queues {
		names[queueConstant(queue)] = p.apply("MM_QUEUE_") + strings.ToUpper(queue.Symbol)
	}
	for _, pool := range l.Raw {
		names["Get"+pool.Ident] = p.apply("mm_get_") + pool.Symbol
		names["Free"+pool.Ident] = p.apply("mm_free_") + pool.Symbol
	}
	return names
}

// preambleInC has the includes. It also refuses a compiler whose int could not add two of the manager's sizes.
func preambleInC(l *layout.Layout) string {
	text := prefix(l.Spec.CPrefix()).apply("#include <limits.h>\n\n#include \"mm.h\"\n")
	text += `
/* GCC may copy 64-bit values through the FPU, which is often off, and which no handler should touch. */
#if defined(__arm__) && defined(__ARM_FP) && !defined(__clang__) && __GNUC__ >= 9
#pragma GCC target("general-regs-only")
#endif
`
	const shortestIntMax = 1<<15 - 1
	if 2*l.RAM > shortestIntMax {
		text += fmt.Sprintf("\n#if INT_MAX <= %d\n#error \"With a 16-bit int, a manager may have at most 16 KiB.\"\n#endif\n", shortestIntMax)
	}
	return text
}
