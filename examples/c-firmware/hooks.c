/* All that the manager needs from a kernel. */
#include "hooks.h"

#include "board.h"
#include "kernel.h"

static mm_task tasks[KERNEL_THREADS];
static int threads[MM_TASK_SLOTS];

mm_err task_attach(int thread, uint8_t priority)
{
    mm_err err = mm_new_task(priority, &tasks[thread]);
    if (err == MM_OK)
        threads[MM_TASK_SLOT(tasks[thread])] = thread;
    return err;
}

mm_err task_detach(int thread)
{
    mm_task task = tasks[thread];
    tasks[thread] = 0;
    return mm_exit(task);
}

mm_task task_of(int thread)
{
    return tasks[thread];
}

uint32_t mm_hook_lock(void)
{
    return board_mask();
}

void mm_hook_unlock(uint32_t state)
{
    board_unmask(state);
}

mm_task mm_hook_task(void)
{
    int self = kernel_self();
    return self < KERNEL_THREADS ? tasks[self] : MM_SYSTEM;
}

uint32_t mm_hook_now(void)
{
    return kernel_ms();
}

void mm_hook_sleep(mm_wait wait)
{
    kernel_sleep(wait == MM_FOREVER ? KERNEL_FOREVER : wait);
}

void mm_hook_wake(mm_task task)
{
    kernel_wake(threads[MM_TASK_SLOT(task)]);
}
