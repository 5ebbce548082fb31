package main

import (
	"encoding/json"
	"errors"
	"os"

	"github.com/mmgen/mmgen/tools/internal/board"
	"github.com/mmgen/mmgen/tools/internal/meter"
)

// runMetered runs the board with the meter fitted, and writes its report to a file.
func runMetered(b *board.Board, path string) (int, error) {
	m, err := meter.Attach(b)
	if err != nil {
		return 0, err
	}
	code, err := attach(b, os.Stdin, os.Stdout)
	if err = errors.Join(err, m.Finish()); err != nil {
		return 0, err
	}
	report, err := json.Marshal(m.Report)
	if err != nil {
		return 0, err
	}
	return code, os.WriteFile(path, report, 0o666)
}
