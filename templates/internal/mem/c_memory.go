//go:build tinygo

//mmgen:file hasHooks

package mem

import "unsafe"

// The translator has C of its own for each of these.

func start(data []byte) *byte { return unsafe.SliceData(data) }

func bytesFrom(p *byte, size int) []byte { return unsafe.Slice(p, size) }

// storeText copies as much of text as fits into size bytes, with a NUL after it.
func storeText(to *byte, size uintptr, text string)

func isNull(text string) bool
