//go:build tinygo

//mmgen:file hasHooks && hasTasks

package mem

// The MK_ functions are the same calls under the names of the paper that this manager follows.
// {hasCompaction} As in the paper, a block that they allocate never moves, but a pool's buffer may.

//mmgen:if hasHeap
//export MK_GetMemory
func mkGetMemory(size int, w Wait, out **byte) status { return System.allocInto(size, w, out) }

//mmgen:if hasHeap
//export MK_GetLocalMem
func mkGetLocalMem(size int, w Wait, out **byte) status { return hookTask().allocInto(size, w, out) }

// allocInto allocates a plain pointer for t, and stores it in out.
//
//mmgen:if hasHeap
func (t Task) allocInto(size int, w Wait, out **byte) status {
	if out == nil {
		return statusNull
	}
	p, err := t.allocPlain(size, w)
	*out = p
	return statusOf(err)
}

//mmgen:if hasHeap
//export MK_FreeMemory
func mkFreeMemory(p *byte) status { return cMfree(p) }

//export MK_GetBuf
func mkGetBuf(p Pool, w Wait, out *Buf) status { return cGet(hookTask(), p, w, out) }

//export MK_FreeBuf
func mkFreeBuf(b Buf) status { return cFree(hookTask(), b) }

//mmgen:if hasGarbageFree
//export MK_GarbageMemFree
func mkGarbageMemFree() int { return Collect() }

//mmgen:if hasCompaction
//export MK_BufCopy
func mkBufCopy() { packOnly() }

//mmgen:if hasHeap
//export MK_BufMerge
func mkBufMerge() int { return packAndShedOnly() }

//mmgen:if hasHeap
//export MK_GarbageBufMemFree
func mkGarbageBufMemFree() int { return Reclaim() }
