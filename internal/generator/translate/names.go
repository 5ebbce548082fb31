package translate

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var keywords = strings.Fields(`asm auto bool char double do enum extern false float inline int long register
	restrict short signed sizeof static true typedef typeof union unsigned void volatile while`)

// libraryNames are those of the C library that a variable would hide from a reader.
var libraryNames = []string{"free"}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// snake turns inUse into in_use.
func snake(name string) string { return strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2")) }

// key names a Go declaration in the vocabulary: f, T.f or bits.f.
func key(object types.Object) string {
	switch {
	case receiverName(object) != "":
		return receiverName(object) + "." + object.Name()
	case object.Pkg() != nil && object.Pkg().Path() != "manager":
		return object.Pkg().Name() + "." + object.Name()
	}
	return object.Name()
}

func receiverName(object types.Object) string {
	function, ok := object.(*types.Func)
	if !ok || function.Signature().Recv() == nil {
		return ""
	}
	return typeName(pointee(function.Signature().Recv().Type()))
}

// chooseNames gives each declaration its name in C. The header's names go first, then
// the plain ones, and last the methods', which have the most to choose from.
func (t *translator) chooseNames() {
	t.taken = map[string]bool{}
	for _, name := range slices.Concat(keywords, libraryNames, helperNames()) {
		t.taken[name] = true
	}
	for _, d := range t.decls {
		d.name, _ = d.directive("export")
		if d.name != "" && !t.isPublic(d) && d.function().Body != nil {
			panic(t.refuse(d.node, "the header has no prototype of %s", d.name))
		}
		t.taken[d.name] = true
	}
	for _, d := range t.decls {
		d.name = cmp.Or(d.name, t.nameInHeader(d))
	}
	for name := range t.header.Names {
		t.taken[name] = t.taken[name] || t.hasPrefix(name)
	}
	namesakes := map[string]int{}
	for _, d := range t.decls {
		namesakes[snake(d.namesake.Name())]++
	}
	for _, methods := range []bool{false, true} {
		for _, d := range t.decls {
			if d.name == "" && !t.isBuiltIn(d.object) && (receiverName(d.object) != "") == methods {
				d.name = firstFree(t.candidates(d, namesakes), func(name string) bool { return t.taken[name] })
				t.taken[d.name] = true
			}
		}
	}
}

func (t *translator) hasPrefix(name string) bool {
	return strings.HasPrefix(strings.ToLower(name), t.Prefix+"_")
}

// nameInHeader returns what the header calls an exported declaration, or "" if it has no such thing.
func (t *translator) nameInHeader(d *decl) string {
	name, goName := t.Names[key(d.namesake)], d.namesake.Name()
	if name != "" || !d.namesake.Exported() && headerNames[goName] == "" {
		return name
	}
	names := []string{cmp.Or(headerNames[goName], snake(goName)), snake(receiverName(d.object) + goName)}
	for _, name := range names {
		name = t.Prefix + "_" + name
		if _, isConstant := d.object.(*types.Const); isConstant {
			name = strings.ToUpper(name)
		}
		_, isFunction := t.header.Functions[name]
		if t.header.Names[name] && isFunction == (d.function() != nil) && !t.taken[name] {
			t.taken[name] = isFunction
			return name
		}
	}
	return ""
}

// isInHeader reports whether the header has d's definition, or its prototype.
func (t *translator) isInHeader(d *decl) bool { return t.header.Names[d.name] && t.hasPrefix(d.name) }

// candidates returns the names that would suit d, the best first.
func (t *translator) candidates(d *decl, namesakes map[string]int) []string {
	name, receiver := snake(d.namesake.Name()), receiverName(d.object)
	if better := betterNames[key(d.namesake)]; better != "" {
		return []string{better}
	}
	switch d.object.(type) {
	case *types.Const:
		return []string{strings.ToUpper(name)}
	case *types.TypeName:
		if isStructInC(d.object.Type()) {
			return []string{"struct " + name}
		}
		return []string{name + "_t"}
	}
	if receiver == "" {
		return []string{name}
	}
	names := []string{cmp.Or(stems[receiver], snake(receiver)) + "_" + name, snake(receiver) + "_" + name}
	if strings.Contains(name, "_") && namesakes[name] == 1 {
		return append([]string{name}, names...) // It says enough by itself.
	}
	return names
}

// firstFree returns the first of some names that is not taken, or else the first with a number after it.
func firstFree(names []string, taken func(string) bool) string {
	for _, name := range names {
		if name != "" && !taken(name) {
			return name
		}
	}
	for n := 2; ; n++ {
		if name := names[0] + strconv.Itoa(n); !taken(name) {
			return name
		}
	}
}

func fieldName(field *types.Var) string {
	name := snake(field.Name())
	if slices.Contains(keywords, name) {
		return cmp.Or(betterNames[name], name+"_")
	}
	return name
}

// nounFor returns a name for a variable of which only the type is known.
func nounFor(typ types.Type) string {
	switch {
	case isError(typ):
		return "err"
	case typeName(pointee(typ)) != "":
		return snake(typeName(pointee(typ)))
	case isSlice(typ):
		return "bytes"
	case isPointer(typ):
		return "data"
	}
	return "value"
}
