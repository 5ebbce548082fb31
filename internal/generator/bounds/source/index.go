package source

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// Index knows the source of a linked ELF file. It reads the manager's files where the compiler found them.
type Index struct {
	*debugInfo
	files  map[string]*file // by path; nil for one that is not the manager's
	scopes map[Scope]*Scope
}

// Open reads the debug information of an ELF file. The constants that the manager's comments
// name are those of generated, which is its Go package.
func Open(elfFile string, generated map[string][]byte) (*Index, error) {
	info, err := readDebugInfo(elfFile)
	if err != nil {
		return nil, err
	}
	x := &Index{debugInfo: info, files: map[string]*file{}, scopes: map[Scope]*Scope{}}
	known, found := constantsOf(generated), false
	for _, path := range info.paths() {
		if !disk.Generated(path) {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if x.files[path], err = readFile(path, string(text), known); err != nil {
			return nil, err
		}
		found = true
	}
	if !found {
		return nil, fmt.Errorf("%s names no file of a manager that is on this machine; build it here, with debug information", elfFile)
	}
	return x, nil
}

func (d *debugInfo) paths() (paths []string) {
	seen := map[string]bool{}
	for address := range d.bodies {
		for _, p := range d.Places(address) {
			if !seen[p.File] {
				seen[p.File], paths = true, append(paths, p.File)
			}
		}
	}
	slices.Sort(paths)
	return paths
}

// InManager reports whether p is in a generated file.
func (x *Index) InManager(p Place) bool { return x.files[p.File] != nil }

// ManagerPlace returns the innermost place of an instruction that is in the manager.
func (x *Index) ManagerPlace(address uint32) (_ Place, found bool) {
	places := x.Places(address)
	if i := slices.IndexFunc(places, x.InManager); i >= 0 {
		return places[i], true
	}
	return Place{}, false
}

// Text returns a line of the manager's.
func (x *Index) Text(p Place) string {
	if f := x.files[p.File]; f != nil && 0 < p.Line && p.Line <= len(f.lines) {
		return strings.TrimSpace(f.lines[p.Line-1])
	}
	return ""
}

// CallsHook reports whether the comment above an instruction's line says that it calls a hook.
func (x *Index) CallsHook(address uint32) bool {
	p, found := x.ManagerPlace(address)
	return found && x.files[p.File].hooks[p.Line]
}

// Bytes returns the most bytes that the comment above an instruction's line allows it to copy or clear.
func (x *Index) Bytes(address uint32) (_ int, stated bool) {
	for _, p := range x.Places(address) {
		if f := x.files[p.File]; f != nil {
			if n, stated := f.bytes[p.Line]; stated {
				return n, true
			}
		}
	}
	return 0, false
}
