//mmgen:file hasHeap

package mem

// A ring is a circular list, linked by index. Its head is a node like any
// other, so adding and removing never branch. A node is in at most one ring.
type link struct{ prev, next node }

// rings is a table of links.
type rings []link

// allRings is laid out in this order. A chunk's node is its block index.
const (
	openHeads    = chunkSlots                            // each pool's chunks that have a free slot
	unbuiltHeads = openHeads + poolSlots                 // each pool's chunks that have no memory
	spareHead    = unbuiltHeads + poolSlots              // chunks that no pool has
	freshHead    = spareHead + 1                         // requests not tried yet, oldest first
	sleepersHead = freshHead + 1                         // refused requests, most urgent first
	queueNodes   = freshHead + 1 + min(waitNodeCount, 1) // each request, in one of those two
	waitHeads    = queueNodes + requestSlots             // each pool's sleepers, most urgent first
	waitNodes    = waitHeads + poolSlots                 // each request, in one of those
	linkNodes    = waitNodes + waitNodeCount
)

// gapRings holds a node for each block, then a head for each size class.
const (
	classHeads = blockSlots
	gapNodes   = classHeads + classCount
)

func links() rings    { return allRings[:] }
func gapLinks() rings { return gapRings[:] }

func initRings() {
	links().reset()
	gapLinks().reset()
}

func (r rings) reset() {
	for i := range r {
		r[i] = link{node(i), node(i)}
	}
}

//go:nobounds
func (r rings) next(n node) node { return r[n].next }

//go:nobounds
func (r rings) prev(n node) node { return r[n].prev }

func (r rings) empty(head node) bool { return r.next(head) == head }

// insert puts n after another node; after the head is the front.
//
//go:nobounds
func (r rings) insert(n, after node) {
	next := r[after].next
	r[n] = link{after, next}
	r[after].next = n
	r[next].prev = n
}

func (r rings) pushBack(n, head node) { r.insert(n, r.prev(head)) }

// remove takes n out, and reports whether that left the head alone.
//
//go:nobounds
func (r rings) remove(n node) (emptied bool) {
	prev, next := r[n].prev, r[n].next
	r[prev].next = next
	r[next].prev = prev
	return prev == next
}

// detach is remove for a node that may be in no ring: such a node links to itself.
//
//go:nobounds
func (r rings) detach(n node) {
	r.remove(n)
	r[n] = link{n, n}
}
