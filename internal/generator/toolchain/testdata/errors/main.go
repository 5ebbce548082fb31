// Compares errors, as firmware without a garbage collector must be able to.
package main

import (
	"errors"
	"runtime/volatile"
)

type (
	code  uint8
	text  string
	wide  int64
	empty struct{}
)

func (code) Error() string  { return "code" }
func (text) Error() string  { return "text" }
func (wide) Error() string  { return "wide" }
func (empty) Error() string { return "empty" }

// The two lists are built apart, so that equal values do not share storage.
var (
	first, second = errors.New("same"), errors.New("same")

	these = [...]error{nil, code(1), code(2), text("a"), text("b"), wide(1), wide(1<<32 + 1), empty{}, first, second}
	those = [...]error{nil, code(1), code(2), text("ba"[1:]), text("b"), wide(1), wide(1<<32 + 1), empty{}, first, second}
)

//go:noinline
func compare(a, b error) (equal, is bool) { return a == b, errors.Is(a, b) }

var (
	index     volatile.Register32
	recovered bool
)

func catch() { recovered = recover() != nil }

// fail has a defer beside a check of an index. For that, TinyGo 0.42 would allocate.
//
//go:noinline
func fail() {
	defer catch()
	panic(these[1+index.Get()])
}

func main() {
	right := 0
	for i, a := range these {
		for j, b := range those {
			if equal, is := compare(a, b); equal != (i == j) || is != equal {
				println(i, j, equal, is)
				panic(a)
			}
			right++
		}
	}
	println(right, "right")
	fail()
	println("recovered:", recovered)
}
