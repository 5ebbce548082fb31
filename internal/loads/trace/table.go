package trace

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/loads/replay/op"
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

// table parses CSV.
type table struct {
	*book
	separator rune
	places    [columnCount]int // of each column in a row; -1 if absent
	width     int              // cells in the header; 0 without one
	ragged    bool             // some row has had fewer
	started   bool
}

type row [columnCount]string

const separators = ",;\t|"

// recogniseTable accepts a header anywhere, so that a title may stand above it,
// but a row of data only as the first line.
func recogniseTable(b *book, text string, first bool) *table {
	for _, separator := range separators {
		t := &table{book: b, separator: separator, places: [...]int{0, 1, 2, 3, 4}}
		cells, err := t.split(text)
		if err != nil || len(cells) < 2 {
			continue
		}
		if _, isRow := operations[strings.ToLower(cells[0])]; t.header(cells) || isRow && first {
			return t
		}
	}
	return nil
}

func (t *table) split(text string) (cells []string, err error) {
	if strings.Contains(text, `"`) {
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.TrimLeadingSpace = t.separator, t.separator != '\t'
		if cells, err = r.Read(); err != nil {
			return nil, errors.New("a quote is out of place, or not closed on its line")
		}
	} else {
		cells = strings.Split(text, string(t.separator))
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(strings.TrimRight(cells[i], "\x00"))
	}
	return cells, nil
}

func placesOf(cells []string) [columnCount]int {
	places := [...]int{-1, -1, -1, -1, -1}
	for i, cell := range cells {
		name := strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(cell))
		if c, ok := columnNames[name]; ok && places[c] < 0 {
			places[c] = i
		}
	}
	return places
}

// header adopts cells as the header, if they are one.
func (t *table) header(cells []string) bool {
	places := placesOf(cells)
	if slices.Contains(places[:len(neededColumns)], -1) {
		return false
	}
	t.places, t.width = places, len(cells)
	return true
}

// missingColumn returns the one column for lack of which text is no header, if there is one.
func missingColumn(text string) string {
	for _, separator := range separators {
		cells, _ := (&table{separator: separator}).split(text)
		places := placesOf(cells)
		needed := places[:len(neededColumns)]
		if i := slices.Index(needed, -1); i >= 0 && !slices.Contains(needed[i+1:], -1) {
			return neededColumns[i]
		}
	}
	return ""
}

func (t *table) parse(l line) error {
	if isBlankOrComment(l.text) {
		return nil
	}
	cells, err := t.split(l.text)
	if err != nil {
		return err
	}
	var r row
	for c, place := range t.places {
		if place >= 0 && place < len(cells) {
			r[c] = cells[place]
		}
	}
	kind, ok := operations[strings.ToLower(r[columnOp])]
	switch {
	case ok && t.width > 0 && len(cells) > t.width && strings.Join(cells[t.width:], "") != "":
		return fmt.Errorf("the row has %d cells and the header %d; write numbers without separators", len(cells), t.width)
	case l.cut && t.started && !t.ragged && len(cells) < t.width:
		return errors.New("the file is cut off in the middle of this row")
	case ok:
		t.started, t.ragged = true, t.ragged || len(cells) < t.width
		return t.enter(kind, r)
	case !t.header(cells):
		return fmt.Errorf("the operation is %s; write alloc, realloc, free or exit", quote(r[columnOp]))
	case t.started: // the program has started again
		t.startRun()
		t.started = false
	}
	return nil
}

func (t *table) enter(kind op.Kind, r row) error {
	switch {
	case kind == op.Exit && r[columnTask] == "":
		return errors.New("exit names no task; fill in the column task")
	case kind == op.Exit && t.tasks[r[columnTask]] == nil:
		t.load.Oddities.UnknownExits++
	case kind == op.Exit:
		t.exit(t.holder(r))
	case r[columnID] == "":
		return errors.New("the id is missing; write a number or an address, or NULL for none")
	case kind != op.Free:
		return t.request(kind, r)
	case !isNull(r[columnID]):
		t.freeAddress(keyOf(r[columnID]))
	}
	return nil
}

func (t *table) request(kind op.Kind, r row) error {
	n, err := parseSize(r[columnSize])
	if err != nil {
		return err
	}
	from, to := r[columnID], r[columnID]
	if kind == op.Resize && r[columnNewID] != "" {
		to = r[columnNewID]
	}
	resizes := kind == op.Resize && !isNull(from)
	switch {
	case isNull(to) && resizes && n == 0:
		t.freeAddress(keyOf(from))
		return nil
	case isNull(to):
		t.load.Oddities.Failed++
		return nil
	}
	size, err := requestSize(n)
	if err != nil {
		return err
	}
	var missedFree bool
	if resizes {
		missedFree = t.resize(t.holder(r), keyOf(from), keyOf(to), size)
	} else {
		missedFree = t.take(t.holder(r), keyOf(to), op.Op{Size: size})
	}
	if missedFree {
		return fmt.Errorf("the id %s is still in use, so a free is missing before this line", quote(to))
	}
	return nil
}

func (t *table) holder(r row) *task {
	if r[columnTask] == "" {
		return system
	}
	return t.task(r[columnTask], 0)
}

func (t *table) finish() error { return nil }
