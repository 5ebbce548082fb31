package translate

import (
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
	return respell(w.decl.doc().Text(), w.decl.object.Name(), w.decl.name)
}

// respell is for a comment that starts with a name, as in Go. In C it starts with the verb, unless that needs its subject.
func respell(doc, goName, cName string) string {
	rest, found := strings.CutPrefix(doc, goName+" ")
	if !found {
		return doc
	}
	verb, _, _ := strings.Cut(strings.Join(strings.Fields(rest), " "), " ")
	if !strings.HasSuffix(verb, "s") || slices.Contains([]string{"is", "has", "lies", "stands"}, verb) {
		return cName + " " + rest
	}
	return strings.ToUpper(rest[:1]) + rest[1:]
}

// renameInComments follows the parameters that the header has given other names.
func (w *writer) renameInComments() {
	names := map[string]string{}
	for _, v := range w.signature.params {
		name := w.variables[v].place.String()
		if len(v.Name()) == 1 && ctext.Identifier.FindString(name) == name && name != "" {
			names[v.Name()] = name
		}
	}
	for i := range w.out {
		w.out[i].Comment = shortWord.ReplaceAllStringFunc(w.out[i].Comment, func(match string) string {
			space, word := match[:len(match)-1], match[len(match)-1:]
			if names[word] == "" {
				return match
			}
			return space + names[word]
		})
	}
}

var (
	shortWord = regexp.MustCompile(`(^|\s)[b-z]\b`)
	sentence  = regexp.MustCompile(`(?s).*?(?:[.:] +|$)`)
	// plainEnglish matches a sentence whose first word is no name, though a Go call has it too.
	plainEnglish = regexp.MustCompile(`^\w+ (a|an|the|no|none|it|its|kernel|memory|bytes)\b`)
)

// A glossary has the C for each Go name that a comment may use. It is empty for a name that C has no use for.
type glossary map[string]string

func (t *translator) glossary() glossary {
	g := glossary{"nil": "NULL", "Nil": "NULL"}
	for _, d := range t.decls {
		goName := d.object.Name()
		public := t.Prefix + "_" + snake(goName)
		_, isType := d.object.(*types.TypeName)
		switch {
		case goName == strings.ToLower(goName): // A comment may well mean the word.
		case d.object.Exported() && t.header.Names[public]:
			g[goName] = public
		case g[goName] != "":
		case d.needed || t.isInHeader(d) || isType && !d.object.Exported():
			g[goName] = strings.TrimPrefix(d.name, "struct ")
		case d.object.Exported() && d.function() != nil:
			g[goName] = ""
		}
	}
	return g
}

// inC rewrites a comment for a reader of the C.
func (g glossary) inC(text string) string {
	var lines []string
	for _, line := range ctext.Unwrap(text) {
		kept := ""
		for _, s := range sentence.FindAllString(line, -1) {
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
