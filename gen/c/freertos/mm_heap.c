/* FreeRTOS's own memory, from the manager's heap. Build this in place of
   heap_4.c, beside mm_freertos.c. The spec's heap.size replaces
   configTOTAL_HEAP_SIZE.

   All of it is MM_SYSTEM's, since a queue or a stack outlives the thread that
   made it. For memory that goes with its thread, call mm_malloc. */

#include <string.h>

#include "FreeRTOS.h"
#include "task.h"

#include "../mm.h"

#if portBYTE_ALIGNMENT > 8
#error "mm_heap.c aligns to 8 bytes, and this port needs more"
#endif

#if configUSE_MALLOC_FAILED_HOOK == 1
void vApplicationMallocFailedHook(void);
#endif

/* portable.h has these only in later versions. */
void *pvPortCalloc(size_t count, size_t size);
void vPortHeapResetState(void);

static size_t allocations, frees;

static void add_one(size_t *figure)
{
    uint32_t state = mm_hook_lock();
    ++*figure;
    mm_hook_unlock(state);
}

void *pvPortMalloc(size_t size)
{
    void *data = NULL;

    if (MK_GetMemory(size, MM_NO_WAIT, &data) == MM_OK)
        add_one(&allocations);
    traceMALLOC(data, size);
#if configUSE_MALLOC_FAILED_HOOK == 1
    if (data == NULL)
        vApplicationMallocFailedHook();
#endif
    return data;
}

void *pvPortCalloc(size_t count, size_t size)
{
    void *data;

    if (size != 0 && count > SIZE_MAX / size)
        return NULL;
    data = pvPortMalloc(count * size);
    return data != NULL ? memset(data, 0, count * size) : NULL;
}

void vPortFree(void *data)
{
    size_t size;
    mm_err err;

    if (data == NULL)
        return;
    size = mm_msize(data);
    err = MK_FreeMemory(data);
    configASSERT(err == MM_OK);
    if (err == MM_OK) {
        add_one(&frees);
        traceFREE(data, size);
    }
    (void)size;
}

void vPortInitialiseBlocks(void)
{
}

void vPortHeapResetState(void)
{
    mm_init();
    allocations = frees = 0;
}

#ifdef MM_HAS_STATS

static mm_heap_statistics heap(void)
{
    mm_heap_statistics stats;

    (void)mm_heap_stats(&stats);
    return stats;
}

size_t xPortGetFreeHeapSize(void)
{
    return heap().free;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return heap().lowest_free;
}

/* The manager does not count its gaps, so their number and the smallest are 0. */
void vPortGetHeapStats(HeapStats_t *out)
{
    mm_heap_statistics stats = heap();

    memset(out, 0, sizeof *out);
    out->xAvailableHeapSpaceInBytes = stats.free;
    out->xSizeOfLargestFreeBlockInBytes = stats.largest_malloc;
    out->xMinimumEverFreeBytesRemaining = stats.lowest_free;
    out->xNumberOfSuccessfulAllocations = allocations;
    out->xNumberOfSuccessfulFrees = frees;
}

#endif
