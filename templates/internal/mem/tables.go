//mmgen:file hasHeap

package mem

// An index either comes from the tables or has been checked by the call that
// took it in, so TinyGo is told not to check it again. Go always does, which
// is how the tests would find a bad one.

//go:nobounds
func (t taskIndex) id() *Task { return &m.taskIDs[t] }

//go:nobounds
func (t taskIndex) at() *task { return &m.tasks[t] }

//go:nobounds
func (h handleIndex) at() *handle { return &m.handles[h] }

//go:nobounds
func (p poolIndex) at() *pool { return &m.pools[p] }

//go:nobounds
func (b blockIndex) at() *block { return &m.blocks[b] }

//go:nobounds
func (b blockIndex) chunk() *chunk { return &m.chunks[b] }

//go:nobounds
func (r requestIndex) at() *request { return &m.requests[r] }

//mmgen:if hasSharing
//go:nobounds
func (x holdIndex) at() *hold { return &m.holds[x] }

//mmgen:if hasTaskPools
//go:nobounds
func (p poolIndex) made() *taskPool { return &m.taskPools[p-firstTaskPool] }
