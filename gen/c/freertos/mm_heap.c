/* FreeRTOS's own memory, from the manager's heap. Build this in place of
   heap_4.c, beside mm_freertos.c. The spec's heap.size replaces
   configTOTAL_HEAP_SIZE.

   All of it is MM_SYSTEM's, since a queue or a stack outlives the thread that
   made it. For memory that goes with its thread, call mm_malloc.

   On an MPU port this file takes in c/mm.c, so leave that out of the build. */

#include <string.h>

/* As in heap_4.c, this puts the functions among the kernel's own on an MPU port. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE

#include "../mm.h"

#if portBYTE_ALIGNMENT > 8
#error "mm_heap.c aligns to 8 bytes, and this port needs more"
#endif
#if configAPPLICATION_ALLOCATED_HEAP == 1
#pragma message("mm_heap.c does not use ucHeap: place the heap with heap.section in the spec")
#endif
#ifndef configHEAP_CLEAR_MEMORY_ON_FREE
#define configHEAP_CLEAR_MEMORY_ON_FREE 0
#endif

#if configUSE_MALLOC_FAILED_HOOK == 1
void vApplicationMallocFailedHook(void);
#endif

/* portable.h has these only in later versions. */
void *pvPortCalloc(size_t count, size_t size);
void vPortHeapResetState(void);
void xPortResetHeapMinimumEverFreeHeapSize(void);

/* A block's size takes a call to find, so vPortFree asks only if it is used. */
#define TEXT(...) #__VA_ARGS__
#define IS_EMPTY(...) (sizeof TEXT(__VA_ARGS__) == 1)
enum { FREE_NEEDS_SIZE = configHEAP_CLEAR_MEMORY_ON_FREE || !IS_EMPTY(traceFREE(0, 0)) };

/* The lock guards these. */
PRIVILEGED_DATA static size_t kernel_allocations, kernel_frees;

#ifndef MM_HAS_STATS
/* Without stats the manager keeps no low-water mark, so this file takes its own readings. */
PRIVILEGED_DATA static size_t lowest_reading;
PRIVILEGED_DATA static bool has_reading;

/* Returns the lowest so far. */
static size_t take_reading(void)
{
    uint32_t state = mm_hook_lock();
    size_t reading = mm_available();

    if (has_reading && reading > lowest_reading)
        reading = lowest_reading;
    lowest_reading = reading;
    has_reading = true;
    mm_hook_unlock(state);
    return reading;
}
#endif

static void count_kernel_call(size_t *calls)
{
    uint32_t state = mm_hook_lock();

    ++*calls;
    mm_hook_unlock(state);
}

void *pvPortMalloc(size_t size)
{
    void *data = NULL;

    if (MK_GetMemory(size, MM_NO_WAIT, &data) == MM_OK)
        count_kernel_call(&kernel_allocations);
#ifndef MM_HAS_STATS
    (void)take_reading();
#endif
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
    size = FREE_NEEDS_SIZE ? mm_msize(data) : 0;
    if (configHEAP_CLEAR_MEMORY_ON_FREE)
        memset(data, 0, size); /* a wrong pointer has no size */
    err = mm_mfree(data);
    configASSERT(err == MM_OK);
    if (err == MM_OK) {
        count_kernel_call(&kernel_frees);
        traceFREE(data, size);
    }
}

void vPortInitialiseBlocks(void)
{
}

void vPortHeapResetState(void)
{
    mm_init();
    kernel_allocations = kernel_frees = 0;
    xPortResetHeapMinimumEverFreeHeapSize();
}

size_t xPortGetFreeHeapSize(void)
{
    return mm_available();
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
#ifdef MM_HAS_STATS
    mm_heap_statistics stats;

    (void)mm_heap_stats(&stats);
    return stats.lowest_free;
#else
    return take_reading();
#endif
}

void xPortResetHeapMinimumEverFreeHeapSize(void)
{
#ifdef MM_HAS_STATS
    mm_reset_peaks();
#else
    has_reading = false;
    (void)take_reading();
#endif
}

/* The manager does not count its gaps, so their number and the smallest are 0. Without stats the largest is too. */
void vPortGetHeapStats(HeapStats_t *out)
{
    memset(out, 0, sizeof *out);
    out->xAvailableHeapSpaceInBytes = xPortGetFreeHeapSize();
    out->xMinimumEverFreeBytesRemaining = xPortGetMinimumEverFreeHeapSize();
    out->xNumberOfSuccessfulAllocations = kernel_allocations;
    out->xNumberOfSuccessfulFrees = kernel_frees;
#ifdef MM_HAS_STATS
    out->xSizeOfLargestFreeBlockInBytes = mm_largest_malloc(MM_SYSTEM);
#endif
}

/* The kernel's control blocks are in this heap. So on an MPU port the heap and its tables belong
   in the kernel's own section, as heap_4's do, unless the firmware has defined MM_DATA to place
   them. Compiled here, the manager also takes the place of libmem.a. */
#if portUSING_MPU_WRAPPERS == 1 && !defined(MM_DATA)
#define MM_DATA PRIVILEGED_DATA
#include "../c/mm.c"
#endif
