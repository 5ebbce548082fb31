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

#define KERNEL_VERSION (tskKERNEL_VERSION_MAJOR * 10000 + tskKERNEL_VERSION_MINOR * 100 + tskKERNEL_VERSION_BUILD)

#if KERNEL_VERSION < 100400
#error "mm_freertos.c needs FreeRTOS 10.4.0 or later, where a task has several notifications"
#endif
#if configUSE_TASK_NOTIFICATIONS != 1
#error "mm_freertos.c needs configUSE_TASK_NOTIFICATIONS to be 1"
#endif
#if INCLUDE_uxTaskPriorityGet != 1
#error "mm_freertos.c needs INCLUDE_uxTaskPriorityGet to be 1"
#endif
#if configNUM_THREAD_LOCAL_STORAGE_POINTERS < 1
#error "mm_freertos.c needs configNUM_THREAD_LOCAL_STORAGE_POINTERS to be 1 or more"
#endif
#if configTASK_NOTIFICATION_ARRAY_ENTRIES < 2
#error "mm_freertos.c needs configTASK_NOTIFICATION_ARRAY_ENTRIES to be 2 or more: stream buffers use the first"
#endif
/* The kernel's SMP branch, from before 11.0, has the second name. */
#if (defined(configNUMBER_OF_CORES) && configNUMBER_OF_CORES > 1) || (defined(configNUM_CORES) && configNUM_CORES > 1)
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

/* Percepio's recorder and SystemView define the macro for themselves, in place of an earlier definition. */
#if defined(TRC_KERNEL_PORT_H) || defined(SYSVIEW_FREERTOS_H)
typedef char define_traceTASK_DELETE_again_after_the_tracer_to_call_mm_freertos_deleted_too[NAMES_DELETED ? 1 : -1];
#endif

/* Sleepers that are not told of changes of priority must wake now and then to look. */
#define mm_freertos_priority
enum {
    POLLS = (INCLUDE_vTaskPrioritySet && LENGTH(traceTASK_PRIORITY_SET(0, 0)) >= ON_SET) ||
            (configUSE_MUTEXES && LENGTH(traceTASK_PRIORITY_INHERIT(0, 0)) >= ON_INHERIT) ||
            (configUSE_MUTEXES && LENGTH(traceTASK_PRIORITY_DISINHERIT(0, 0)) >= ON_DISINHERIT),
    POLL_MS = 10
};
#undef mm_freertos_priority

/* Each manager in a firmware needs a pointer of its own. No prefix changes the
   variable's name, so two that both take the last pointer do not link. */
#ifdef MM_FREERTOS_POINTER
#define POINTER MM_FREERTOS_POINTER
#else
#define POINTER (configNUM_THREAD_LOCAL_STORAGE_POINTERS - 1)
const char only_one_manager_may_leave_FREERTOS_POINTER_undefined = 0;
#endif
#define NOTIFICATION (configTASK_NOTIFICATION_ARRAY_ENTRIES - 1)

/* By task slot. A thread is NULL from the moment that it is deleted: to notify
   it then would put it back on a ready list. */
PRIVILEGED_DATA static TaskHandle_t threads[MM_TASK_SLOTS];

/* Set when another thread suspends it, and cleared when it next goes to sleep.
   In between it may have been resumed, which only costs needless wakes. */
PRIVILEGED_DATA static volatile bool suspended[MM_TASK_SLOTS];

/* What the manager was last told, so that it hears only of changes. */
PRIVILEGED_DATA static uint8_t priorities[MM_TASK_SLOTS];

PRIVILEGED_DATA static bool told_of_a_deletion;

static bool deletions_in_doubt(void)
{
    return !NAMES_DELETED && !told_of_a_deletion;
}

/* If the firmware stops here, a thread was deleted and traceTASK_DELETE did not call mm_freertos_deleted. */
static void require(bool traceTASK_DELETE_calls_mm_freertos_deleted)
{
    configASSERT(traceTASK_DELETE_calls_mm_freertos_deleted);
    while (!configASSERT_DEFINED && !traceTASK_DELETE_calls_mm_freertos_deleted) {
    }
}

/* Until a deletion has been told, the threads cannot grow fewer. The caller has masked interrupts. */
static void check_thread_count(void)
{
    PRIVILEGED_DATA static UBaseType_t most_threads;
    UBaseType_t count = uxTaskGetNumberOfTasks();

    require(count >= most_threads);
    if (count > most_threads)
        most_threads = count;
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

    if (thread == NULL)
        return;
    if (deletions_in_doubt())
        require(attached(thread, task_of(thread))); /* a new thread may have its memory, and hide it from the count */
    vTaskNotifyGiveIndexedFromISR(thread, NOTIFICATION, &more_urgent);
    portYIELD_FROM_ISR(configUSE_PREEMPTION ? more_urgent : pdFALSE);
}

/* The manager wakes one waiter to serve them all. If that one cannot run, any other will do, and
   this spares them the wait for their next look. Some may not be asleep yet, so every thread is notified. */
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

    if (state == 0 && deletions_in_doubt()) /* under a mask, this may be the middle of a deletion */
        check_thread_count();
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
    PRIVILEGED_DATA static uint64_t ticks;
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
    /* This is what ulTaskNotifyTakeIndexed stands for. In 10.4.0 that macro does not compile. */
    (void)ulTaskGenericNotifyTake(NOTIFICATION, pdTRUE, (TickType_t)ticks);
}

void mm_hook_wake(mm_task task)
{
    if (suspended[MM_TASK_SLOT(task)])
        notify_all();
    else
        notify(threads[MM_TASK_SLOT(task)]);
}
