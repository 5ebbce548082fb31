package main

import "example.com/mem"

func main() { mem.SelfTest() }
