/* The manager's hooks for FreeRTOS 10.4 or later, on one Cortex-M core.

   Call mm_init() before anything else, and give FreeRTOSConfig.h these lines:

       #define configNUM_THREAD_LOCAL_STORAGE_POINTERS 1
       #define configTASK_NOTIFICATION_ARRAY_ENTRIES 2
       #define INCLUDE_uxTaskPriorityGet 1
       #define INCLUDE_xTaskGetCurrentTaskHandle 1
       #define INCLUDE_xTaskGetSchedulerState 1
       void mm_freertos_deleted(void *thread);
       #define traceTASK_DELETE(thread) mm_freertos_deleted(thread)
       void mm_freertos_suspended(void *thread);
       #define traceTASK_SUSPEND(thread) mm_freertos_suspended(thread)
       void mm_freertos_priority(void *thread, unsigned long priority);
       #define traceTASK_PRIORITY_SET(thread, to) mm_freertos_priority(thread, to)
       #define traceTASK_PRIORITY_INHERIT(thread, to) mm_freertos_priority(thread, to)
       #define traceTASK_PRIORITY_DISINHERIT(thread, to) mm_freertos_priority(thread, to)

   If a tracer needs one of these macros too, make it call both. The hooks take
   the last pointer and the last notification, so add one to each count if the
   firmware uses its own. Here a FreeRTOS task is called a thread, and "task" is
   the manager's. A thread gets its task at its first mm_hook_task. */

/* Call the kernel itself on an MPU port. Version 2 of the wrappers has handles
   of its own, and does not know those that the trace macros give. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE

#include "../mm.h"

#if configNUM_THREAD_LOCAL_STORAGE_POINTERS < 1
#error "mm_freertos.c needs configNUM_THREAD_LOCAL_STORAGE_POINTERS to be 1 or more"
#endif
#if configTASK_NOTIFICATION_ARRAY_ENTRIES < 2
#error "mm_freertos.c needs configTASK_NOTIFICATION_ARRAY_ENTRIES to be 2 or more: stream buffers use the first"
#endif
#if defined(configNUMBER_OF_CORES) && configNUMBER_OF_CORES > 1
#error "mm_freertos.c locks by masking interrupts, which does not stop another core"
#endif
#if !defined(__ARM_ARCH_PROFILE) || __ARM_ARCH_PROFILE != 'M'
#error "mm_freertos.c is for Cortex-M, where a yield waits until interrupts are unmasked"
#endif

void mm_freertos_deleted(void *thread);
void mm_freertos_suspended(void *thread);
void mm_freertos_priority(void *thread, unsigned long priority);

/* A tracer may have taken a macro over. One that still calls this file expands
   to less text while the function's name is defined away. */
#define TEXT(...) #__VA_ARGS__
#define LENGTH(...) sizeof TEXT(__VA_ARGS__)
enum {
    ON_DELETE = LENGTH(traceTASK_DELETE(0)),
    ON_SUSPEND = LENGTH(traceTASK_SUSPEND(0)),
    ON_SET = LENGTH(traceTASK_PRIORITY_SET(0, 0)),
    ON_INHERIT = LENGTH(traceTASK_PRIORITY_INHERIT(0, 0)),
    ON_DISINHERIT = LENGTH(traceTASK_PRIORITY_DISINHERIT(0, 0))
};

/* Or a wake would write to a deleted thread. A macro that does not name the
   function may reach it through another, which only a deletion can show. */
typedef char traceTASK_DELETE_must_call_mm_freertos_deleted[ON_DELETE > 1 ? 1 : -1];
#define mm_freertos_deleted
enum { NAMES_DELETED = LENGTH(traceTASK_DELETE(0)) < ON_DELETE };
#undef mm_freertos_deleted

