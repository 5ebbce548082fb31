/* A mock of the part of FreeRTOS's public API that the shipped hooks use. It
   follows the kernel's behaviour, and holds none of its code. */
#ifndef FREERTOS_MOCK_H
#define FREERTOS_MOCK_H

#include <stddef.h>
#include <stdint.h>

#include "FreeRTOSConfig.h"

#define configASSERT_DEFINED 1
#define traceMALLOC(data, size)
#define traceFREE(data, size)

#ifdef MPU
#define portUSING_MPU_WRAPPERS 1
#define PRIVILEGED_DATA __attribute__((section("privileged_data")))
#else
#define portUSING_MPU_WRAPPERS 0
#define PRIVILEGED_DATA
#endif

#if configUSE_16_BIT_TICKS
typedef uint16_t TickType_t;
#else
typedef uint32_t TickType_t;
#endif
typedef long BaseType_t;
typedef unsigned long UBaseType_t;
typedef uint32_t StackType_t;
typedef struct {
    void *opaque[12];
} StaticTask_t;

#define pdMS_TO_TICKS(ms) ((TickType_t)((ms) * configTICK_RATE_HZ / 1000))
#define pdFALSE 0
#define pdTRUE 1
#define pdPASS 1
#define portMAX_DELAY ((TickType_t)-1)
#define portBYTE_ALIGNMENT 8
#define portPRIVILEGE_BIT 0
#define portYIELD_FROM_ISR(wanted) mock_yield(wanted)
void mock_yield(BaseType_t wanted);

typedef struct {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes, xSizeOfSmallestFreeBlockInBytes;
    size_t xNumberOfFreeBlocks, xMinimumEverFreeBytesRemaining;
    size_t xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

void *pvPortMalloc(size_t size);
void vPortFree(void *data);
void vPortInitialiseBlocks(void);
void vPortGetHeapStats(HeapStats_t *stats);
size_t xPortGetFreeHeapSize(void);
size_t xPortGetMinimumEverFreeHeapSize(void);

#endif
