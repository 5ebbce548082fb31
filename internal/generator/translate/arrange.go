package translate

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// The file has four parts: the types, the variables, the static functions and the public ones. The first three go through the layers in order.
// The types cannot stay with their layers' functions, since the first layer's state holds those of all the others.

// An arranger writes each declaration once, after those that it needs.
type arranger struct {
	*translator
	out     ctext.Lines
	placed  map[*decl]bool
	last    *decl
	forward map[*decl]bool // the functions that have a prototype
}

func (t *translator) arrange() string {
	a := &arranger{translator: t, placed: map[*decl]bool{}, forward: map[*decl]bool{}}
	for layer := range t.Layers {
		a.placeTypes(layer)
	}
	a.section("Variables", "", func() {
		for _, d := range t.decls {
			if _, isVariable := d.object.(*types.Var); isVariable {
				a.place(d)
			}
		}
	})
	for layer := range t.Layers {
		a.placeFunctions(layer)
	}
	a.placePublicFunctions()
	g := t.glossary()
	var lines ctext.Lines
	for _, line := range a.out {
		wasComment := line.Code == "" && line.Comment != ""
		line.Comment = g.inC(line.Comment)
		switch {
		case line.Code != "" || line.Comment != "":
			lines = append(lines, line)
		case !wasComment:
			lines.Gap()
		}
	}
	opening := ctext.Lines{{Comment: g.inC(t.Opening)}}
	code := lines.String()
	return opening.String() + "\n" + t.Preamble + "\n" + t.helpersFor(code) + code
}

// section writes a heading and an opening comment, and what write writes. It leaves out a section that would be empty.
func (a *arranger) section(title, opening string, write func()) (written bool) {
	before := a.out
	a.out, a.last = nil, nil
	write()
	body := a.out
	a.out = before
	if len(body) == 0 {
		return false
	}
	a.out.Gap()
	a.out.Add("/* ---- %s ---- */", title)
	a.out.Gap()
	a.out.Comment(opening)
	a.out.Gap()
	a.out = append(a.out, body...)
	return true
}

func (a *arranger) placeTypes(layer int) {
	written := a.section("Constants and types: "+a.Layers[layer].Title, a.openings[layer], func() {
		for _, d := range a.decls {
			_, isVariable := d.object.(*types.Var)
			if d.layer == layer && d.function() == nil && !isVariable && !a.holdsLaterLayers(d) {
				a.place(d)
			}
		}
	})
	if written {
		a.openings[layer] = ""
	}
}

// holdsLaterLayers reports whether d is the type of a variable, and needs those of later layers. It then waits for its variable.
func (a *arranger) holdsLaterLayers(d *decl) bool {
	return slices.ContainsFunc(d.needs, func(part *decl) bool { return part.layer > d.layer }) &&
		slices.ContainsFunc(a.decls, func(v *decl) bool { return v != d && v.needed && v.object.Type() == d.object.Type() })
}

// place writes a constant, a type or a variable. The members of an enum go together.
func (a *arranger) place(d *decl) {
	if a.placed[d] || !d.needed {
		return
	}
	a.placed[d] = true
	for _, needed := range d.needs {
		a.place(needed)
	}
	continuesGroup := a.last != nil && a.last.group == d.group
	if !continuesGroup {
		a.begin(d)
	}
	if !continuesGroup && d.group.Lparen.IsValid() {
		a.out.Comment(d.group.Doc.Text())
	}
	if d.isEnumerator() {
		a.placeEnum(d)
	} else {
		a.out = append(a.out, d.lines...)
	}
	a.last = d
	for _, member := range a.decls { // An enum follows its type.
		if member.isEnumerator() && member.object.Type() == d.object.Type() && member.layer == d.layer {
			a.place(member)
		}
	}
}

func (a *arranger) placeEnum(first *decl) {
	a.out.Add("enum {")
	for _, d := range a.decls {
		if d.group == first.group && d.needed && d.isEnumerator() {
			a.placed[d] = true
			a.out.Nest(d.lines)
		}
	}
	a.out.Add("};")
}

func (a *arranger) begin(d *decl) {
	a.out.Gap()
	a.out.Comment(d.remark)
	a.out.Gap()
}

// placeFunctions writes a layer's functions, each after those that it calls. Only a
// function of a later layer, or one that is part of a cycle, needs a prototype.
func (a *arranger) placeFunctions(layer int) {
	var order, ahead []*decl
	var visit func(d *decl)
	visit = func(d *decl) {
		a.placed[d] = true
		for _, callee := range d.needs {
			if a.isStaticIn(layer, callee) && !a.placed[callee] {
				visit(callee)
			}
		}
		for _, callee := range d.needs {
			isAhead := callee.layer > layer || callee.layer == layer && callee != d && !slices.Contains(order, callee)
			if callee.prototype != "" && isAhead && !a.forward[callee] {
				a.forward[callee] = true
				ahead = append(ahead, callee)
			}
		}
		order = append(order, d)
	}
	for _, standsAlone := range []bool{true, false} { // A file that needs no other stays in one piece.
		for _, d := range a.decls {
			if a.isStaticIn(layer, d) && !a.placed[d] && a.standsAlone(d.file) == standsAlone {
				visit(d)
			}
		}
	}
	a.section("Functions: "+a.Layers[layer].Title, a.openings[layer], func() {
		if len(ahead) > 0 {
			a.out.Comment("These are defined further on.")
		}
		slices.SortStableFunc(ahead, func(x, y *decl) int { return x.layer - y.layer })
		for _, d := range ahead {
			a.out.Add("%s", d.prototype)
		}
		for _, d := range order {
			a.begin(d)
			a.out = append(a.out, d.lines...)
		}
	})
}

func (a *arranger) isStaticIn(layer int, d *decl) bool {
	return d.function() != nil && d.needed && d.layer == layer && !a.isPublic(d)
}

// standsAlone reports whether a file's static functions call no others of their layer.
func (a *arranger) standsAlone(file *ast.File) bool {
	for _, d := range a.decls {
		if d.file == file && a.isStaticIn(d.layer, d) &&
			slices.ContainsFunc(d.needs, func(callee *decl) bool { return callee.file != file && a.isStaticIn(d.layer, callee) }) {
			return false
		}
	}
	return true
}

// placePublicFunctions writes them in the header's order.
func (a *arranger) placePublicFunctions() {
	public := slices.DeleteFunc(slices.Clone(a.decls), func(d *decl) bool { return !d.needed || !a.isPublic(d) })
	slices.SortFunc(public, func(x, y *decl) int { return a.header.Functions[x.name].Number - a.header.Functions[y.name].Number })
	a.section("The functions of "+a.Prefix+".h", "", func() {
		for _, d := range public {
			a.begin(d)
			a.out = append(a.out, d.lines...)
		}
	})
}
