package main

import mem "example.com/mem"

// Each call is compiled into a function of its own, as it is in a program that
// makes it from several places, and as `mmgen measure` counts it.

//go:noinline
func tryGet(t mem.Task, p mem.Pool) (mem.Buf, error) { return t.TryGet(p) }

//go:noinline
func get(t mem.Task, p mem.Pool, w mem.Wait) (mem.Buf, error) { return t.Get(p, w) }

//go:noinline
func alloc(t mem.Task, size int, w mem.Wait) (mem.Buf, error) { return t.Alloc(size, w) }

//go:noinline
func free(t mem.Task, b mem.Buf) error { return t.Free(b) }

//go:noinline
func pin(t mem.Task, b mem.Buf) ([]byte, error) { return t.Pin(b) }

//go:noinline
func unpin(t mem.Task, b mem.Buf) error { return t.Unpin(b) }

//go:noinline
func sizeOf(t mem.Task, b mem.Buf) (int, error) { return t.Size(b) }

//go:noinline
func give(t mem.Task, b mem.Buf, to mem.Task) error { return t.Give(b, to) }

//go:noinline
func share(t mem.Task, b mem.Buf, with mem.Task) error { return t.Share(b, with) }

//go:noinline
func getRaw() *[64]byte { return mem.GetDma() }

//go:noinline
func freeRaw(p *[64]byte) error { return mem.FreeDma(p) }
