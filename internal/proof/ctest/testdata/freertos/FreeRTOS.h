/* A mock of the part of FreeRTOS's public API that the shipped hooks use. It
   follows the kernel's behaviour, and holds none of its code. */
#ifndef FREERTOS_MOCK_H
#define FREERTOS_MOCK_H

#include <stddef.h>
#include <stdint.h>

#include "cortex.h"

/* The lines that mm_freertos.c asks for. */
#define configNUM_THREAD_LOCAL_STORAGE_POINTERS 1
#define configTASK_NOTIFICATION_ARRAY_ENTRIES 2
void mm_freertos_deleted(void *thread);
#ifndef traceTASK_DELETE
#define traceTASK_DELETE(thread) mm_freertos_deleted(thread)
#endif
void mm_freertos_suspended(void *thread);
void mm_freertos_priority(void *thread, unsigned long priority);
#ifdef ONLY_DELETIONS
#define traceTASK_SUSPEND(thread) another_tool(thread)
#define traceTASK_PRIORITY_SET(thread, to) another_tool(thread)
#define traceTASK_PRIORITY_INHERIT(thread, to) another_tool(thread)
#define traceTASK_PRIORITY_DISINHERIT(thread, to) another_tool(thread)
#else
#define traceTASK_SUSPEND(thread) mm_freertos_suspended(thread)
#define traceTASK_PRIORITY_SET(thread, to) mm_freertos_priority(thread, to)
#define traceTASK_PRIORITY_INHERIT(thread, to) mm_freertos_priority(thread, to)
#define traceTASK_PRIORITY_DISINHERIT(thread, to) mm_freertos_priority(thread, to)
#endif

/* Stands for a tracer that wants the same macros. */
static inline void another_tool(void *thread)
{
    (void)thread;
}

/* Stands for a firmware's own function behind the macro. */
static inline void on_delete(void *thread)
{
    mm_freertos_deleted(thread);
}

#ifndef configUSE_PREEMPTION
#define configUSE_PREEMPTION 1
#endif
#define INCLUDE_vTaskSuspend 1
#define INCLUDE_vTaskPrioritySet 1
#define configUSE_MUTEXES 1
#define configUSE_MALLOC_FAILED_HOOK 1
#define configASSERT(ok) ((ok) ? (void)0 : (void)asserts++)
#define traceMALLOC(data, size)
#define traceFREE(data, size)
extern unsigned asserts;

#ifdef SHORT_TICKS
#define configTICK_RATE_HZ 300
typedef uint16_t TickType_t;
#else
#define configTICK_RATE_HZ 1000
typedef uint32_t TickType_t;
#endif

typedef long BaseType_t;
typedef unsigned long UBaseType_t;

#define pdMS_TO_TICKS(ms) ((TickType_t)((ms) * configTICK_RATE_HZ / 1000))
#define pdFALSE 0
#define pdTRUE 1
#define portMAX_DELAY ((TickType_t)-1)
#define portBYTE_ALIGNMENT 8
#define portYIELD_FROM_ISR(wanted) mock_yield(wanted)
void mock_yield(BaseType_t wanted);

typedef struct {
    size_t xAvailableHeapSpaceInBytes, xSizeOfLargestFreeBlockInBytes, xSizeOfSmallestFreeBlockInBytes;
    size_t xNumberOfFreeBlocks, xMinimumEverFreeBytesRemaining;
    size_t xNumberOfSuccessfulAllocations, xNumberOfSuccessfulFrees;
} HeapStats_t;

void *pvPortMalloc(size_t size);
void *pvPortCalloc(size_t count, size_t size);
void vPortFree(void *data);
void vPortInitialiseBlocks(void);
void vPortGetHeapStats(HeapStats_t *stats);
size_t xPortGetFreeHeapSize(void);
size_t xPortGetMinimumEverFreeHeapSize(void);

#endif
