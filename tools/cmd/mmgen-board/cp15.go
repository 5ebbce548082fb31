package main

import (
	"fmt"
	"os"

	"github.com/mmgen/mmgen/tools/internal/board"
)

// printCP15Writes shows what firmware asks of the caches, which the model does not have.
// A write with a condition is marked, since it may not have happened.
func printCP15Writes(b *board.Board) {
	const mcrMask, mcr, always = 0x0ff00f10, 0x0e000f10, 0xe
	b.OnInstruction(func(pc uint32) {
		word, err := b.Word(pc &^ 3)
		if err != nil || word&mcrMask != mcr || b.Thumb() {
			return
		}
		mark := ""
		if word>>28 != always {
			mark = " (conditional)"
		}
		value := b.Register(board.Numbered(word >> 12 & 15))
		fmt.Fprintf(os.Stderr, "c%d, c%d, %d = 0x%08x%s\n", word>>16&15, word&15, word>>5&7, value, mark)
	})
}
