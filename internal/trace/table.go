package trace

import (
	"encoding/csv"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/internal/replay/op"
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
	started   bool
}

type row [columnCount]string

// recogniseTable accepts a header anywhere, so that a title may stand above it,
// but a row of data only as the first line.
func recogniseTable(b *book, text string, first bool) *table {
	for _, separator := range ",;\t|" {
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
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells, nil
}

// header adopts cells as the header, if they are one.
func (t *table) header(cells []string) bool {
	places := [...]int{-1, -1, -1, -1, -1}
	for i, cell := range cells {
		name := strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(cell))
		if c, ok := columnNames[name]; ok && places[c] < 0 {
			places[c] = i
		}
	}
	if slices.Contains(places[:columnSize+1], -1) {
		return false
	}
	t.places, t.width = places, len(cells)
	return true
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
	case ok:
		t.started = true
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

func parseSize(text string) (uint64, error) {
	digits, base := strings.TrimSuffix(text, ".0"), 10 // data frames write a column with gaps as floats
	if hex, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil {
		return 0, fmt.Errorf("the size is %s; write a whole number of bytes, as in 4096 or 0x1000", quote(text))
	}
	return n, nil
}

// isNull recognises a null pointer. A bare 0 is not one, since counters start there.
func isNull(id string) bool {
	switch id = strings.ToLower(id); id {
	case "null", "(null)", "nil", "(nil)":
		return true
	}
	digits, hex := strings.CutPrefix(id, "0x")
	return strings.Trim(digits, "0") == "" && (hex || len(digits) >= 8)
}

func keyOf(id string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(strings.ToLower(id)))
	return h.Sum64()
}
