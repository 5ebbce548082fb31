//mmgen:file hasSleep

package mem

// rings is a table of circular lists. Both the sleepers and the lists' heads have entries,
// so adding and removing never branch. An entry that is in no list links to itself, and so
// does the head of an empty list.
type rings []link

type link struct{ prev, next linkRef }

//go:nobounds
func (l rings) at(r sleeper) *link { return &l[r] }

func (l rings) next(r sleeper) sleeper { return sleeper(l.at(r).next) }
func (l rings) prev(r sleeper) sleeper { return sleeper(l.at(r).prev) }
func (l rings) alone(r sleeper) bool   { return l.next(r) == r }
func (l rings) reset(r sleeper)        { *l.at(r) = link{linkRef(r), linkRef(r)} }

// insert puts r, which is alone, just before another entry. To put it at the back, name the head.
func (l rings) insert(r, before sleeper) {
	prev := l.prev(before)
	*l.at(r) = link{linkRef(prev), linkRef(before)}
	l.at(prev).next = linkRef(r)
	l.at(before).prev = linkRef(r)
}

// remove takes r out of its list.
func (l rings) remove(r sleeper) {
	prev, next := l.prev(r), l.next(r)
	l.at(prev).next = linkRef(next)
	l.at(next).prev = linkRef(prev)
	l.reset(r)
}

// linked reports, for Check, whether r's neighbours exist and point back at it.
func (l rings) linked(r sleeper) bool {
	return int(max(l.next(r), l.prev(r))) < len(l) && l.prev(l.next(r)) == r && l.next(l.prev(r)) == r
}
