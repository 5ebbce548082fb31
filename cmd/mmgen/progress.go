package main

import (
	"fmt"
	"os"

	"golang.org/x/term"
)

// progress is a line on a terminal that says what is going on. Elsewhere it is silent.
type progress struct {
	terminal *os.File
	shown    int // columns
}

func newProgress(f *os.File) *progress {
	if !term.IsTerminal(int(f.Fd())) {
		return &progress{}
	}
	return &progress{terminal: f}
}

func (p *progress) show(doing string) {
	if p.terminal == nil {
		return
	}
	text := []rune(doing)
	// A line that wraps could not be written over.
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 0 {
		text = text[:min(len(text), width-1)]
	}
	p.clear()
	fmt.Fprint(p.terminal, string(text))
	p.shown = len(text)
}

func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.shown, "")
		p.shown = 0
	}
}
