/* The manager's hooks for FreeRTOS 10.4 or later, on one Cortex-M core.

   Call mm_init() before anything else, and give FreeRTOSConfig.h these lines:

       #define configNUM_THREAD_LOCAL_STORAGE_POINTERS 1
       #define configTASK_NOTIFICATION_ARRAY_ENTRIES 2
       #define INCLUDE_uxTaskPriorityGet 1
       #define INCLUDE_xTaskGetCurrentTaskHandle 1
       #define INCLUDE_xTaskGetSchedulerState 1
       void mm_freertos_deleted(void *thread);
       #define traceTASK_DELETE(thread) mm_freertos_deleted(thread)

   The hooks take the last pointer and the last notification, so add one to
   each count if the firmware uses its own. Here a FreeRTOS task is called a
   thread, and "task" is the manager's. A thread gets its task, with the
   priority that it has then, at its first mm_hook_task. */

#include "FreeRTOS.h"
#include "task.h"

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

/* Without that line of the configuration, a wake would write to a deleted thread. */
#define TEXT(...) #__VA_ARGS__
#define EXPANDED(...) TEXT(__VA_ARGS__)
typedef char traceTASK_DELETE_must_call_mm_freertos_deleted[sizeof EXPANDED(traceTASK_DELETE(0)) > 1 ? 1 : -1];

#define POINTER (configNUM_THREAD_LOCAL_STORAGE_POINTERS - 1)
#define NOTIFICATION (configTASK_NOTIFICATION_ARRAY_ENTRIES - 1)

void mm_freertos_deleted(void *thread);

/* NULL from the moment that a thread is deleted: to notify it then would put
   it back on a ready list. */
static TaskHandle_t threads[MM_TASK_SLOTS];

static mm_task task_of(TaskHandle_t thread)
{
    return (mm_task)(uintptr_t)pvTaskGetThreadLocalStoragePointer(thread, POINTER);
}

static mm_task attach(void)
{
    UBaseType_t priority = uxTaskPriorityGet(NULL);
    mm_task task = 0;

    /* A thread that was deleted in between would leave a task that never ends. */
    vTaskSuspendAll();
    if (mm_new_task(priority > UINT8_MAX ? UINT8_MAX : (uint8_t)priority, &task) == MM_OK) {
        threads[MM_TASK_SLOT(task)] = xTaskGetCurrentTaskHandle();
        vTaskSetThreadLocalStoragePointer(NULL, POINTER, (void *)(uintptr_t)task);
    }
    (void)xTaskResumeAll();
    return task;
}

/* vTaskDelete calls this in its critical section, while the thread's control block is whole. */
void mm_freertos_deleted(void *thread)
{
    mm_task task = task_of((TaskHandle_t)thread);

    /* If the firmware ended the task itself, the slot may be another's by now. */
    if (task != 0 && threads[MM_TASK_SLOT(task)] == (TaskHandle_t)thread) {
        threads[MM_TASK_SLOT(task)] = NULL;
        (void)mm_exit(task);
    }
}

/* On Cortex-M the FROM_ISR calls work in a thread too, and unlike the others they restore the mask. */

uint32_t mm_hook_lock(void)
{
    return (uint32_t)taskENTER_CRITICAL_FROM_ISR();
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
    return task != 0 ? task : attach();
}

uint32_t mm_hook_now(void)
{
    /* The tick count does not wrap when milliseconds do, so it is widened first. */
    static uint64_t ticks;
    uint64_t now;

    taskENTER_CRITICAL();
    ticks += (TickType_t)(xTaskGetTickCount() - (TickType_t)ticks);
    now = ticks;
    taskEXIT_CRITICAL();
    return (uint32_t)(now * 1000 / configTICK_RATE_HZ);
}

void mm_hook_sleep(mm_wait wait)
{
    /* A long sleep is cut short, so that mm_hook_now sees every wrap. */
    const TickType_t longest = portMAX_DELAY / 2;
    uint64_t ticks = ((uint64_t)wait * configTICK_RATE_HZ + 999) / 1000;

    if (wait == MM_FOREVER)
        ticks = portMAX_DELAY;
    else if (ticks > longest)
        ticks = longest;
    (void)ulTaskNotifyTakeIndexed(NOTIFICATION, pdTRUE, (TickType_t)ticks);
}

void mm_hook_wake(mm_task task)
{
    TaskHandle_t thread = threads[MM_TASK_SLOT(task)];
    BaseType_t more_urgent = pdFALSE;

    if (thread != NULL) {
        vTaskNotifyGiveIndexedFromISR(thread, NOTIFICATION, &more_urgent);
        portYIELD_FROM_ISR(more_urgent);
    }
}
