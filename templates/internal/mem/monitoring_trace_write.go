//mmgen:file hasTrace

package mem

import (
	"io"
	"math/bits"
)

// A line of the trace is "@mm1 SEQUENCE BODY *CHECKSUM". The marker finds it among
// other output, the checksum shows damage, and the sequence, which counts the
// events before it, shows lines that went missing. Numbers are hexadecimal.
const (
	traceMarker  = "@mm1 "
	traceColumns = 79 // so that no terminal wraps a line
	traceEnding  = len(" *0000")
	longestEvent = len(" Gffff,ffffffff,ffffffff")

	// specEvery is how many events may pass before the spec is written again,
	// so that a capture that began late has it too.
	specEvery = 4096
)

// A traceLine is the line being written. It is kept with the ring, since bytes that are passed to
// a Writer from the stack would be allocated.
type traceLine struct {
	text   [traceColumns + 1]byte
	length uint32
}

// WriteTrace writes the events that were recorded since its last call, as lines
// of text for "mmgen replay" and "mmgen tune". Each line is one Write, and other
// output may come between lines. If the ring has overflowed, a line says by how
// many events. It returns w's first error, and that line's events are lost.
//
// Linear in the events. Only one task at a time may call it. Not for interrupt handlers.
func WriteTrace(w io.Writer) error {
	s := lock()
	end, err := trace.recorded, System.errIfEnded()
	unlock(s)
	if err != 0 {
		return err
	}
	for trace.sent < end {
		if trace.sent >= trace.specDue {
			err := writeSpec(w)
			if err != nil {
				return err
			}
		}
		trace.line.begin()
		trace.line.takeEvents(end)
		err := trace.line.send(w)
		if err != nil {
			return err
		}
	}
	return nil
}

// writeSpec writes the spec in pieces, as "=OFFSET/LENGTH TEXT".
func writeSpec(w io.Writer) error {
	l := &trace.line
	for rest := readOnlyBytes(traceSpec); len(rest) != 0; {
		l.begin()
		l.field(" =", uint64(len(traceSpec)-len(rest)))
		l.field("/", uint64(len(traceSpec)))
		l.add(" ")
		n := min(len(rest), l.room())
		l.length += uint32(copy(l.text[l.length:], rest[:n]))
		rest = rest[n:]
		err := l.send(w)
		if err != nil {
			return err
		}
	}
	trace.specDue = trace.sent + specEvery
	return nil
}

// takeEvents fills the line from the ring. Events that were overwritten get a
// line of their own, "!COUNT".
func (l *traceLine) takeEvents(end uint64) {
	for first := trace.sent; trace.sent < end && l.room() >= longestEvent; trace.sent++ {
		s := lock()
		entry, waiting := trace.ring[trace.sent%traceEvents], trace.recorded-trace.sent
		unlock(s)
		if waiting > traceEvents {
			if trace.sent == first {
				l.field(" !", waiting-traceEvents)
				trace.sent += waiting - traceEvents
			}
			return
		}
		l.event(entry)
	}
}

// event adds e to the line, as its letter and up to three numbers. It leaves out the zeros at the end.
func (l *traceLine) event(e traceEntry) {
	l.add(" ")
	l.addByte(byte(e.event))
	if uint32(e.task)|e.subject|e.argument != 0 {
		l.field("", uint64(e.task))
	}
	if e.subject|e.argument != 0 {
		l.field(",", uint64(e.subject))
	}
	if e.argument != 0 {
		l.field(",", uint64(e.argument))
	}
}

func (l *traceLine) begin() {
	l.length = 0
	l.field(traceMarker, trace.sent)
}

func (l *traceLine) room() int { return traceColumns - traceEnding - int(l.length) }

func (l *traceLine) add(text string) { l.length += uint32(copy(l.text[l.length:], text)) }

func (l *traceLine) addByte(b byte) {
	l.text[l.length] = b
	l.length++
}

func (l *traceLine) field(before string, n uint64) {
	l.add(before)
	l.hex(n, (bits.Len64(n|1)+3)/4)
}

func (l *traceLine) hex(n uint64, digits int) {
	for ; digits > 0; digits-- {
		l.addByte("0123456789abcdef"[n>>(4*(digits-1))&0xf])
	}
}

// send ends the line with its checksum, and writes it.
func (l *traceLine) send(w io.Writer) error {
	sum := checksum(l.text[:l.length])
	l.add(" *")
	l.hex(uint64(sum), 4)
	l.add("\n")
	_, err := w.Write(l.text[:l.length])
	return err
}

// checksum returns the CRC-16/CCITT-FALSE of text. It needs no table.
func checksum(text []byte) uint16 {
	sum := uint16(0xffff)
	for _, b := range text {
		x := sum>>8 ^ uint16(b)
		x ^= x >> 4
		sum = sum<<8 ^ x<<12 ^ x<<5 ^ x
	}
	return sum
}
