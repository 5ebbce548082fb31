#include "mm.h"

uint32_t mm_hook_lock()
{
    return 0;
}

void mm_hook_unlock(uint32_t)
{
}

extern "C" mm_err _start()
{
    mm_init();
    return mm_free_dma(mm_get_dma()) | mm_check();
}
