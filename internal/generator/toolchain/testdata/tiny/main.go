// Has variables in the sections that testdata/products/sections names, but no manager, so it is quick to build.
package main

import "runtime/volatile"

//go:section .sram2
var frames [64]volatile.Register8

//go:section dma_buffers
var ring [64]volatile.Register8

func main() {
	frames[ring[0].Get()%64].Set(1)
}
