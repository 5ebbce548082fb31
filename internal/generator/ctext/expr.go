// Package ctext spells C. It knows where an expression needs parentheses, how lines and
// comments are laid out, and what a header declares. It knows nothing of Go.
package ctext

import (
	"slices"
	"strings"
)

// A rank says how tightly an operator binds.
type rank int

const (
	postfix rank = iota // names, calls, indexes and fields bind tightest
	prefix
	product
	sum
	shift
	order
	equality
	bitAnd
	bitXor
	bitOr
	and
	or
)

var ranks = map[string]rank{
	"*": product, "/": product, "%": product, "+": sum, "-": sum, "<<": shift, ">>": shift,
	"<": order, "<=": order, ">": order, ">=": order, "==": equality, "!=": equality,
	"&": bitAnd, "^": bitXor, "|": bitOr, "&&": and, "||": or,
}

// An Expr is the text of an expression, with what it takes to use it within another.
type Expr struct {
	text    string
	rank    rank
	op      string // of a prefix
	operand *Expr  // of a prefix
}

func (x Expr) String() string { return x.text }

// Name returns a name or a literal.
func Name(text string) Expr { return Expr{text: text} }

// Grouped returns x in parentheses, unless nothing could bind more tightly.
func (x Expr) Grouped() string { return x.within(postfix) }

func (x Expr) within(outer rank) string {
	if x.rank > outer {
		return "(" + x.text + ")"
	}
	return x.text
}

// Prefix applies an operator such as ! or *. An & and a * cancel.
func Prefix(op string, x Expr) Expr {
	if op+x.op == "&*" || op+x.op == "*&" {
		return *x.operand
	}
	text := x.within(prefix)
	if op == "-" && strings.HasPrefix(text, "-") {
		text = "(" + text + ")"
	}
	return Expr{text: op + text, rank: prefix, op: op, operand: &x}
}

// Cast converts x to a type.
func Cast(to string, x Expr) Expr { return Expr{text: "(" + to + ")" + x.within(prefix), rank: prefix} }

// Call calls a function.
func Call(function string, args ...Expr) Expr { return Name(function + "(" + List(args) + ")") }

// List joins expressions with commas.
func List(xs []Expr) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = x.text
	}
	return strings.Join(texts, ", ")
}

// Index returns x[i].
func (x Expr) Index(i Expr) Expr { return Name(x.Grouped() + "[" + i.text + "]") }

// Field returns x.name, or p->name if x is *p.
func (x Expr) Field(name string) Expr {
	if x.op == "*" {
		return Name(x.operand.Grouped() + "->" + name)
	}
	return Name(x.Grouped() + "." + name)
}

// Binary returns x op y.
func Binary(x Expr, op string, y Expr) Expr {
	outer := ranks[op]
	left, right := x.within(outer), y.within(outer-1)
	if isConfusing(outer, x) {
		left = "(" + x.text + ")"
	}
	if isConfusing(outer, y) {
		right = "(" + y.text + ")"
	}
	return Expr{text: left + " " + op + " " + right, rank: outer}
}

// isConfusing reports whether compilers and readers want parentheses that the grammar does not need.
func isConfusing(outer rank, inner Expr) bool {
	switch outer {
	case shift, bitAnd, bitXor, bitOr:
		return inner.rank > prefix && (inner.rank != outer || outer == shift)
	case order, equality:
		return inner.op == "!" || slices.Contains([]rank{order, equality}, inner.rank)
	case or:
		return inner.rank == and
	default:
		return false
	}
}

// Declare returns the declaration of a name of a type that is no array and no function.
func Declare(typ, name string) string {
	if name == "" || strings.HasSuffix(typ, "*") {
		return typ + name
	}
	return typ + " " + name
}

// Const returns the type with a const that applies to the object itself.
func Const(typ string) string {
	if strings.HasSuffix(typ, "*") {
		return typ + "const"
	}
	return "const " + typ
}

// Quote returns a string literal of any bytes.
func Quote(s string) string {
	out := []byte{'"'}
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\' || c == '?' && i > 0 && s[i-1] == '?': // Two of those would start a trigraph.
			out = append(out, '\\', c)
		case c == '\n':
			out = append(out, `\n`...)
		case c < ' ' || c > '~': // An octal escape ends after three digits, and a hexadecimal one never does.
			out = append(out, '\\', '0'+c>>6, '0'+c>>3&7, '0'+c&7)
		default:
			out = append(out, c)
		}
	}
	return string(out) + `"`
}
