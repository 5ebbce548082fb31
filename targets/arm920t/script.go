package arm920t

import (
	"bytes"
	"embed"
	"fmt"
	"text/template"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// The names of the generated linker scripts.
const (
	FragmentFile = "mm.ld"      // to INCLUDE in a product's own script
	ScriptFile   = "s3c2800.ld" // a complete script
)

//go:embed scripts/*.tmpl
var scriptFiles embed.FS

var scripts = template.Must(template.New("").Funcs(template.FuncMap{
	"hex": func(n int64) string { return fmt.Sprintf("0x%08x", n) },
}).ParseFS(scriptFiles, "scripts/*.tmpl"))

// scriptData is what the templates read.
type scriptData struct {
	*memoryMap
	Board                           spec.Board
	Flash                           span      // empty for a program loaded into RAM
	Mappings                        []mapping // none if the MMU stays off
	PLLCON                          int64
	Stack, InterruptStack, MMUTable int
}

// Files returns the linker scripts of a layout, by name, or none for another target.
// What overlaps or does not fit on the board is an error at the spec's key.
func Files(l *layout.Layout) (map[string][]byte, error) {
	if l.Spec.Target != spec.TargetS3C2800 {
		return nil, nil
	}
	m, err := place(l.Spec, l.Sections)
	if err != nil {
		return nil, err
	}
	board := l.Spec.Board
	data := scriptData{
		memoryMap: m, Board: board, Mappings: m.mappings(), PLLCON: pllcon(board.CrystalHz),
		Stack: stackBytes, InterruptStack: interruptStackBytes, MMUTable: mmuTableBytes,
	}
	if board.Boot == spec.BootFlash {
		data.Flash = spanOf(m.bank("flash0"))
	}
	files := make(map[string][]byte)
	for _, name := range []string{FragmentFile, ScriptFile} {
		var text bytes.Buffer
		if err := scripts.ExecuteTemplate(&text, name+".tmpl", data); err != nil {
			return nil, err
		}
		files[name] = text.Bytes()
	}
	return files, nil
}

// pllcon is the PLL setting that makes 200 MHz of a 6, 8 or 10 MHz crystal.
// The PLL multiplies by (M+8) / (P+2); M+8 is 100, so P+2 must leave 2 MHz.
func pllcon(crystalHz int) int64 {
	const m = 100 - 8
	p := int64(crystalHz)/2_000_000 - 2
	return m<<12 | p<<4
}
