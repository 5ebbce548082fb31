//mmgen:file hasSleep || hasHeap

package mem

// rings is a table of circular lists. Its entries are the items and the lists' heads,
// so that adding and removing never branch. An entry that is in no list links to
// itself, and so does the head of an empty one.
type rings[T ~uint32] []link

type link struct{ prev, next linkRef }

// linkAt is not generic, since TinyGo cannot leave out the check in a function that is.
//
//go:nobounds
func linkAt(table []link, n uint32) *link { return &table[n] }

func (r rings[T]) at(n T) *link   { return linkAt(r, uint32(n)) }
func (r rings[T]) next(n T) T     { return T(r.at(n).next) }
func (r rings[T]) prev(n T) T     { return T(r.at(n).prev) }
func (r rings[T]) alone(n T) bool { return r.next(n) == n }

// reset leaves every entry alone.
func (r rings[T]) reset() {
	for n := range r {
		r[n] = link{linkRef(n), linkRef(n)}
	}
}

// insert puts n, which is alone, after another entry. After the head is the front.
func (r rings[T]) insert(n, after T) {
	next := r.next(after)
	*r.at(n) = link{linkRef(after), linkRef(next)}
	r.at(after).next, r.at(next).prev = linkRef(n), linkRef(n)
}

// remove leaves n alone, whether or not it was.
func (r rings[T]) remove(n T) {
	prev, next := r.prev(n), r.next(n)
	r.at(prev).next, r.at(next).prev = linkRef(next), linkRef(prev)
	*r.at(n) = link{linkRef(n), linkRef(n)}
}

// linked is for Check. It reports whether n's neighbours exist, and point back at it.
func (r rings[T]) linked(n T) bool {
	return uint(max(r.next(n), r.prev(n))) < uint(len(r)) && r.prev(r.next(n)) == n && r.next(r.prev(n)) == n
}
