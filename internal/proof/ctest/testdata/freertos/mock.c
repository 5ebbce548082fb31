/* Preempts by priority through PendSV and masks through BASEPRI, as the API does
   on a Cortex-M. It fails on each use that the API forbids. */
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "mock.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

enum { THREADS = 12, IDLE_STACK_WORDS = 256, KERNEL_MASK = 0x80 };

struct thread {
    StackType_t *stack; /* NULL if the firmware gave the memory */
    uint32_t *sp;
    UBaseType_t priority, base_priority;
    enum { READY, DELAYED, AWAITING, SUSPENDED, DELETED } state;
    TickType_t ticks_left;
    uint32_t notifications;
    void *pointer;
};

typedef char static_task_holds_a_thread[sizeof(StaticTask_t) >= sizeof(struct thread) ? 1 : -1];

volatile unsigned asserts;
void (*volatile mock_at_next_tick)(void);
volatile TickType_t mock_ticks;
volatile unsigned mock_sleeps;
volatile bool mock_idle_hook;

static struct thread *threads[THREADS], *running;
static int latest_turn;
static unsigned suspended;

/* Until the scheduler starts, leaving a critical section does not unmask. */
static unsigned nesting = 1000;

static uint32_t mask_now(void)
{
    uint32_t mask;
    __asm__ volatile("mrs %0, basepri" : "=r"(mask));
    return mask;
}

void taskEXIT_CRITICAL_FROM_ISR(UBaseType_t mask)
{
    __asm__ volatile("msr basepri, %0\n isb" : : "r"(mask) : "memory");
}

UBaseType_t taskENTER_CRITICAL_FROM_ISR(void)
{
    uint32_t mask = mask_now();
    taskEXIT_CRITICAL_FROM_ISR(KERNEL_MASK);
    return mask;
}

void taskENTER_CRITICAL(void)
{
    uint32_t exception;
    __asm__ volatile("mrs %0, ipsr" : "=r"(exception));
    EXPECT(exception == 0);
    EXPECT(nesting != 0 || mask_now() == 0); /* or the exit would undo somebody's mask */
    taskENTER_CRITICAL_FROM_ISR();
    nesting++;
}

void taskEXIT_CRITICAL(void)
{
    if (--nesting == 0)
        taskEXIT_CRITICAL_FROM_ISR(0);
}

void mock_yield(BaseType_t wanted)
{
    if (wanted)
        REGISTER(0xe000ed04) = 1u << 28;
    __asm__ volatile("dsb\n isb" : : : "memory");
}

/* Without preemption, a thread runs until it blocks or yields. */
static void preempt(bool wanted)
{
    mock_yield(configUSE_PREEMPTION && wanted);
}

/* A FromISR call asserts on the priority grouping, against a limit that only the scheduler's start works out. */
static void check_grouping(void)
{
    EXPECT(running != NULL);
}

static int index_of(const struct thread *thread)
{
    for (int i = 0; i < THREADS; i++) {
        if (threads[i] == thread)
            return i;
    }
    failed("the thread was deleted, or there are too many");
}

/* Threads of one priority take turns. */
uint32_t *switch_threads(uint32_t *sp)
{
    if (suspended)
        return sp;
    UBaseType_t mask = taskENTER_CRITICAL_FROM_ISR();
    if (running)
        running->sp = sp;
    running = NULL;
    for (int i = 1; i <= THREADS; i++) {
        struct thread *t = threads[(latest_turn + i) % THREADS];
        if (t && t->state == READY && (!running || t->priority > running->priority))
            running = t;
    }
    latest_turn = index_of(running);
    taskEXIT_CRITICAL_FROM_ISR(mask);
    return running->sp;
}

__attribute__((naked)) void pend_sv(void)
{
    __asm__("mrs r0, psp\n stmdb r0!, {r4-r11}\n bl switch_threads\n"
            "ldmia r0!, {r4-r11}\n msr psp, r0\n mvn lr, #2\n bx lr");
}

void sys_tick(void)
{
    mock_ticks++;
    for (int i = 0; i < THREADS; i++) {
        struct thread *t = threads[i];
        if (t && t->state != READY && t->ticks_left != portMAX_DELAY && --t->ticks_left == 0) {
            t->state = READY;
        }
    }
    preempt(true);
    void (*handler)(void) = mock_at_next_tick;
    mock_at_next_tick = NULL;
    if (handler)
        handler();
}

