//mmgen:file hasSleep

package mem

// rings is a table of circular lists. Both the sleepers and the lists' heads have entries,
// so adding and removing never branch. An entry that is in no list links to itself, and so
// does the head of an empty list.
type rings []link

type link struct{ prev, next linkRef }

//go:nobounds
func (l rings) at(sl sleeper) *link { return &l[sl] }

func (l rings) next(sl sleeper) sleeper { return sleeper(l.at(sl).next) }
func (l rings) prev(sl sleeper) sleeper { return sleeper(l.at(sl).prev) }
func (l rings) alone(sl sleeper) bool   { return l.next(sl) == sl }
func (l rings) reset(sl sleeper)        { *l.at(sl) = link{linkRef(sl), linkRef(sl)} }

// insert puts r, which is alone, just before another entry. To put it at the back, name the head.
func (l rings) insert(r, before sleeper) {
	prev := l.prev(before)
	*l.at(r) = link{linkRef(prev), linkRef(before)}
	l.at(prev).next = linkRef(r)
	l.at(before).prev = linkRef(r)
}

// remove takes sl out of its list.
func (l rings) remove(sl sleeper) {
	prev, next := l.prev(sl), l.next(sl)
	l.at(prev).next = linkRef(next)
	l.at(next).prev = linkRef(prev)
	l.reset(sl)
}

// linked reports, for Check, whether sl's neighbours exist and point back at it.
func (l rings) linked(sl, entries sleeper) bool {
	return l.next(sl) < entries && l.prev(sl) < entries && l.prev(l.next(sl)) == sl && l.next(l.prev(sl)) == sl
}
