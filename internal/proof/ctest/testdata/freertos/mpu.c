/* Version 2 of the MPU wrappers gives the firmware a small number for each
   thread, and ignores any other handle. The kernel behind them, and so every
   trace macro, still has the control block's address. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "mock.h"

enum { NUMBERS = 16 };

static TaskHandle_t numbered[NUMBERS]; /* 0 is never given out: it means the caller */

static bool known(TaskHandle_t handle)
{
    return handle == NULL || ((uintptr_t)handle < NUMBERS && numbered[(uintptr_t)handle] != NULL);
}

static TaskHandle_t inner(TaskHandle_t handle)
{
    EXPECT(known(handle));
    return numbered[(uintptr_t)handle];
}

static TaskHandle_t outer(TaskHandle_t thread)
{
    uintptr_t number = 1;
    while (numbered[number] != thread)
        EXPECT(++number < NUMBERS);
    return (TaskHandle_t)number;
}

BaseType_t MPU_xTaskCreate(TaskFunction_t run, const char *name, uint32_t words, void *argument, UBaseType_t priority, TaskHandle_t *made)
{
    vTaskSuspendAll();
    *made = outer(NULL);
    BaseType_t result = xTaskCreate(run, name, words, argument, priority, &numbered[(uintptr_t)*made]);
    xTaskResumeAll();
    return result;
}

TaskHandle_t MPU_xTaskGetCurrentTaskHandle(void)
{
    return outer(xTaskGetCurrentTaskHandle());
}

void MPU_vTaskDelete(TaskHandle_t handle)
{
    TaskHandle_t thread = inner(handle);
    numbered[(uintptr_t)(handle ? handle : MPU_xTaskGetCurrentTaskHandle())] = NULL;
    vTaskDelete(thread);
}

void MPU_vTaskSuspend(TaskHandle_t handle)
{
    vTaskSuspend(inner(handle));
}

void MPU_vTaskResume(TaskHandle_t handle)
{
    vTaskResume(inner(handle));
}

void MPU_vTaskPrioritySet(TaskHandle_t handle, UBaseType_t priority)
{
    vTaskPrioritySet(inner(handle), priority);
}

void MPU_mock_inherit(TaskHandle_t handle, UBaseType_t priority)
{
    mock_inherit(inner(handle), priority);
}

void *MPU_pvTaskGetThreadLocalStoragePointer(TaskHandle_t handle, BaseType_t index)
{
    return known(handle) ? pvTaskGetThreadLocalStoragePointer(inner(handle), index) : NULL;
}

void MPU_vTaskGenericNotifyGiveFromISR(TaskHandle_t handle, UBaseType_t index, BaseType_t *more_urgent)
{
    if (known(handle))
        vTaskGenericNotifyGiveFromISR(inner(handle), index, more_urgent);
}
