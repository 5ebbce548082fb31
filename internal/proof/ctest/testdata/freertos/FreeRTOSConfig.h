/* The tests' configuration. Each switch here is set by one of them. */
#ifndef FREERTOS_CONFIG_H
#define FREERTOS_CONFIG_H

#ifndef configUSE_PREEMPTION
#define configUSE_PREEMPTION 1
#endif
#ifdef SHORT_TICKS
#define configUSE_16_BIT_TICKS 1
#define configTICK_RATE_HZ 300
#else
#define configUSE_16_BIT_TICKS 0
#define configTICK_RATE_HZ 1000
#endif
#define configUSE_TASK_NOTIFICATIONS 1
#define configUSE_MUTEXES 1
#define configUSE_MALLOC_FAILED_HOOK 1
#define INCLUDE_vTaskSuspend 1
#define INCLUDE_vTaskPrioritySet 1

/* A failed assertion is counted, since some tests expect one. The tests of hidden deletions end at it. */
extern volatile unsigned asserts;
#ifdef DELETIONS_HIDDEN
void stop_at_assertion(const char *condition);
#define configASSERT(ok) ((ok) ? (void)0 : stop_at_assertion(#ok))
#else
#define configASSERT(ok) ((ok) ? (void)0 : (void)asserts++)
#endif

/* The lines that mm_freertos.c asks for. */
#define configNUM_THREAD_LOCAL_STORAGE_POINTERS 1
#define configTASK_NOTIFICATION_ARRAY_ENTRIES 2
#define INCLUDE_uxTaskPriorityGet 1
#define INCLUDE_xTaskGetCurrentTaskHandle 1
#define INCLUDE_xTaskGetSchedulerState 1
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

#endif
