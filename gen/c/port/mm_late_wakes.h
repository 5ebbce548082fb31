/* Wakes after the unlock, for a kernel whose calls that wake may switch threads, or
   may not be made with interrupts masked. Include this in the one file that has the hooks:

       void mm_hook_wake(mm_task task)
       {
           mm_wake_later(MM_TASK_SLOT(task));
       }

       void mm_hook_unlock(uint32_t state)
       {
           restore_interrupts(state);
           if (state == UNMASKED)
               mm_send_wakes(give_semaphore);
       }

   A wake is counted as sent only after the kernel has it. So if the sender is preempted or
   killed, the next unlock in any thread sends it, and mm_exit has one. A wake may then
   be sent twice, which is harmless. It may also come after its thread has been deleted, so
   wake a semaphore that outlives the thread. */

#ifndef MM_LATE_WAKES_H
#define MM_LATE_WAKES_H

#include "../mm.h"

/* A wake is due while the two counts differ. */
struct mm_wake_counts {
    volatile unsigned asked, sent;
};

static struct mm_wake_counts mm_wakes[MM_TASK_SLOTS], mm_all_wakes;

/* Notes a wake for a thread, which is any number below MM_TASK_SLOTS. Call it with the lock held.
   Constant time. Safe in an interrupt handler. */
static inline void mm_wake_later(size_t thread)
{
    mm_wakes[thread].asked++;
    mm_all_wakes.asked++;
}

/* Calls wake for each thread that has one due. Call it without the lock.
   Constant time if none is due, and else linear in the tasks. Safe in an interrupt handler. */
static inline void mm_send_wakes(void (*wake)(size_t thread))
{
    unsigned all_asked = mm_all_wakes.asked;

    if (all_asked == mm_all_wakes.sent)
        return;
    for (size_t thread = 0; thread < MM_TASK_SLOTS; thread++) {
        unsigned asked = mm_wakes[thread].asked;

        if (asked != mm_wakes[thread].sent) {
            wake(thread);
            mm_wakes[thread].sent = asked;
        }
    }
    mm_all_wakes.sent = all_asked;
}

#endif
