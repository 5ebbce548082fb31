package main

import (
	again "example.com/mem/again"
	"example.com/mem/calls"
)

func makeAllCalls() {
	calls.All()
	again.All()
}

func main() {
	before := allocations()
	makeAllCalls()
	println("allocations:", allocations()-before)
}
