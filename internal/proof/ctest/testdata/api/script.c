#include "script.h"

#include <setjmp.h>
#include <string.h>

struct script script;

static uint32_t depth;
static bool woken[MM_TASK_SLOTS];
static unsigned unlocks_to_live;
static jmp_buf grave;

enum { ALIVE, KILLED, KILLED_ASLEEP };

uint32_t mm_hook_lock(void)
{
    return depth++;
}

void mm_hook_unlock(uint32_t state)
{
    EXPECT(state == --depth);
    if (depth == 0 && unlocks_to_live != 0 && --unlocks_to_live == 0)
        longjmp(grave, KILLED);
}

mm_task mm_hook_task(void)
{
    EXPECT(depth == 0);
    return script.running;
}

uint32_t mm_hook_now(void)
{
    return script.now;
}

void mm_hook_sleep(mm_wait wait)
{
    EXPECT(depth == 0 && script.running != MM_SYSTEM && wait != 0);
    mm_task sleeper = script.running;
    void (*happen)(void) = script.before_sleep;
    script.before_sleep = NULL;
    script.sleeps++;
    if (happen)
        happen();
    script.running = sleeper;
    if (woken[MM_TASK_SLOT(sleeper)]) {
        woken[MM_TASK_SLOT(sleeper)] = false;
    } else if (unlocks_to_live != 0) {
        unlocks_to_live = 0;
        longjmp(grave, KILLED_ASLEEP);
    } else {
        EXPECT(wait != MM_FOREVER); /* nobody else is there to wake it */
        script.now += (wait + 1) / 2; /* early, as a hook may be */
    }
}

void mm_hook_wake(mm_task task)
{
    EXPECT(depth != 0 && task != MM_SYSTEM && MM_TASK_SLOT(task) < MM_TASK_SLOTS);
    woken[MM_TASK_SLOT(task)] = true;
}

bool killed_at(unsigned n, void (*f)(void))
{
    unlocks_to_live = n;
    switch (setjmp(grave)) {
    case KILLED:
        return true;
    case ALIVE:
        f();
    }
    unlocks_to_live = 0;
    return false;
}

mm_task new_task(void)
{
    mm_task task;
    OK(mm_new_task(1, &task));
    woken[MM_TASK_SLOT(task)] = false;
    return task;
}

mm_task begin(void)
{
    mm_init();
    script = (struct script){.running = new_task()};
    return script.running;
}

#ifndef STATIC

mm_heap_statistics heap(void)
{
    mm_heap_statistics stats;
    OK(mm_heap_stats(&stats));
    return stats;
}

void expect_whole_heap(void)
{
    OK(mm_check());
    mm_reclaim();
    EXPECT(heap().largest == heap().size);
    OK(mm_check());
}

/* A firmware has these names to itself. */
void *malloc(size_t size)
{
    return mm_malloc(size);
}

void free(void *data)
{
    mm_mfree(data);
}

#endif

int main(void)
{
    memset(sram2_start, 0xa7, (size_t)(sram2_end - sram2_start));
    test_take();
#if defined STATIC
    test_static();
#elif defined SLABS
    test_slabs();
#else
    test_handles();
    test_pointers();
    test_waits();
    test_options();
#endif
    print("PASS\n");
    return 0;
}
