//go:build tinygo

//mmgen:file hasHooks && hasTasks

package mem

// The MK_ functions are the same calls under the names of the paper that this manager follows.
// {hasCompaction} As in the paper, a block that they allocate never moves, but a pool's buffer may.

//export MK_GetBuf
func mkGetBuf(p Pool, w Wait) (Buf, error) { return hookTask().Get(p, w) }

//export MK_FreeBuf
func mkFreeBuf(b Buf) error { return hookTask().Free(b) }

//mmgen:if hasHeap
//export MK_GetMemory
func mkGetMemory(size int, w Wait) (*byte, error) { return System.allocPlain(size, w) }

//mmgen:if hasHeap
//export MK_GetLocalMem
func mkGetLocalMem(size int, w Wait) (*byte, error) { return hookTask().allocPlain(size, w) }

//mmgen:if hasHeap
//export MK_FreeMemory
func mkFreeMemory(p *byte) error { return cMfree(p) }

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
