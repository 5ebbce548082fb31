package translate

import (
	"go/types"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// The file has three parts: the types, the variables and the functions. Each goes through the layers in order.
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
	return opening.String() + "\n" + t.Preamble + "\n" + t.helperText() + lines.String()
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
	written := a.section("Types: "+a.Layers[layer].Title, a.openings[layer], func() {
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
			if callee.function() != nil && callee.layer == layer && !a.placed[callee] {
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
	for _, d := range a.decls {
		if d.function() != nil && d.layer == layer && d.needed && !a.placed[d] {
			visit(d)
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
