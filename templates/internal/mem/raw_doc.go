//mmgen:file hasRaw

// This layer is the raw pools, which hand out plain pointers.
//
// A raw pool is an array of equal buffers, and a list of the free ones. Nothing records who has a buffer.
// A call never waits for one, and one that is not freed stays in use for ever.
//
// These invariants hold whenever the lock is free:
//   - Each buffer is either on the free list or marked as in use. So a second free is refused,
//     unless the buffer has been handed out again in between.
//   - The list is kept apart from the buffers, so writing to a freed buffer cannot break it.

package mem
