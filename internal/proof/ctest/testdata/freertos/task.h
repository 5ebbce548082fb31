#ifndef TASK_MOCK_H
#define TASK_MOCK_H

#ifndef tskKERNEL_VERSION_MAJOR
#define tskKERNEL_VERSION_MAJOR 10
#define tskKERNEL_VERSION_MINOR 4
#endif
#define tskKERNEL_VERSION_BUILD 0

/* As on a port with version 2 of the MPU wrappers: see mpu.c. */
#if defined(MPU) && !defined(MPU_WRAPPERS_INCLUDED_FROM_API_FILE)
#define xTaskCreate MPU_xTaskCreate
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
/* There is no ulTaskNotifyTakeIndexed, since that of 10.4.0 does not compile. */

typedef struct thread *TaskHandle_t;
typedef void (*TaskFunction_t)(void *argument);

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

BaseType_t xTaskCreate(TaskFunction_t run, const char *name, uint32_t words, void *argument, UBaseType_t priority, TaskHandle_t *made);
TaskHandle_t xTaskCreateStatic(TaskFunction_t run, const char *name, uint32_t words, void *argument, UBaseType_t priority,
                               StackType_t *stack, StaticTask_t *control_block);
void vTaskDelete(TaskHandle_t thread);
void vTaskSuspend(TaskHandle_t thread);
void vTaskResume(TaskHandle_t thread);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
void vTaskPrioritySet(TaskHandle_t thread, UBaseType_t priority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t thread);
UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t thread);
void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index);
void vTaskSetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index, void *value);

uint32_t ulTaskGenericNotifyTake(UBaseType_t index, BaseType_t clear, TickType_t ticks);
void vTaskGenericNotifyGiveFromISR(TaskHandle_t thread, UBaseType_t index, BaseType_t *more_urgent);

void vApplicationIdleHook(void);

#endif
