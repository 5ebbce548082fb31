package trace

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// column is a column of a CSV trace. Without a header they come in this order.
// Columns and operations are only ever added, so that every old file still opens.
type column int

const (
	columnOp column = iota
	columnID
	columnSize
	columnTask
	columnNewID
	columnCount
)

var neededColumns = [...]string{columnOp: "op", columnID: "id", columnSize: "size"}

var columnNames = map[string]column{
	"op": columnOp, "operation": columnOp, "event": columnOp,
	"id": columnID, "address": columnID, "addr": columnID, "ptr": columnID, "pointer": columnID,
	"size": columnSize, "bytes": columnSize,
	"task": columnTask, "thread": columnTask,
	"new_id": columnNewID, "new_address": columnNewID, "new_addr": columnNewID, "new_ptr": columnNewID,
}

var operations = map[string]op.Kind{
	"alloc": op.Take, "malloc": op.Take, "calloc": op.Take, "realloc": op.Resize, "free": op.Free, "exit": op.Exit,
}

const separators = ",;\t|"

// columns says how the lines of one CSV file are divided.
type columns struct {
	separator      rune
	places         [columnCount]int // of each column in a row; -1 if absent
	width          int              // cells in the header; 0 without one
	namesAddresses bool             // the header calls the ids addresses or pointers
	keepsStamps    bool             // a time at the start of a row is the first cell, not a terminal's stamp
}

// A row is a line that has been divided.
type row struct {
	cells  []string
	values [columnCount]string // empty for an absent column
	kind   op.Kind
	isCall bool // the operation is a known one
}

func (c *columns) unstamped(text string) string {
	if c.keepsStamps {
		return text
	}
	return withoutStamp(text)
}

func (c *columns) row(text string) (row, error) { return c.divide(c.unstamped(text), nil) }

// divide is row for a line without its stamp. The row's cells overwrite spare, which saves an allocation for each line.
func (c *columns) divide(text string, spare []string) (r row, err error) {
	if r.cells, err = appendCells(spare[:0], text, c.separator); err != nil {
		return r, err
	}
	for i, place := range c.places {
		if place >= 0 && place < len(r.cells) {
			r.values[i] = r.cells[place]
		}
	}
	r.kind, r.isCall = operations[strings.ToLower(r.values[columnOp])]
	return r, nil
}

// adoptHeader takes the columns from a line if it is a header, and reports whether it is.
func (c *columns) adoptHeader(text string) bool {
	header := withoutStamp(text)
	cells, err := splitCells(header, c.separator)
	if err != nil || len(missingColumns(cells)) > 0 {
		return false
	}
	c.places, c.width = placesOf(cells), len(cells)
	c.namesAddresses = !strings.EqualFold(cells[c.places[columnID]], "id")
	c.keepsStamps = header == text && !slices.Contains(c.places[:], 0)
	return true
}

func splitCells(text string, separator rune) ([]string, error) {
	return appendCells(nil, text, separator)
}

// appendCells is splitCells for a caller that has an empty slice to fill.
func appendCells(cells []string, text string, separator rune) (_ []string, err error) {
	if strings.Contains(text, `"`) {
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.TrimLeadingSpace = separator, separator != '\t'
		if cells, err = r.Read(); err != nil {
			return nil, errors.New("a quote is out of place, or not closed on its line")
		}
	} else {
		for end := strings.IndexRune(text, separator); end >= 0; end = strings.IndexRune(text, separator) {
			cells, text = append(cells, text[:end]), text[end+1:]
		}
		cells = append(cells, text)
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(strings.TrimRight(cells[i], "\x00"))
	}
	return cells, nil
}

var underscores = strings.NewReplacer(" ", "_", "-", "_")

func placesOf(cells []string) [columnCount]int {
	places := [...]int{-1, -1, -1, -1, -1}
	for i, cell := range cells {
		if c, ok := columnNames[underscores.Replace(strings.ToLower(cell))]; ok && places[c] < 0 {
			places[c] = i
		}
	}
	return places
}

// missingColumns names the columns that cells would need to be a header.
func missingColumns(cells []string) (names []string) {
	places := placesOf(cells)
	for c, name := range neededColumns {
		if places[c] < 0 {
			names = append(names, name)
		}
	}
	return names
}
