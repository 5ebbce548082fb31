/* A program that calls mm_malloc, mm_realloc and mm_mfree, with hooks that do nothing. */
#include "mm.h"

volatile size_t size;

uint32_t mm_hook_lock(void) { return 0; }
void mm_hook_unlock(uint32_t state) { (void)state; }
mm_task mm_hook_task(void) { return MM_SYSTEM; }
uint32_t mm_hook_now(void) { return 0; }
void mm_hook_sleep(mm_wait wait) { (void)wait; }
void mm_hook_wake(mm_task task) { (void)task; }

void _start(void)
{
    mm_init();
    (void)mm_mfree(mm_realloc(mm_malloc(size), size));
}
