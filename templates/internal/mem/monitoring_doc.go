//mmgen:file hasStats || hasQuotas || hasGuards || hasTrace

// This layer watches what the others do.
// {hasTasks} They tell it of each event through their seams, in the section in which the event happens.
// {hasStats}
// {hasStats} The statistics count use, peaks and refusals. They decide nothing.
// {hasQuotas}
// {hasQuotas} A quota limits the bytes that a task may hold. The other layers ask before they give a task more.
// {hasGuards}
// {hasGuards} The guards find wrong writes. A canary is a few bytes of a known value after a buffer, and poison is
// {hasGuards} another known value that fills free memory. If either has changed, that is a Fault. The guards read and
// {hasGuards} write whole buffers under the lock, so even a call that is said to take constant time is linear in the bytes.
// {hasTrace}
// {hasTrace} The trace is a ring of the latest events, which WriteTrace turns into lines of text.
//
// These invariants hold whenever the lock is free:
// {hasStats}   - A pool's peak is at least the number of its buffers that are in use.
// {hasQuotas}   - A task's account has the sizes of all that it holds.
// {hasGuards}   - Each buffer in use is followed by its canary and free memory is poison, unless the program has written there.
// {hasTrace}   - The ring has its events in the order in which they took effect.

package mem
