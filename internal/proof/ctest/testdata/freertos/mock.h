/* What the tests need of the kernel beyond its API. */
#ifndef MOCK_H
#define MOCK_H

#include <stdbool.h>

#include "FreeRTOS.h"
#include "cortex.h"
#include "task.h"

/* What a mutex does to its holder when a more urgent thread waits for it; 0 when that one gives up. */
void mock_inherit(TaskHandle_t holder, UBaseType_t priority);
extern void (*volatile mock_at_next_tick)(void);
extern volatile TickType_t mock_ticks;
extern volatile unsigned mock_sleeps; /* waits for a notification */
extern volatile bool mock_idle_hook;  /* configUSE_IDLE_HOOK */

/* Older kernels do not declare these. */
void *pvPortCalloc(size_t count, size_t size);
void xPortResetHeapMinimumEverFreeHeapSize(void);

#endif
