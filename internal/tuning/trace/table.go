package trace

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// table parses CSV.
type table struct {
	*book
	columns
	in         *lineReader
	cells      []string // of the last row
	spellings  spellings
	ragged     bool // some row has had fewer cells than the header
	started    bool // this run has had a row
	zeroIsNull bool // this run's ids are addresses
}

// recogniseTable accepts a header anywhere, so that a title may stand above it,
// but a row of data only as the first line.
func recogniseTable(text string, first bool) (columns, bool) {
	for _, separator := range separators {
		c := columns{separator: separator, places: [...]int{0, 1, 2, 3, 4}}
		if c.adoptHeader(text) {
			return c, true
		}
		if r, err := c.row(text); err == nil && first && len(r.cells) >= 2 && r.isCall {
			return c, true
		}
	}
	return columns{}, false
}

func (t *table) parse(l line) error {
	text := t.unstamped(l.text)
	if isBlankOrComment(text) {
		return nil
	}
	r, err := t.divide(text, t.cells)
	if err != nil {
		return err
	}
	t.cells = r.cells
	switch {
	case r.isCall && t.width > 0 && len(r.cells) > t.width && strings.Join(r.cells[t.width:], "") != "":
		return fmt.Errorf("the row has %d cells and the header %d; write numbers without separators", len(r.cells), t.width)
	case l.cut && t.started && !t.ragged && len(r.cells) < t.width:
		return errors.New("the file is cut off in the middle of this row")
	case r.isCall:
		if !t.started {
			t.zeroIsNull, t.spellings = t.idsAreAddresses(r), spellings{}
		}
		t.started, t.ragged = true, t.ragged || len(r.cells) < t.width
		return t.enter(r)
	case !t.adoptHeader(l.text):
		return fmt.Errorf("the operation is %s; write alloc, realloc, free or exit", quote(r.values[columnOp]))
	case t.started: // the program has started again
		t.startRun()
		t.started = false
	}
	return nil
}

// idsAreAddresses decides what a bare 0 means in a run. Some C libraries print a
// null pointer that way, but counters start there too. The 0 may come before any
// other id, so this looks at the rows that follow the run's first.
func (t *table) idsAreAddresses(first row) bool {
	const enough = 100
	addresses := 0
	for r := range t.rowsFrom(first) {
		for _, id := range [...]string{r.values[columnID], r.values[columnNewID]} {
			switch {
			case id == "" || isNull(id) || isZero(id):
			case looksLikeAddress(id, t.namesAddresses):
				addresses++
			default:
				return false
			}
		}
		if addresses >= enough {
			break
		}
	}
	return addresses > 0
}

// rowsFrom yields a row and the upcoming ones of the same run, without entering them.
func (t *table) rowsFrom(first row) iter.Seq[row] {
	return func(yield func(row) bool) {
		if !yield(first) {
			return
		}
		for text := range t.in.upcoming() {
			r, _ := t.row(text) // damage is reported when the line is parsed
			if r.isCall && !yield(r) || !r.isCall && len(missingColumns(r.cells)) == 0 {
				return
			}
		}
	}
}

func (t *table) enter(r row) error {
	taskName, id := r.values[columnTask], r.values[columnID]
	switch {
	case r.kind == op.Exit:
		return t.enterExit(taskName)
	case id == "":
		return errors.New("the id is missing; write a number or an address, or NULL for none")
	case r.kind == op.Free:
		t.callFree(t.pointer(id))
		return nil
	}
	size, err := parseSize(r.values[columnSize])
	if err != nil {
		return err
	}
	tasks := len(t.tasks)
	if r.kind == op.Take {
		err = t.callMalloc(taskName, t.pointer(id), size)
	} else {
		err = t.callRealloc(taskName, t.pointer(id), t.pointer(cmp.Or(r.values[columnNewID], id)), size)
	}
	if len(t.tasks) > tasks {
		t.spellings.add(taskName, &t.load.Oddities)
	}
	return err
}

func (t *table) enterExit(taskName string) error {
	switch {
	case taskName == "":
		return errors.New("exit names no task; fill in the column task")
	case t.tasks[taskName] == nil:
		t.load.Oddities.UnknownExits++
	default:
		t.exit(t.tasks[taskName])
		t.spellings.remove(taskName)
	}
	return nil
}

func (t *table) pointer(id string) pointer {
	if isNull(id) || t.zeroIsNull && isZero(id) {
		return null
	}
	return pointer(id)
}

func (t *table) finish() error { return nil }