/* Sleepers that are not told of suspensions and priorities must wake now and then to look. */
#define mm_freertos_suspended
#define mm_freertos_priority
enum {
    POLLS = (INCLUDE_vTaskSuspend && LENGTH(traceTASK_SUSPEND(0)) >= ON_SUSPEND) ||
            (INCLUDE_vTaskPrioritySet && LENGTH(traceTASK_PRIORITY_SET(0, 0)) >= ON_SET) ||
            (configUSE_MUTEXES && LENGTH(traceTASK_PRIORITY_INHERIT(0, 0)) >= ON_INHERIT) ||
            (configUSE_MUTEXES && LENGTH(traceTASK_PRIORITY_DISINHERIT(0, 0)) >= ON_DISINHERIT),
    POLL_MS = 10
};
#undef mm_freertos_priority
#undef mm_freertos_suspended

#define POINTER (configNUM_THREAD_LOCAL_STORAGE_POINTERS - 1)
#define NOTIFICATION (configTASK_NOTIFICATION_ARRAY_ENTRIES - 1)

/* By task slot. A thread is NULL from the moment that it is deleted: to notify
   it then would put it back on a ready list. */
static TaskHandle_t threads[MM_TASK_SLOTS];

/* Set when another thread suspends it, and cleared when it next goes to sleep.
   In between it may have been resumed, which only costs needless wakes. */
static volatile bool suspended[MM_TASK_SLOTS];

/* What the manager was last told, so that it hears only of changes. */
static uint8_t priorities[MM_TASK_SLOTS];

static bool told_of_a_deletion;

/* Until a deletion has been told, the threads cannot grow fewer. The caller has masked interrupts. */
static void check_deletions(void)
{
    static UBaseType_t most_threads;

    if (!NAMES_DELETED && !told_of_a_deletion) {
        bool traceTASK_DELETE_calls_mm_freertos_deleted = uxTaskGetNumberOfTasks() >= most_threads;

        configASSERT(traceTASK_DELETE_calls_mm_freertos_deleted);
        if (traceTASK_DELETE_calls_mm_freertos_deleted)
            most_threads = uxTaskGetNumberOfTasks();
    }
}

static mm_task task_of(TaskHandle_t thread)
{
    return (mm_task)(uintptr_t)pvTaskGetThreadLocalStoragePointer(thread, POINTER);
}

/* If the firmware ended a task itself, the slot may be another thread's by now. */
static bool attached(TaskHandle_t thread, mm_task task)
{
    return task != 0 && threads[MM_TASK_SLOT(task)] == thread;
}

static uint8_t clamped(unsigned long priority)
{
    return priority > UINT8_MAX ? UINT8_MAX : (uint8_t)priority;
}

/* The caller has masked interrupts. */
static void set_priority(mm_task task, uint8_t priority)
{
    if (priorities[MM_TASK_SLOT(task)] != priority) {
        priorities[MM_TASK_SLOT(task)] = priority;
        (void)mm_set_priority(task, priority);
    }
}

/* Gives the running thread's task the priority that the kernel has for it. */
static void follow_priority(mm_task task)
{
    uint32_t state = mm_hook_lock();

    if (attached(xTaskGetCurrentTaskHandle(), task))
        set_priority(task, clamped(uxTaskPriorityGetFromISR(NULL)));
    mm_hook_unlock(state);
}

static mm_task attach(void)
{
    uint32_t masked = mm_hook_lock();
    mm_task task = 0;
    uint8_t priority;

    /* A thread that was deleted in between would leave a task that never ends.
       A mask prevents that too, and xTaskResumeAll would lift it. */
    mm_hook_unlock(masked);
    if (!masked)
        vTaskSuspendAll();
    priority = clamped(uxTaskPriorityGetFromISR(NULL));
    if (mm_new_task(priority, &task) == MM_OK) {
        priorities[MM_TASK_SLOT(task)] = priority;
        threads[MM_TASK_SLOT(task)] = xTaskGetCurrentTaskHandle();
        vTaskSetThreadLocalStoragePointer(NULL, POINTER, (void *)(uintptr_t)task);
    }
    if (!masked)
        (void)xTaskResumeAll();
    return task;
}

static void notify(TaskHandle_t thread)
{
    BaseType_t more_urgent = pdFALSE;

    if (thread != NULL) {
        vTaskNotifyGiveIndexedFromISR(thread, NOTIFICATION, &more_urgent);
        portYIELD_FROM_ISR(configUSE_PREEMPTION ? more_urgent : pdFALSE);
    }
}

