package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mmgen/mmgen/spec"
)

// native parses a console capture that holds the lines of WriteTrace.
type native struct {
	*book
	next     uint64 // the sequence number that is due
	specText strings.Builder
	run      *run // nil until the spec has been read
	unread   bool // events came before any spec
}

// parse takes every record in a line, since a line end can be lost.
func (n *native) parse(l line) error {
	var first error
	for text, ok := cutMarker(l.text); ok; text, ok = cutMarker(text) {
		r, rest, err := cutRecord(text, l.cut)
		if err == nil {
			err = n.record(r)
		}
		first, text = cmp.Or(first, err), rest
	}
	return first
}

func (n *native) record(r record) error {
	switch r.body[0] {
	case '=':
		return n.specPiece(r)
	case '!':
		return n.overwritten(r)
	}
	if n.run == nil {
		n.unread = true
		return errors.New("the capture begins after the trace did; start it before the firmware calls Init")
	}
	first := n.advance(r.sequence)
	if n.run == nil {
		return first
	}
	for text := range strings.FieldsSeq(r.body) {
		n.next++
		e, err := parseEvent(text)
		if err == nil {
			err = n.run.enter(e)
		}
		first = cmp.Or(first, err)
	}
	return first
}

// advance accounts for any distance between the sequence number due and the one seen.
func (n *native) advance(sequence uint64) error {
	due := n.next
	n.next = sequence
	switch {
	case sequence > due:
		n.load.Oddities.LostEvents += sequence - due
		return fmt.Errorf("%d events are missing before this line: the capture dropped lines", sequence-due)
	case sequence < due:
		n.restart()
		return fmt.Errorf("the events go back from number %d to %d: lines are repeated, or the firmware restarted unseen", due, sequence)
	}
	return nil
}

func (n *native) restart() {
	n.startRun()
	n.next, n.run = 0, nil
}

func (n *native) overwritten(r record) error {
	count, err := strconv.ParseUint(r.body[1:], 16, 64)
	if err != nil {
		return malformed(r.body)
	}
	gap := n.advance(r.sequence)
	n.next += count
	n.load.Oddities.LostEvents += count
	return cmp.Or(gap, fmt.Errorf("%d events were overwritten in the ring; raise trace_events, or call WriteTrace more often", count))
}

// specPiece gathers "=OFFSET/LENGTH TEXT". The spec opens a run, and is repeated for captures that begin late.
func (n *native) specPiece(r record) error {
	place, text, _ := strings.Cut(r.body, " ")
	var offset, length int
	const longest = 1 << 18
	if _, err := fmt.Sscanf(place, "=%x/%x", &offset, &length); err != nil || length > longest || n.specText.Len() > longest {
		return malformed(r.body)
	}
	if offset == 0 {
		n.specText.Reset()
		if r.sequence == 0 && n.run != nil {
			n.restart()
		}
	}
	if n.run != nil {
		return nil
	}
	if offset != n.specText.Len() {
		n.unread = true
		return errors.New("a line of the recorded spec is missing before this one")
	}
	n.specText.WriteString(text)
	if n.specText.Len() < length {
		return nil
	}
	s, err := spec.Parse("recorded spec", []byte(n.specText.String()))
	if err != nil {
		return fatal{err}
	}
	return n.adopt(s)
}

func (n *native) adopt(s *spec.Spec) error {
	l := n.load
	l.Spec = cmp.Or(l.Spec, s)
	n.run = newRun(n.book)
	for _, p := range s.Pools {
		if p.Kind == spec.KindRaw {
			continue
		}
		i := slices.IndexFunc(l.Pools, func(q spec.Pool) bool { return q.Name == p.Name && q.Size == p.Size })
		if i < 0 {
			i, l.Pools = len(l.Pools), append(l.Pools, p)
		}
		if i > math.MaxUint16 {
			return fatal{errors.New("the traces name more than 65536 different pools")}
		}
		n.run.named = append(n.run.named, uint16(i))
	}
	for _, from := range s.Queues {
		q, err := n.newQueue(from)
		if err != nil {
			return err
		}
		n.run.queues = append(n.run.queues, q)
	}
	return nil
}

func (n *native) finish() error {
	if n.run == nil && (n.unread || n.specText.Len() > 0) {
		return errors.New("the trace ends before the whole of the spec that explains its events")
	}
	return nil
}
