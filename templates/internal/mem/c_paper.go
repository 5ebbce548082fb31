//go:build tinygo

//mmgen:file hasHooks && hasTasks

package mem

// The paper's names.
// {hasCompaction} As there, a heap block stays put and a pool's buffer may move.

//mmgen:if hasHeap
//export MK_GetMemory
func mkGetMemory(size int, w Wait, out **byte) status { return System.allocInto(size, w, out) }

//mmgen:if hasHeap
//export MK_GetLocalMem
func mkGetLocalMem(size int, w Wait, out **byte) status { return hookTask().allocInto(size, w, out) }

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
