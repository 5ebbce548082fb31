/* The scenes' threads, on FreeRTOS. */
#include "mock.h"
#include "threads.h"

enum { STACK_WORDS = STACK_BYTES / sizeof(StackType_t) };

/* The last is the director's. An MPU needs a stack to be aligned to its size. */
static StackType_t stacks[THREADS + 1][STACK_WORDS] __attribute__((aligned(STACK_BYTES)));
static StaticTask_t control_blocks[THREADS + 1];
static TaskHandle_t handles[THREADS + 1];
static void (*bodies[THREADS + 1])(int thread);

void vApplicationMallocFailedHook(void)
{
    failed("the kernel got no memory");
}

void vApplicationIdleHook(void)
{
}

static void enter(void *number)
{
    int thread = (int)(uintptr_t)number;
    bodies[thread](thread);
    taskENTER_CRITICAL();
    handles[thread] = NULL;
    taskEXIT_CRITICAL();
    vTaskDelete(NULL);
}

void thread_start(int thread, void (*run)(int thread), unsigned priority)
{
    bodies[thread] = run;
    handles[thread] = xTaskCreateStatic(enter, "scene", STACK_WORDS, (void *)(uintptr_t)thread, priority | portPRIVILEGE_BIT,
                                        stacks[thread], &control_blocks[thread]);
}

void thread_delete(int thread)
{
    if (handles[thread] != NULL)
        vTaskDelete(handles[thread]);
}

void thread_suspend(int thread)
{
    vTaskSuspend(handles[thread]);
}

void thread_resume(int thread)
{
    vTaskResume(handles[thread]);
}

void thread_set_priority(int thread, unsigned priority)
{
    vTaskPrioritySet(handles[thread], priority);
}

void delay(unsigned ms)
{
    vTaskDelay(pdMS_TO_TICKS(ms));
}

static void tick(void)
{
    mock_at_next_tick = tick;
    on_tick();
}

static void direct(int thread)
{
    (void)thread;
    mock_at_next_tick = tick;
    play_scenes();
    EXPECT(asserts == 0);
    print("PASS\n");
    finish(0);
}

int main(void)
{
    mm_init();
    mm_reclaim(); /* so that the idle thread lies at one end of the heap */
    thread_start(THREADS, direct, DIRECTOR_PRIORITY);
    vTaskStartScheduler();
    return 1;
}
