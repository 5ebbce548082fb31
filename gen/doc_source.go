package gen

import "strings"

// The rest of the package comment is for those who read the manager's source. It is folded
// with the templates, so a line that starts with {flag} is kept only where that flag holds.

const lockingRule = `# The locking rule

One lock guards all the bookkeeping, which is read and changed only while that lock is held.
{hasTrace} The one exception is how far WriteTrace has got, which belongs to the task that calls it.
A section is the time from taking the lock to dropping it.
{!hasGuards} Sections are short, since interrupts may be masked in them. Longer work is a loop that drops the lock after each step.
{hasGuards} Long work is a loop that drops the lock after each step, though the guards make a step as long as its buffer.
{hasLock} Under plain Go, Check keeps the lock for all of its work.
Init takes no lock, so nothing may run beside it.

A function's signature says what it does with the lock that its caller holds:
{hasTasks || hasGuards}   - One that takes a lockState and returns one may drop the lock, and has it again when it returns.
{hasTasks || hasGuards}     Other calls may have run in between, so the caller must check again whatever it read before.
  - One that takes a lockState and returns none, as unlock does, returns without the lock.
  - A method of checker may drop the lock and take it again, since the checker carries the lockState.
  - Any other function never drops its caller's lock.

Nearly every private function is called with the lock held. The few that are not begin by taking it, as the exported
ones do, or say so in their comment.
{hasHeap && hasSleep} Note that leave is more than an unlock, since it may first wake a sleeper, and may pause while it looks for one.
{hasTasks}
{hasTasks} Every section leaves the tables sound. So a task may be preempted, or killed, between any two sections,
{hasTasks} and other calls go on without it. A task is killed when its thread never runs again, and whoever
{hasTasks} kills it must then call its Exit. No kill can come inside a section, since a kernel's lock keeps its scheduler out.
{hasTasks && !inC} A goroutine cannot be killed, but Exit may end its task in the middle of a call. That call
{hasTasks && !inC} then stops where it is and returns ErrTask, unless it was about to return anyway.
{hasTasks && !twoCompilers} This package is for plain Go, which has neither interrupts nor kills. But the same source serves firmware,
{hasTasks && !twoCompilers} so its comments say what would happen with those too.
{hasTasks || hasGuards} The functions that the program passes in run without the lock.
{hasSleep} A call also sleeps, and reads the clock, without the lock.
{hasSleep && hasHooks} The firmware's mm_hook_wake is different: it is called with the lock held.`

const terms = `# Terms

  - The spec is the YAML file from which mmgen has generated this manager.
{hasRaw}   - A raw pool hands out plain pointers, and keeps no record of who has them.
{hasTasks}   - A task is an owner of memory. The holder of a buffer is the task that may use it and must free it.
{hasTasks}   - A record is the manager's entry for one buffer.
{hasTasks}   - A handle is the number of a record. A Buf is a handle together with the record's generation,
{hasTasks}     which changes when the buffer is freed.
{hasTasks}   - A pin is a holder's notice that it is using a buffer's bytes. A holding is a holder and its count of pins.
{hasTasks}   - A task's slot is its entry in the table of tasks.
{hasTasks}   - A quick path is the common case of a call, which takes one short section.
{hasRequests}   - A request is what a call asks for once its quick path has failed.
{hasGarbageFree}   - Garbage is what ended tasks still hold. A sweep is the walk over all holdings that collects it.
{hasTasks && !hasGarbageFree}   - The orphans are the holder of all that ended tasks left. They never free it.
{hasSleep}   - A sleeper is a call that waits. Those that wait for memory are in the wait list. To serve a request is to give it its memory.
{hasSleep && (hasHeap || hasGarbageFree)}   - The server is the sleeper that has been woken to find memory for all the sleepers.
{hasSharing}   - A hold is one task's part in a buffer that several tasks share.
{hasQueues}   - A message is a buffer that is in a queue, together with how many of its bytes were sent.
{hasRegions}   - A region is one of the pieces of RAM that the arena lies in. A wall is an empty block that ends a region.
{hasHeap}   - The arena is the bytes that the heap hands out, in granules of 8 bytes.
{hasHeap}   - A block is a piece of the arena that is in use. A gap is the free bytes between two blocks.
{hasChunks}   - A chunk is a block that belongs to a pool. It is cut into slots, each of which holds one buffer.
{hasChunks}   - A place says where a handle's bytes are: in which block, and in which slot if that is a chunk.
{hasHeap && !hasChunks}   - A place says which block has a handle's bytes.
{hasHeap}   - A gap is at hand if it can be found in constant time, by its size.
{hasHeap}   - A search is the work that one call does to make room when no gap fits. A remedy is one way to make room.
{hasCompaction}   - A move copies bytes to another place, a piece in each section. It is torn once it has overwritten
{hasCompaction}     part of its own source. An anchor is a reason, such as a pin, why a block may not move.
{hasCompaction}   - To slide is to move blocks so that their gaps merge.
{hasCompaction && hasChunks}   - A chunk slides one buffer at a time. Until all have crossed, it is half slid: it has a hole of
{hasCompaction && hasChunks}     free bytes inside it, and its split is the first slot above that hole.
{hasCompaction && hasChunks}   - To pack is to move a pool's buffers into fewer chunks. A chunk that is being emptied is leaving.
{hasSlabs}   - A slab is a block that is cut into cells, each of which is one small C pointer.
{hasGuards}   - A canary is a known value after a buffer, and poison is a known value in free memory.
  - A layer is one file of this package. The files are numbered in the order of reading, and the last are the ports,
    which have what depends on the machine. A number that is missing is a layer that the spec does not need.
{hasTasks}   - A seam is a function through which a layer calls later ones. A layer's seams are at the end of its file,
{hasTasks}     except that a seam which would only pass its call on, or do nothing, is left out.`

const baseOpening = `This file is the base, which every other layer stands on. It has the errors, the sizes that follow
from the spec, all of the manager's memory, Init and Check.

These invariants hold from Init onwards:
  - The buffers and the tables of bookkeeping are variables that are declared here, with sizes that the spec fixes.
  - The tables link to each other by number, and lie apart from the buffers.`

// commentLines puts the comment marks before each line of text.
func commentLines(text string) (lines []string) {
	for line := range strings.SplitSeq(text, "\n") {
		if line != "" && line[0] != '\t' {
			line = " " + line
		}
		lines = append(lines, "//"+line)
	}
	return lines
}
