package translate

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// docText returns the comment above the declaration. The header documents a public function.
func (w *writer) docText() string {
	if w.isPublic(w.decl) {
		return ""
	}
	if spec, ok := w.decl.node.(*ast.ValueSpec); ok && spec.Names[0].Pos() != w.decl.object.Pos() {
		return "" // The first name of the line has the comment.
	}
	return respell(w.decl.doc().Text(), w.decl.namesake)
}

var (
	// leadingVerb matches what needs the name before it: "is", and for data "has".
	leadingVerb = regexp.MustCompile(`^(is|has)\s+`)
	// comparison matches what likens a function to another.
	comparison = regexp.MustCompile(`^\w+\s+(for|in|on|with|at|and|when)\b`)
)

// respell is for a comment that starts with a name, as in Go. In C it starts with what follows.
func respell(doc string, subject types.Object) string {
	rest, found := strings.CutPrefix(doc, subject.Name()+" ")
	if !found || strings.HasPrefix(rest, "and ") {
		return doc
	}
	_, isFunction := subject.(*types.Func)
	if verb := leadingVerb.FindString(rest); verb != "" && (verb[0] == 'i' || !isFunction) {
		rest = rest[len(verb):]
		first := ctext.Identifier.FindString(rest)
		if first != strings.ToLower(first) && !isFunction {
			return rest // It starts with a name.
		}
		if isFunction && (first != strings.ToLower(first) || comparison.MatchString(rest) && !slices.Contains(plainOpenings, first)) {
			return "As " + rest
		}
	}
	return strings.ToUpper(rest[:1]) + rest[1:]
}

// renameInComments says "the task" for a t that C has spelled out, or does not have.
func (w *writer) renameInComments() {
	names := map[string]string{}
	for i, v := range w.signature.params {
		if !w.hasParameter(w.signature, i) || w.variables[v].place.String() != v.Name() {
			names[v.Name()] = cmp.Or(nouns[typeName(v.Type())], nounFor(v.Type()))
		}
	}
	for object, v := range w.variables {
		if strings.TrimPrefix(v.place.String(), "*") == variableNames[typeName(object.Type())] {
			names[object.Name()] = cmp.Or(nouns[typeName(object.Type())], nounFor(object.Type()))
		}
	}
	for i := range w.out {
		w.out[i].Comment = shortWord.ReplaceAllStringFunc(w.out[i].Comment, func(match string) string {
			words := strings.Fields(match)
			before, noun := words[0], names[words[1]]
			switch {
			case noun == "":
				return match
			case slices.Contains(adjectives, before):
				return before + " " + noun
			case strings.HasSuffix(before, "."):
				return before + " The " + noun
			}
			return before + " the " + noun
		})
	}
}

var (
	shortWord = regexp.MustCompile(`\S+\s+([b-z]|sl)\b`)
	likening  = regexp.MustCompile(`^As [a-z]+\b`)
	sentence  = regexp.MustCompile(`(?s).*?(?:[.:] +|$)`)
	// plainEnglish matches a sentence whose first word is no name, though a Go call has it too.
	plainEnglish = regexp.MustCompile(`^\w+ (a|an|the|no|none|it|its|kernel|memory|bytes)\b`)
)

// A glossary has the C for each Go name that a comment may use. It is empty for a name that C has no use for.
type glossary map[string]string

func (t *translator) glossary() glossary {
	g := glossary{"nil": "NULL", "Nil": "NULL"}
	for _, d := range t.decls {
		if d.needed && d.function() != nil && g["As "+d.namesake.Name()] == "" {
			g["As "+d.namesake.Name()] = "As " + d.name
		}
	}
	for _, d := range t.decls {
		goName := d.namesake.Name()
		public := t.Prefix + "_" + snake(goName)
		_, isType := d.object.(*types.TypeName)
		switch {
		case goName == strings.ToLower(goName) && !slices.Contains(neverPlainWords, goName): // A comment may well mean the word.
		case d.namesake.Exported() && t.header.Names[public]:
			g[goName] = public
		case g[goName] != "":
		case d.needed || t.isInHeader(d) || isType && !d.object.Exported():
			g[goName] = strings.TrimPrefix(d.name, "struct ")
		case d.shortcut != nil:
			g[goName] = d.shortcut.name
		case d.function() != nil || !d.object.Exported():
			g[goName] = ""
		}
	}
	for _, object := range t.info.Defs {
		if field, ok := object.(*types.Var); ok && field.IsField() && field.Exported() {
			if _, known := g[field.Name()]; !known && !slices.Contains(plainCapitals, field.Name()) {
				g[field.Name()] = fieldName(field)
			}
		}
	}
	return g
}

// inC rewrites a comment for a reader of the C.
func (g glossary) inC(text string) string {
	var lines []string
	for _, line := range ctext.Unwrap(text) {
		kept := ""
		for _, s := range sentence.FindAllString(rephrasings.Replace(line), -1) {
			kept += g.sentenceInC(s)
		}
		if kept != "" || line == "" && len(lines) > 0 && lines[len(lines)-1] != "" {
			lines = append(lines, strings.TrimRight(kept, " "))
		}
	}
	return strings.TrimRight(strings.Join(lines, "\n"), "\n")
}

// sentenceInC gives the names in a sentence their C spelling. It returns "" for one that is only about Go.
func (g glossary) sentenceInC(s string) string {
	goOnly := slices.ContainsFunc(goOnlyRemarks, func(remark string) bool { return strings.Contains(s, remark) })
	isEnglish := plainEnglish.MatchString(s)
	s = likening.ReplaceAllStringFunc(s, func(phrase string) string { return cmp.Or(g[phrase], phrase) })
	s = ctext.Identifier.ReplaceAllStringFunc(s, func(word string) string {
		name, known := g[word]
		switch {
		case isEnglish:
			isEnglish = false
			return word
		case known:
			goOnly = goOnly || name == ""
			return name
		case unicode.IsLower(rune(word[0])) && !strings.Contains(word, "_"):
			return snake(word) // It is a plain word, a field or a local variable.
		}
		return word
	})
	if goOnly {
		return ""
	}
	return article.ReplaceAllString(s, "${1}n $2")
}

// article matches an "a" that a name with the usual prefix has made wrong.
var article = regexp.MustCompile(`\b([Aa]) (mm_|MM_)`)
