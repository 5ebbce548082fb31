//mmgen:file hasHeap

package mem

// The large tables are variables of their own. As fields of m they would lie
// too far into it for an ARM load to reach, and each access would cost more.
type (
	handleTable  [handleSlots]handle
	blockTable   [blockSlots]block
	chunkTable   [chunkSlots]chunk
	poolTable    [poolSlots]pool
	requestTable [requestSlots]request
	linkTable    [nodeCount]link
	//mmgen:if hasSharing
	holdTable [holdSlots]hold
)

// The tables keep these in the narrowest types that fit: handleRef, blockRef and
// placeRef. In a register a whole word is cheaper, since it needs no masking.
type (
	handleIndex uint32
	blockIndex  uint32 // into blocks, and for a chunk into chunks too
	place       uint32
)

// An index either comes from the tables or has been checked by the call that
// took it in, so TinyGo is told not to check it again. Go always does, which
// is how the tests would find a bad one.

//go:nobounds
func (t taskIndex) id() *Task {
	if fewTasks {
		return &m.taskIDs[t]
	}
	return &m.manyTaskIDs[t]
}

//go:nobounds
func (t taskIndex) at() *task { return &m.tasks[t] }

//go:nobounds
func (h handleIndex) at() *handle { return &handles[h] }

//go:nobounds
func (p poolIndex) at() *pool { return &pools[p] }

//go:nobounds
func (p poolIndex) stock() *stock { return &m.stocks[p] }

//go:nobounds
func (b blockIndex) at() *block { return &blocks[b] }

//go:nobounds
func (b blockIndex) chunk() *chunk { return &chunks[b] }

//go:nobounds
func (r requestIndex) at() *request { return &requests[r] }

//go:nobounds
func (n node) at() *link { return &links[n] }

//mmgen:if hasSharing
//go:nobounds
func (x holdIndex) at() *hold { return &holds[x] }

//mmgen:if hasTaskPools
//go:nobounds
func (p poolIndex) made() *taskPool { return &m.taskPools[p-firstTaskPool] }
