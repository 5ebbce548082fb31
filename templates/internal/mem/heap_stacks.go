//mmgen:file hasHeap

package mem

// A stack is a list of blocks, named by a pointer to its top. Any block can be taken out of it.
// The top's prev is not kept up, which makes a pop one store. Block 0 is in no stack, so
// its links take the stores that are meant for nobody.
type stackLink struct{ prev, next blockRef }

// A stackKind says which of a block's links a stack uses.
type stackKind uint32

const (
	byClass stackKind = 0 // the gaps of one size class
	//mmgen:if hasChunks
	byPool stackKind = 1 // chunks of one pool
)

//go:nobounds
func (b block) links(k stackKind) *stackLink { return &b.at().links[k] }

// under returns the next block in b's stack, or zero.
func (b block) under(k stackKind) block { return block(b.links(k).next) }

func (b block) push(top *block, k stackKind) {
	next := *top
	*top = b
	b.links(k).next = blockRef(next)
	next.links(k).prev = blockRef(b)
}

// pull takes b out of a stack, and reports whether that left the stack empty.
func (b block) pull(top *block, k stackKind) (emptied bool) {
	next := b.under(k)
	if *top == b {
		*top = next
		return next == 0
	}
	prev := b.links(k).prev
	block(prev).links(k).next = blockRef(next)
	next.links(k).prev = prev
	return false
}
