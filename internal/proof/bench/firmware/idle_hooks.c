/* Hooks that do nothing, for the programs that are only weighed. */
#include "mm.h"

uint32_t mm_hook_lock(void) { return 0; }
void mm_hook_unlock(uint32_t state) { (void)state; }
mm_task mm_hook_task(void) { return MM_SYSTEM; }
uint32_t mm_hook_now(void) { return 0; }
void mm_hook_sleep(mm_wait wait) { (void)wait; }
void mm_hook_wake(mm_task task) { (void)task; }