/* The manager wakes one waiter to serve them all. If that one cannot run, any
   other will do. Some may not be asleep yet, so every thread is notified. */
static void notify_all(void)
{
    for (size_t slot = 0; slot < MM_TASK_SLOTS; slot++)
        notify(threads[slot]);
}

/* vTaskDelete calls this in its critical section, while the thread's control block is whole. */
void mm_freertos_deleted(void *thread)
{
    mm_task task = task_of((TaskHandle_t)thread);

    told_of_a_deletion = true;
    if (attached((TaskHandle_t)thread, task)) {
        threads[MM_TASK_SLOT(task)] = NULL;
        (void)mm_exit(task);
    } else {
        (void)mm_exit(0); /* it may have freed memory, and not yet woken a waiter */
    }
}

/* vTaskSuspend calls this in its critical section. The thread may have been
   woken to serve the others, or be serving them, unless it is the caller. */
void mm_freertos_suspended(void *thread)
{
    mm_task task = task_of((TaskHandle_t)thread);

    if (attached((TaskHandle_t)thread, task) && (TaskHandle_t)thread != xTaskGetCurrentTaskHandle()) {
        suspended[MM_TASK_SLOT(task)] = true;
        notify_all();
    }
}

/* The kernel calls this in a critical section. vTaskPrioritySet names a base
   priority, which an inherited one may override, so a sleeper is woken to check. */
void mm_freertos_priority(void *thread, unsigned long priority)
{
    mm_task task = task_of((TaskHandle_t)thread);

    if (attached((TaskHandle_t)thread, task)) {
        set_priority(task, clamped(priority));
        notify((TaskHandle_t)thread);
    }
}

/* On Cortex-M the FROM_ISR calls work in a thread too, and unlike the others they restore the mask. */

uint32_t mm_hook_lock(void)
{
    uint32_t state = (uint32_t)taskENTER_CRITICAL_FROM_ISR();

    if (state == 0) /* or this may be the middle of a deletion */
        check_deletions();
    return state;
}

void mm_hook_unlock(uint32_t state)
{
    taskEXIT_CRITICAL_FROM_ISR(state);
}

mm_task mm_hook_task(void)
{
    uint32_t exception;
    mm_task task;

    __asm volatile("mrs %0, ipsr" : "=r"(exception));
    if (exception != 0 || xTaskGetSchedulerState() == taskSCHEDULER_NOT_STARTED)
        return MM_SYSTEM;
    task = task_of(NULL);
    if (POLLS)
        follow_priority(task);
    return task != 0 ? task : attach();
}

uint32_t mm_hook_now(void)
{
    /* The tick count does not wrap when milliseconds do, so it is widened first. */
    static uint64_t ticks;
    uint64_t now;
    uint32_t state;

    /* No tick has come yet, and a FromISR call could fail the port's assertion on priority grouping. */
    if (xTaskGetSchedulerState() == taskSCHEDULER_NOT_STARTED)
        return 0;
    state = mm_hook_lock();
    ticks += (TickType_t)(xTaskGetTickCountFromISR() - (TickType_t)ticks);
    now = ticks;
    mm_hook_unlock(state);
    return (uint32_t)(now * 1000 / configTICK_RATE_HZ);
}

void mm_hook_sleep(mm_wait wait)
{
    /* A long sleep is cut short, so that mm_hook_now sees every wrap. */
    const TickType_t longest = portMAX_DELAY / 2;
    mm_task task = task_of(NULL);
    uint64_t ticks;

    if (POLLS && wait > POLL_MS)
        wait = POLL_MS;
    ticks = ((uint64_t)wait * configTICK_RATE_HZ + 999) / 1000;
    if (wait == MM_FOREVER)
        ticks = portMAX_DELAY;
    else if (ticks > longest)
        ticks = longest;
    suspended[MM_TASK_SLOT(task)] = false;
    follow_priority(task);
    (void)ulTaskNotifyTakeIndexed(NOTIFICATION, pdTRUE, (TickType_t)ticks);
}

void mm_hook_wake(mm_task task)
{
    if (suspended[MM_TASK_SLOT(task)])
        notify_all();
    else
        notify(threads[MM_TASK_SLOT(task)]);
}
