#ifndef TASK_MOCK_H
#define TASK_MOCK_H

#include <stdbool.h>

/* As on a port with version 2 of the MPU wrappers: see mpu.c. */
#if defined(MPU) && !defined(MPU_WRAPPERS_INCLUDED_FROM_API_FILE)
#define mock_spawn MPU_mock_spawn
#define vTaskDelete MPU_vTaskDelete
#define vTaskSuspend MPU_vTaskSuspend
#define vTaskResume MPU_vTaskResume
#define vTaskPrioritySet MPU_vTaskPrioritySet
#define mock_inherit MPU_mock_inherit
#define xTaskGetCurrentTaskHandle MPU_xTaskGetCurrentTaskHandle
#define pvTaskGetThreadLocalStoragePointer MPU_pvTaskGetThreadLocalStoragePointer
#define vTaskGenericNotifyGiveFromISR MPU_vTaskGenericNotifyGiveFromISR
#endif

#define taskYIELD() mock_yield(pdTRUE)
#define vTaskNotifyGiveIndexedFromISR vTaskGenericNotifyGiveFromISR

typedef struct thread *TaskHandle_t;

enum { taskSCHEDULER_SUSPENDED, taskSCHEDULER_NOT_STARTED, taskSCHEDULER_RUNNING };

void taskENTER_CRITICAL(void);
void taskEXIT_CRITICAL(void);
UBaseType_t taskENTER_CRITICAL_FROM_ISR(void);
void taskEXIT_CRITICAL_FROM_ISR(UBaseType_t mask);

void vTaskStartScheduler(void);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);
BaseType_t xTaskGetSchedulerState(void);
UBaseType_t uxTaskGetNumberOfTasks(void);
TickType_t xTaskGetTickCount(void);
TickType_t xTaskGetTickCountFromISR(void);
void vTaskDelay(TickType_t ticks);

void vTaskDelete(TaskHandle_t thread);
void vTaskSuspend(TaskHandle_t thread);
void vTaskResume(TaskHandle_t thread);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
void vTaskPrioritySet(TaskHandle_t thread, UBaseType_t priority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t thread);
UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t thread);
void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index);
void vTaskSetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index, void *value);

uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clear, TickType_t ticks);
void vTaskGenericNotifyGiveFromISR(TaskHandle_t thread, UBaseType_t index, BaseType_t *more_urgent);

void vApplicationIdleHook(void);

/* The mock's own. A thread comes from pvPortMalloc, as with xTaskCreate. */
TaskHandle_t mock_spawn(void (*run)(void), UBaseType_t priority);
/* What a mutex does to its holder when a more urgent thread waits for it; 0 when that one gives up. */
void mock_inherit(TaskHandle_t holder, UBaseType_t priority);
extern void (*volatile mock_at_next_tick)(void);
extern volatile TickType_t mock_ticks;
extern volatile unsigned mock_sleeps; /* calls of ulTaskNotifyTakeIndexed */
extern volatile bool mock_idle_hook;  /* configUSE_IDLE_HOOK */

#endif
