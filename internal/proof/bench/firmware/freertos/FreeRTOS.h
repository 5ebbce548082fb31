/* What freertos/mm_heap.c needs of the kernel's header, in a firmware with no trace, hook or MPU. */
#ifndef FREERTOS_H
#define FREERTOS_H

#include <stddef.h>
#include <stdint.h>

#define portBYTE_ALIGNMENT 8
#define PRIVILEGED_DATA
#define configASSERT(ok)
#define traceMALLOC(data, size)
#define traceFREE(data, size)

typedef struct {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes, xMinimumEverFreeBytesRemaining;
    size_t xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

void *pvPortMalloc(size_t size);
void vPortFree(void *data);
size_t xPortGetFreeHeapSize(void);

#endif
