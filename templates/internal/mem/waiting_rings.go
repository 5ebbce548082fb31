//mmgen:file hasSleep

package mem

// rings is a table of circular lists. Its entries are the requests and the lists' heads,
// so that adding and removing never branch. An entry that is in no list links to
// itself, and so does the head of an empty one.
type rings []link

type link struct{ prev, next linkRef }

//go:nobounds
func (l rings) at(r request) *link { return &l[r] }

func (l rings) next(r request) request { return request(l.at(r).next) }
func (l rings) prev(r request) request { return request(l.at(r).prev) }
func (l rings) alone(r request) bool   { return l.next(r) == r }
func (l rings) reset(r request)        { *l.at(r) = link{linkRef(r), linkRef(r)} }

// insert puts r, which is alone, just before another entry. Before the head is the back.
func (l rings) insert(r, before request) {
	prev := l.prev(before)
	*l.at(r) = link{linkRef(prev), linkRef(before)}
	l.at(prev).next, l.at(before).prev = linkRef(r), linkRef(r)
}

// remove leaves r alone, whether or not it was.
func (l rings) remove(r request) {
	prev, next := l.prev(r), l.next(r)
	l.at(prev).next, l.at(next).prev = linkRef(next), linkRef(prev)
	l.reset(r)
}

// linked is for Check. It reports whether r's neighbours exist, and point back at it.
func (l rings) linked(r request) bool {
	return int(max(l.next(r), l.prev(r))) < len(l) && l.prev(l.next(r)) == r && l.next(l.prev(r)) == r
}