static void returned(void)
{
    failed("a thread returned");
}

static void prepare(struct thread *t, TaskFunction_t run, void *argument, UBaseType_t priority, StackType_t *stack_end)
{
    *t = (struct thread){.priority = priority, .base_priority = priority, .sp = stack_end - 16};
    t->sp[8] = (uintptr_t)argument;
    t->sp[13] = (uintptr_t)returned;
    t->sp[14] = (uintptr_t)run & ~1u;
    t->sp[15] = 1u << 24; /* Thumb */
}

static void start(struct thread *t)
{
    UBaseType_t mask = taskENTER_CRITICAL_FROM_ISR();
    threads[index_of(NULL)] = t;
    taskEXIT_CRITICAL_FROM_ISR(mask);
    preempt(running != NULL && t->priority > running->priority);
}

/* The stack and the control block are two blocks of the heap. */
BaseType_t xTaskCreate(TaskFunction_t run, const char *name, uint32_t words, void *argument, UBaseType_t priority, TaskHandle_t *made)
{
    StackType_t *stack = pvPortMalloc(words * sizeof *stack);
    struct thread *t = pvPortMalloc(sizeof *t);
    EXPECT(name != NULL && stack != NULL && t != NULL);
    prepare(t, run, argument, priority, stack + words);
    t->stack = stack;
    *made = t;
    start(t);
    return pdPASS;
}

TaskHandle_t xTaskCreateStatic(TaskFunction_t run, const char *name, uint32_t words, void *argument, UBaseType_t priority,
                               StackType_t *stack, StaticTask_t *control_block)
{
    struct thread *t = (struct thread *)control_block;
    EXPECT(name != NULL);
    prepare(t, run, argument, priority, stack + words);
    start(t);
    return t;
}

static void free_thread(struct thread *t)
{
    if (t->stack != NULL) {
        vPortFree(t->stack);
        vPortFree(t);
    }
}

/* A thread that deleted itself is counted, and has its memory, until the idle thread comes to it. */
static void bury_threads(void)
{
    for (int i = 0; i < THREADS; i++) {
        taskENTER_CRITICAL();
        struct thread *t = threads[i];
        bool deleted = t != NULL && t->state == DELETED;
        if (deleted)
            threads[i] = NULL;
        taskEXIT_CRITICAL();
        if (deleted)
            free_thread(t);
    }
}

static void idle(void *unused)
{
    (void)unused;
    for (;;) {
        bury_threads();
        if (!configUSE_PREEMPTION)
            taskYIELD();
        if (mock_idle_hook)
            vApplicationIdleHook();
        else
            __asm__ volatile("wfi"); /* QEMU then skips to the next tick */
    }
}

void vTaskStartScheduler(void)
{
    static uint32_t first_frame[8];
    TaskHandle_t idle_thread;
    xTaskCreate(idle, "idle", IDLE_STACK_WORDS, NULL, 0, &idle_thread);
    taskENTER_CRITICAL_FROM_ISR();
    __asm__ volatile("msr psp, %0" : : "r"(first_frame + 8));
    REGISTER(0xe000ed20) = 0xffff0000; /* PendSV and SysTick are the least urgent */
    REGISTER(0xe000e014) = 25000000 / configTICK_RATE_HZ - 1;
    REGISTER(0xe000e010) = 7;
    mock_yield(pdTRUE);
    nesting = 0;
    taskEXIT_CRITICAL_FROM_ISR(0);
}

void vTaskSuspendAll(void)
{
    taskENTER_CRITICAL();
    suspended++;
    taskEXIT_CRITICAL();
}

BaseType_t xTaskResumeAll(void)
{
    taskENTER_CRITICAL();
    preempt(--suspended == 0 && running != NULL);
    taskEXIT_CRITICAL();
    return pdFALSE;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    UBaseType_t count = 0;
    for (int i = 0; i < THREADS; i++)
        count += threads[i] != NULL;
    return count;
}

BaseType_t xTaskGetSchedulerState(void)
{
    return !running ? taskSCHEDULER_NOT_STARTED : suspended ? taskSCHEDULER_SUSPENDED : taskSCHEDULER_RUNNING;
}

TickType_t xTaskGetTickCount(void)
{
    taskENTER_CRITICAL();
    TickType_t ticks = mock_ticks;
    taskEXIT_CRITICAL();
    return ticks;
}

