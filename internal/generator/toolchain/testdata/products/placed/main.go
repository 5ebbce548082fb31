package main

import "example.com/mem"

// TinyGo could run all of this while compiling, and store the result in sections that nobody loads.
func init() { mem.Init() }

func main() {
	if _, err := mem.NewTask(1); err != nil || mem.Check() != nil {
		panic("Init in an init function")
	}
	mem.SelfTest()
}
