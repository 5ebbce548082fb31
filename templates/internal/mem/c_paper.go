//go:build tinygo

//mmgen:file hasHooks && hasHeap

package mem

// The paper's names. As there, a heap block stays put and a pool's buffer may move.

//export MK_GetMemory
func mkGetMemory(size int, w Wait, out **byte) status { return System.allocInto(size, w, out) }

//export MK_GetLocalMem
func mkGetLocalMem(size int, w Wait, out **byte) status { return hookTask().allocInto(size, w, out) }

func (t Task) allocInto(size int, w Wait, out **byte) (err status) {
	if out == nil {
		return statusNull
	}
	*out, err = t.allocPlain(size, w)
	return err
}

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
func mkBufCopy() { tidyUntil((*job).packed) }

//export MK_BufMerge
func mkBufMerge() int { return tidyUntil((*job).merged) }

//export MK_GarbageBufMemFree
func mkGarbageBufMemFree() int { return Reclaim() }

// packed reports whether the idle job has moved all the buffers that it can.
//
//mmgen:if hasCompaction
func (j *job) packed() bool { return j.phase == phaseShed && j.shed || j.merged() }

// merged reports whether it has given back the emptied chunks too. Without
// compaction its pass ends there.
func (j *job) merged() bool { return hasCompaction && j.phase == phaseSlide }

// tidyUntil is Reclaim, but stops at a stage of the pass. The next call goes on from there.
func tidyUntil(reached func(*job) bool) int {
	s := enter()
	before, pass := m.sweep.gained, m.passes
	if m.touched && m.tidying.phase != phaseIdle {
		pass++ // this one may have gone by something
	}
	for untidy() && (int32(m.passes-pass) < 0 || m.passes == pass && !reached(&m.tidying)) {
		tidy()
		s = pause(s)
	}
	gained := m.sweep.gained - before
	leave(s)
	return int(min(gained, arenaSize))
}
