package follow

import (
	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
)

// A span sums up all the paths between two points in the code. It has what is needed to join it to
// other spans, and still to know the longest masked run. With # for an instruction that runs masked:
//
//	##########   through
//	###..####.#  head, within and tail
type span struct {
	whole   *Run // all instructions, masked or not
	through *Run // on a path that is masked from end to end
	head    *Run // from the start up to the first instruction that is not masked
	tail    *Run // from the last such instruction to the end
	within  *Run // between two such instructions
}

// stay is the span from a point to itself.
var stay = span{whole: nothing, through: nothing}

// unmasked is a moment in which interrupts can come.
var unmasked = span{whole: nothing, head: nothing, tail: nothing, within: nothing}

func spanOf(address uint32, cost arm.Cost, masked bool) span {
	s, one := unmasked, &Run{Cost: cost, address: address}
	if masked {
		s = span{through: one}
	}
	s.whole = one
	return s
}

// then is a followed by b.
func (a span) then(b span) span {
	return span{
		whole:   a.whole.then(b.whole),
		through: a.through.then(b.through),
		head:    a.head.or(a.through.then(b.head)),
		tail:    b.tail.or(a.tail.then(b.through)),
		within:  a.within.or(b.within).or(a.tail.then(b.head)),
	}
}

// or is a or b.
func (a span) or(b span) span {
	return span{a.whole.or(b.whole), a.through.or(b.through), a.head.or(b.head), a.tail.or(b.tail), a.within.or(b.within)}
}

// looped is a loop of which a is one pass. Only the passes that stay masked add up to
// a long masked run, so a loop that always pauses needs no limit for that.
func (a span) looped(l limit) span {
	masked := span{through: a.through.repeated(l.passesLocked, l)}
	pausing := span{head: a.head, tail: a.tail, within: a.within}.then(masked)
	// Two passes that pause have a masked run of every kind, so a third adds nothing.
	all := masked.then(stay.or(pausing).or(pausing.then(pausing)))
	all.whole = a.whole.repeated(l.passes, l)
	return all
}
