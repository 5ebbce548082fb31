package toolchain

import (
	"bytes"
	"io"
)

// lineFeeds turns a serial line's CR LF into LF.
type lineFeeds struct {
	to   io.Writer
	held []byte // a CR that ended the last write
}

func (w *lineFeeds) Write(p []byte) (int, error) {
	text := bytes.ReplaceAll(append(w.held, p...), []byte("\r\n"), []byte("\n"))
	text, waiting := bytes.CutSuffix(text, []byte("\r"))
	w.held = nil
	if waiting {
		w.held = []byte("\r")
	}
	_, err := w.to.Write(text)
	return len(p), err
}
