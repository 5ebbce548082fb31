package ctext

import (
	"regexp"
	"strings"
)

// A Header is what a plainly written header declares.
type Header struct {
	Names     map[string]bool // every identifier in it
	Functions map[string]Prototype
}

// A Prototype is the declaration of a function.
type Prototype struct {
	Number int // how many come before it in the header
	Result string
	Params []Param
}

// A Param is one parameter of a function.
type Param struct {
	Name        string
	Declaration string // with the name
}

// Type returns the parameter's declaration without its name.
func (p Param) Type() string { return strings.TrimSpace(strings.TrimSuffix(p.Declaration, p.Name)) }

var (
	// Identifier matches a name.
	Identifier = regexp.MustCompile(`\b[A-Za-z_]\w*`)

	notCode   = regexp.MustCompile(`(?s)/\*.*?\*/|"(\\.|[^"\\\n])*"`)
	prototype = regexp.MustCompile(`(?m)^([a-z][\w ]*?[ *]+)(\w+)\(([^;]*)\);`)
	// parameter allows one level of parentheses, which a pointer to a function needs.
	parameter     = regexp.MustCompile(`(?:[^,(]|\([^)]*\))+`)
	parameterName = regexp.MustCompile(`\(\*(\w+)\)|(\w+)$`)
)

// OnlyCode returns some source without its comments and strings.
func OnlyCode(text string) string { return notCode.ReplaceAllString(text, "") }

// ReadHeader reads a header in which each prototype starts a line, and names its parameters.
func ReadHeader(text string) Header {
	text = OnlyCode(text)
	h := Header{Names: map[string]bool{}, Functions: map[string]Prototype{}}
	for _, name := range Identifier.FindAllString(text, -1) {
		h.Names[name] = true
	}
	for i, match := range prototype.FindAllStringSubmatch(text, -1) {
		p := Prototype{Number: i, Result: strings.TrimSpace(match[1])}
		for _, param := range parameter.FindAllString(strings.Join(strings.Fields(match[3]), " "), -1) {
			name := parameterName.FindStringSubmatch(param)
			if param != "void" && name != nil {
				p.Params = append(p.Params, Param{Name: name[1] + name[2], Declaration: strings.TrimSpace(param)})
			}
		}
		h.Functions[match[2]] = p
	}
	return h
}
