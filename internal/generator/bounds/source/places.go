// Package source leads from an instruction to the lines that it was compiled from, and to
// what the comments there say: how often a loop goes round, and which calls are hooks.
package source

import (
	"debug/dwarf"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
)

// Place is a line of a function. An instruction has several if it was inlined.
type Place struct {
	Function string
	File     string
	Line     int // zero if the compiler made the instruction out of several lines

	copy *body
}

func (p Place) String() string { return fmt.Sprintf("%s:%d", filepath.Base(p.File), p.Line) }

// A body is a function, or one inlined copy of it.
type body struct {
	function  string
	caller    Place // zero unless it is inlined
	discarded bool  // by the linker
}

// debugInfo has the innermost body and the line of each address.
type debugInfo struct {
	data   *dwarf.Data
	bodies map[uint32]*body
	lines  map[uint32]Place
}

// alignment is that of Thumb's instructions, and so of all.
const alignment = 2

func readDebugInfo(file string) (*debugInfo, error) {
	f, err := elf.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	d := &debugInfo{bodies: map[uint32]*body{}, lines: map[uint32]Place{}}
	if d.data, err = f.DWARF(); err != nil {
		return nil, fmt.Errorf("%s has no debug information that can be read: %w", file, err)
	}
	if err := d.readEntries(d.data.Reader(), nil, nil); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return d, nil
}

// readEntries reads a list of entries with their children. They lie in the body outer, if in any.
func (d *debugInfo) readEntries(entries *dwarf.Reader, outer *body, files []*dwarf.LineFile) error {
	for {
		entry, err := entries.Next()
		if err != nil || entry == nil || entry.Tag == 0 {
			return err
		}
		inner := outer
		switch entry.Tag {
		case dwarf.TagCompileUnit:
			files, err = d.readLines(entry)
		case dwarf.TagSubprogram:
			inner = d.newBody(entry)
			err = d.claim(entry, inner)
		case dwarf.TagInlinedSubroutine:
			if outer != nil && !outer.discarded {
				inner = d.newBody(entry)
				inner.caller = callSite(entry, outer, files)
				err = d.claim(entry, inner)
			}
		}
		if err == nil && entry.Children {
			err = d.readEntries(entries, inner, files)
		}
		if err != nil {
			return err
		}
	}
}

func (d *debugInfo) readLines(unit *dwarf.Entry) ([]*dwarf.LineFile, error) {
	table, err := d.data.LineReader(unit)
	if table == nil || err != nil {
		return nil, err
	}
	discarded := false
	for last := (dwarf.LineEntry{EndSequence: true}); ; {
		var row dwarf.LineEntry
		if err := table.Next(&row); errors.Is(err, io.EOF) {
			return table.Files(), nil
		} else if err != nil {
			return nil, err
		}
		if last.EndSequence {
			discarded = row.Address == 0 // The linker moves there what it leaves out.
		} else if !discarded && last.File != nil {
			for at := last.Address; at < row.Address; at += alignment {
				d.lines[uint32(at)] = Place{File: last.File.Name, Line: last.Line}
			}
		}
		last = row
	}
}

// claim gives b the addresses of its entry. The bodies that are inlined into b come later, and take theirs from it.
func (d *debugInfo) claim(entry *dwarf.Entry, b *body) error {
	ranges, err := d.data.Ranges(entry)
	b.discarded = len(ranges) > 0 && ranges[0][0] == 0
	for _, r := range ranges {
		for at := r[0]; at < r[1] && !b.discarded; at += alignment {
			d.bodies[uint32(at)] = b
		}
	}
	return err
}

func callSite(inlined *dwarf.Entry, outer *body, files []*dwarf.LineFile) Place {
	line, _ := inlined.Val(dwarf.AttrCallLine).(int64)
	p := Place{Function: outer.function, Line: int(line), copy: outer}
	if i, has := inlined.Val(dwarf.AttrCallFile).(int64); has && int(i) < len(files) && files[i] != nil {
		p.File = files[i].Name
	}
	return p
}

// newBody looks up the function that an entry is a copy of.
func (d *debugInfo) newBody(entry *dwarf.Entry) *body {
	if origin, has := entry.Val(dwarf.AttrAbstractOrigin).(dwarf.Offset); has {
		r := d.data.Reader()
		r.Seek(origin)
		if original, _ := r.Next(); original != nil {
			return d.newBody(original)
		}
	}
	name, _ := entry.Val(dwarf.AttrName).(string)
	return &body{function: ShortName(name)}
}

var importPath = regexp.MustCompile(`[^(*\[]*/|[(*)]`)

// ShortName turns a symbol such as (*example.com/app/mem.search).pause into mem.search.pause.
func ShortName(symbol string) string { return importPath.ReplaceAllString(symbol, "") }

// Places returns where an instruction comes from, the innermost place first.
func (d *debugInfo) Places(address uint32) (places []Place) {
	b := d.bodies[address]
	if b == nil {
		return nil
	}
	p := d.lines[address]
	for p.Function, p.copy = b.function, b; p.copy != nil; p = p.copy.caller {
		places = append(places, p)
	}
	return places
}
