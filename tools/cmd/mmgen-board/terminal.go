package main

import (
	"bufio"
	"io"

	"github.com/mmgen/mmgen/tools/internal/board"
)

// slice is how many instructions run between looks at the terminal.
const slice = 1_000_000

// attach runs a board to its end with a terminal on UART 0, and returns its exit code.
func attach(b *board.Board, in io.Reader, out io.Writer) (int, error) {
	screen := bufio.NewWriter(out)
	b.Console = screen
	keys := make(chan []byte)
	go readKeys(in, keys)
	for {
		fault := b.Run(slice)
		if err := screen.Flush(); err != nil {
			return 0, err
		}
		if code, ended := b.Exit(); ended || fault != nil {
			return code, fault
		}
		select {
		case typed := <-keys:
			b.Type(typed)
		default:
		}
	}
}

func readKeys(in io.Reader, keys chan<- []byte) {
	for {
		typed := make([]byte, 4096)
		n, err := in.Read(typed)
		keys <- typed[:n]
		if err != nil {
			return
		}
	}
}
