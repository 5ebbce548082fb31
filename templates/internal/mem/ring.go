//mmgen:file hasHeap

package mem

// Requests are queued in rings: circular lists whose head is a node like any
// other, so that adding and removing never branch. A node that is in no ring
// links to itself.
type link struct{ prev, next node }

// The nodes, in order.
const (
	freshHead    node = 0                         // requests not tried yet, oldest first
	sleepersHead node = 1                         // refused requests, most urgent first
	queueNodes        = 2                         // each request, in one of those two
	waitHeads         = queueNodes + requestSlots // each pool's sleepers, most urgent first
	waitNodes         = waitHeads + poolSlots     // each request, in one of those
	nodeCount         = waitNodes + waitNodeCount
)

func initRings() {
	for n := range node(nodeCount) {
		*n.at() = link{n, n}
	}
}

func (n node) next() node  { return n.at().next }
func (n node) prev() node  { return n.at().prev }
func (n node) empty() bool { return n.next() == n }

// follow puts n after another node; after the head is the front.
func (n node) follow(prev node) {
	next := prev.next()
	*n.at() = link{prev, next}
	prev.at().next = n
	next.at().prev = n
}

func (n node) detach() {
	prev, next := n.prev(), n.next()
	prev.at().next = next
	next.at().prev = prev
	*n.at() = link{n, n}
}