TickType_t xTaskGetTickCountFromISR(void)
{
    check_grouping();
    return mock_ticks;
}

static void block(int state, TickType_t ticks)
{
    EXPECT(mask_now() == 0 && !suspended);
    taskENTER_CRITICAL();
    if (ticks != 0 && (state == DELAYED || running->notifications == 0)) {
        running->state = state;
        running->ticks_left = ticks;
        mock_yield(pdTRUE);
    }
    taskEXIT_CRITICAL();
}

void vTaskDelay(TickType_t ticks)
{
    block(DELAYED, ticks);
}

void vTaskDelete(TaskHandle_t thread)
{
    taskENTER_CRITICAL();
    thread = thread ? thread : running;
    bool itself = thread == running;
    thread->state = DELETED;
    thread->ticks_left = portMAX_DELAY;
    if (!itself)
        threads[index_of(thread)] = NULL;
    traceTASK_DELETE(thread);
    taskEXIT_CRITICAL();
    if (itself)
        mock_yield(pdTRUE);
    else
        free_thread(thread);
}

/* The thread stops waiting: a notification is counted but does not ready it, and its wait ends when it is resumed. */
void vTaskSuspend(TaskHandle_t thread)
{
    taskENTER_CRITICAL();
    thread = thread ? thread : running;
    traceTASK_SUSPEND(thread);
    thread->state = SUSPENDED;
    thread->ticks_left = portMAX_DELAY;
    mock_yield(thread == running);
    taskEXIT_CRITICAL();
}

void vTaskResume(TaskHandle_t thread)
{
    taskENTER_CRITICAL();
    if (thread->state == SUSPENDED) {
        thread->state = READY;
        preempt(true);
    }
    taskEXIT_CRITICAL();
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return running;
}

/* The macro runs before the change, and an inherited priority is not lowered. */
void vTaskPrioritySet(TaskHandle_t thread, UBaseType_t priority)
{
    taskENTER_CRITICAL();
    thread = thread ? thread : running;
    traceTASK_PRIORITY_SET(thread, priority);
    if (thread->priority == thread->base_priority || priority > thread->priority)
        thread->priority = priority;
    thread->base_priority = priority;
    preempt(true);
    taskEXIT_CRITICAL();
}

void mock_inherit(TaskHandle_t holder, UBaseType_t priority)
{
    taskENTER_CRITICAL();
    if (priority != 0) {
        holder->priority = priority;
        traceTASK_PRIORITY_INHERIT(holder, priority);
    } else {
        traceTASK_PRIORITY_DISINHERIT(holder, holder->base_priority);
        holder->priority = holder->base_priority;
    }
    preempt(true);
    taskEXIT_CRITICAL();
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t thread)
{
    taskENTER_CRITICAL();
    UBaseType_t priority = (thread ? thread : running)->priority;
    taskEXIT_CRITICAL();
    return priority;
}

UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t thread)
{
    check_grouping();
    return (thread ? thread : running)->priority;
}

void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index)
{
    EXPECT(index == 0);
    return (thread ? thread : running)->pointer;
}

void vTaskSetThreadLocalStoragePointer(TaskHandle_t thread, BaseType_t index, void *value)
{
    EXPECT(index == 0);
    (thread ? thread : running)->pointer = value;
}

uint32_t ulTaskGenericNotifyTake(UBaseType_t index, BaseType_t clear, TickType_t ticks)
{
    EXPECT(index == 1 && clear);
    mock_sleeps++;
    block(AWAITING, ticks);
    taskENTER_CRITICAL();
    uint32_t notifications = running->notifications;
    running->notifications = 0;
    taskEXIT_CRITICAL();
    return notifications;
}

/* It reports a more urgent thread with or without preemption. */
void vTaskGenericNotifyGiveFromISR(TaskHandle_t thread, UBaseType_t index, BaseType_t *more_urgent)
{
    EXPECT(index == 1 && thread != NULL);
    check_grouping();
    UBaseType_t mask = taskENTER_CRITICAL_FROM_ISR();
    EXPECT(threads[index_of(thread)]->state != DELETED);
    thread->notifications++;
    if (thread->state == AWAITING) {
        thread->state = READY;
        *more_urgent |= thread->priority > running->priority;
    }
    taskEXIT_CRITICAL_FROM_ISR(mask);
}
