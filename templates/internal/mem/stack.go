//mmgen:file hasHeap

package mem

// A stack is a list of blocks, named by the reference to its top. Any block can
// be taken out, but the top's prev is not kept up, which makes a pop one store.
// Block 0 is in no stack, so its links take the stores meant for nobody.
type stackLink struct{ prev, next blockRef }

// A block can be in two stacks at once.
type stackKind uint32

const (
	byClass stackKind = iota // of gaps of about one size
	byPool                   // of a pool's chunks
)

//go:nobounds
func (b blockIndex) link(k stackKind) *stackLink { return &b.at().links[k] }

func (b blockIndex) under(k stackKind) blockIndex { return blockIndex(b.link(k).next) }

func (b blockIndex) push(top *blockRef, k stackKind) {
	next := *top
	b.link(k).next = next
	blockIndex(next).link(k).prev = blockRef(b)
	*top = blockRef(b)
}

// pull takes b out of a stack, and reports whether that left it empty.
func (b blockIndex) pull(top *blockRef, k stackKind) (emptied bool) {
	next := b.link(k).next
	if blockIndex(*top) == b {
		*top = next
		return next == 0
	}
	prev := b.link(k).prev
	blockIndex(prev).link(k).next = next
	blockIndex(next).link(k).prev = prev
	return false
}

// restack moves a chunk from one stack to the top of another.
//
//go:noinline
func (b blockIndex) restack(from, to *blockRef) {
	b.pull(from, byPool)
	b.push(to, byPool)
}
