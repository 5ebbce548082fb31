#ifndef TASK_MOCK_H
#define TASK_MOCK_H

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
TickType_t xTaskGetTickCount(void);
void vTaskDelay(TickType_t ticks);

void vTaskDelete(TaskHandle_t thread);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
UBaseType_t uxTaskPriorityGet(TaskHandle_t thread);
void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index);
void vTaskSetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index, void *value);

uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clear, TickType_t ticks);
void vTaskNotifyGiveIndexedFromISR(TaskHandle_t thread, UBaseType_t index, BaseType_t *more_urgent);

/* The mock's own. A thread comes from pvPortMalloc, as with xTaskCreate. */
TaskHandle_t mock_spawn(void (*run)(void), UBaseType_t priority);
extern void (*volatile mock_at_next_tick)(void);
extern volatile TickType_t mock_ticks;

#endif
